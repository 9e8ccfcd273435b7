package volume

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"

	"harqlab/model/internal/outage"
)

func long(c outage.Combining, rounds int, diversity, nats float64, lengths []float64) Region {
	return Region{Combining: c, Rounds: rounds, Diversity: diversity, Nats: nats, Lengths: lengths}
}

func logVolume(t *testing.T, r Region) float64 {
	t.Helper()
	steps, err := r.LogSteps()
	if err != nil {
		t.Fatalf("%+v: %v", r, err)
	}
	return floats.Sum(steps)
}

// For two rounds, the inner integral is (largest γ_2)^s/Γ(s + 1). The
// substitution γ_1 = top·sin²θ removes the singularities at both ends if 2s is whole.
func TestIncrementalAgainstQuadrature(t *testing.T) {
	for _, s := range []float64{0.5, 1, 1.5, 4, 20} {
		for _, y := range []float64{1e-6, 0.3, 4} {
			for _, b := range []float64{0.4, 1, 3} {
				top := math.Expm1(y)
				want := quad.Fixed(func(theta float64) float64 {
					sin, cos := math.Sincos(theta)
					second := math.Expm1(math.Log1p(top*cos*cos/(1+top*sin*sin)) / b)
					return math.Pow(top*sin*sin, s-1) * math.Pow(second, s) * 2 * top * sin * cos
				}, 0, math.Pi/2, 400, nil, 0) / (math.Gamma(s) * math.Gamma(s+1))
				got := logVolume(t, long(outage.Incremental, 2, s, y, []float64{1, b}))
				if !(math.Abs(got-math.Log(want)) < 1e-11) {
					t.Errorf("s = %g, y = %g, b = %g: got %v, want %v", s, y, b, math.Exp(got), want)
				}
			}
		}
	}
}

func TestExtremeRegionsConverge(t *testing.T) {
	for _, y := range []float64{1e-9, 1e-3, 1.4, 44} {
		for _, rounds := range []int{1, 7, 64} {
			series := long(outage.Incremental, rounds, 1, y, nil)
			if got, _, err := series.invert(rounds); !(math.Abs(got-logVolume(t, series)) < 1e-11) {
				t.Errorf("%+v: the contour gives %v (%v), and the series %v", series, got, err, logVolume(t, series))
			}
			for _, s := range []float64{0.5, 0.77, 33.3, 3200} {
				// IR fails less often than CC, and as often for one round or a vanishing rate.
				ir, cc := logVolume(t, long(outage.Incremental, rounds, s, y, nil)), logVolume(t, long(outage.Chase, rounds, s, y, nil))
				rounding, lead := 1e-13*(1+math.Abs(cc)+s*(1+math.Abs(math.Log(y)))), s*float64(rounds-1)*y
				if !(cc-ir > -rounding && cc-ir < lead+rounding) {
					t.Errorf("s = %g, y = %g, %d rounds: ln v is %v for IR, and %v for CC", s, y, rounds, ir, cc)
				}
			}
		}
	}
	logVolume(t, long(outage.Incremental, 5, 50, 2, []float64{1, 1e-3, 1000, 1, 0.3}))
}

func TestElasticityIsTheSlope(t *testing.T) {
	const step = 1e-5
	at := func(y float64) Region { return long(outage.Incremental, 3, 2.2, y, []float64{1, 0.5, 2}) }
	want := (logVolume(t, at(1.3*math.Exp(step))) - logVolume(t, at(1.3*math.Exp(-step)))) / (2 * step)
	if got, err := at(1.3).Elasticity(3); !(math.Abs(got/want-1) < 1e-8) {
		t.Errorf("got %v (%v), want %v", got, err, want)
	}
}
