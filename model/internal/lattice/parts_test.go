package lattice

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"
)

func TestQuantileTables(t *testing.T) {
	for _, law := range []interface {
		distribution
		StdDev() float64
	}{
		distuv.Beta{Alpha: 0.5, Beta: 0.5}, distuv.Beta{Alpha: 1, Beta: 7}, distuv.Beta{Alpha: 3200, Beta: 22400},
		distuv.Gamma{Alpha: 0.5, Beta: 0.5}, distuv.Gamma{Alpha: 512, Beta: 0.5},
	} {
		table := tabulate(law)
		for tail := 0.5; tail > 1e-10; tail *= 0.83 {
			for _, u := range []float64{tail, 1 - tail} {
				if got, want := table.at(u), law.Quantile(u); !(math.Abs(got-want) < 2e-5*law.StdDev()) {
					t.Fatalf("%+v: the quantile of %g is %g, want %g", law, u, got, want)
				}
			}
		}
	}
}

func TestRaysAgainstQuadrature(t *testing.T) {
	for _, n := range []int{2, 3, 8, 64, 1024} {
		for _, b := range []float64{-1, 0, 0.7, 5, 100} {
			mode := (b + math.Sqrt(b*b+4*float64(n-1))) / 2
			fast, slow := wholeRay(n, 3, b), shiftedRay(n, 3, b, math.Inf(1))
			if off := math.Log(fast.factor/slow.factor) + fast.exponent - slow.exponent; !(math.Abs(off) < 2e-5) {
				t.Errorf("n = %d, b = %g: the whole rays differ by %.1e", n, b, off)
			}
			for _, end := range []float64{0.01 * mode, 0.9 * mode, mode + 1, mode + 3, mode + 20} {
				r := shiftedRay(n, 1, b, end*end)
				if b == 0 { // relative to the whole integral, which is Γ(n/2)·2^(n/2−1)
					logGamma, _ := math.Lgamma(float64(n) / 2)
					c := centralRay(n, 1, end*end, 1, logGamma)
					if off := math.Log(c.factor/r.factor) + c.exponent - r.exponent + logGamma + float64(n-2)/2*math.Ln2; !(math.Abs(off) < 2e-5) {
						t.Errorf("n = %d up to %g: the two rays differ by %.1e", n, end, off)
					}
				}
				want := quad.Fixed(func(x float64) float64 {
					return math.Exp(float64(n-1)*math.Log(x) - x*x/2 + b*x - r.exponent)
				}, 0, end, 1000, nil, 0)
				if !(math.Abs(r.factor/want-1) < 2e-5) {
					t.Errorf("n = %d, b = %g up to %g: off by %.1e", n, b, end, r.factor/want-1)
				}
			}
		}
	}
}

func TestChordSlope(t *testing.T) {
	for distance := 0.0; distance < 9; distance += 0.3 {
		for half := 0.01; half < 9; half *= 1.3 {
			z := distuv.UnitNormal
			want := (z.Prob(half-distance) + z.Prob(half+distance)) / (z.CDF(half-distance) - z.CDF(-half-distance))
			if got := chordSlope(distance, half); !(math.Abs(got-want) < 0.25*want+0.04) {
				t.Errorf("at %g and %g: got %g, want %g", distance, half, got, want)
			}
		}
	}
}
