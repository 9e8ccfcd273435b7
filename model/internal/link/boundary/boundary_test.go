package boundary

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/link/batch"
)

// learned returns the fit to a link that fails when the information, blurred by
// 2%, is below 2 bits.
func learned(t *testing.T, versions []int, information func(snr []float64) float64) Fit {
	return learnedWith(t, versions, false, 0.04, information)
}

func learnedWith(t *testing.T, versions []int, explore bool, blur float64, information func(snr []float64) float64) Fit {
	rng := rand.New(rand.NewPCG(1, 2))
	fit, err := Learn(t.Context(), Plan{Versions: versions, Constellation: Constellation{Half: 3.5, Knee: 16}, CodeRate: 0.5, Trials: 8192, Explore: explore},
		func(snr [][]float64) (batch.Failures, error) {
			failures := batch.NewFailures(len(snr))
			for i := range snr {
				if information(snr[i]) < 2+blur*rng.NormFloat64() {
					failures.Add(i)
				}
			}
			return failures, nil
		}, rng)
	if err != nil {
		t.Fatal(err)
	}
	return fit
}

// overlapping is a link whose second round is worth less, and repeats some of the first.
func overlapping(snr []float64) float64 {
	bits := func(i int) float64 { return min(math.Log2(1+snr[i]), 4) }
	return bits(0) + 0.8*bits(1) + bits(2) - 0.2*bits(0)*bits(1)
}

func TestLearnFindsTheBoundary(t *testing.T) {
	fit := learned(t, []int{0, 1, 3}, overlapping)
	for _, ray := range [][]float64{{1, 0, 0}, {0, 5, 0}, {1, 1, 0}, {1, 1, 1}, {0, 1e-9, 2e-9}, {1e9, 1e7, 3e8}} {
		factor, _ := fit.Surface.Crossing(ray)
		if got := overlapping([]float64{factor * ray[0], factor * ray[1], factor * ray[2]}); math.Abs(got-2) > 0.02 {
			t.Errorf("ray %v crosses at %g bits, want 2", ray, got)
		}
	}
	if fit.Residual > 0.015 || fit.Fragile {
		t.Errorf("residual %g, fragile %v", fit.Residual, fit.Fragile)
	}
}

func TestResidualShowsAPoorFit(t *testing.T) {
	rippled := func(snr []float64) float64 {
		return overlapping(snr) * (1 + 0.1*math.Sin(40*snr[0]/(snr[0]+snr[1]+snr[2]+1e-9)))
	}
	if fit := learned(t, []int{0, 1, 3}, rippled); fit.Residual < 0.05 {
		t.Errorf("residual %g for a boundary that no polynomial of degree 6 follows", fit.Residual)
	}
}

func TestHopelessVersionsNeverCross(t *testing.T) {
	fit := learned(t, []int{2, 0, 2}, func(snr []float64) float64 {
		return min(math.Log2(1+snr[0]+snr[2]), 1.5) + math.Log2(1+snr[1])
	})
	alone, _ := fit.Surface.Crossing([]float64{1, 0, 1})
	helped, _ := fit.Surface.Crossing([]float64{1, 1})
	if !math.IsInf(alone, 1) || math.Abs(helped-1) > 0.03 || fit.Fragile {
		t.Errorf("crossings at %g and %g, want +Inf and 1", alone, helped)
	}
}

// The last version is worth its information only if the others give a little too,
// and of those the first counts five times as much.
func TestExploringFindsASharpArm(t *testing.T) {
	information := func(snr []float64) float64 {
		bits := func(i int) float64 { return -4 * math.Expm1(-snr[i]/5) } // about those of 16QAM
		help := 5*bits(0) + bits(1) + bits(2)
		return bits(0) + bits(1) + bits(2) + bits(3)*help/(help+1)
	}
	fit := learnedWith(t, []int{0, 2, 3, 1}, true, 0.01, information)
	for _, ray := range [][]float64{{1, 1, 1, 1}, {0, 1, 0, 1e3}, {1, 0, 0, 300}, {0, 1, 1, 1e3}, {1, 2, 0, 300}} {
		factor, _ := fit.Surface.Crossing(ray)
		if got := information(floats.ScaleTo(make([]float64, 4), factor, ray)); math.Abs(got-2) > 0.05 {
			t.Errorf("ray %v crosses at %g bits, want 2", ray, got)
		}
	}
}
