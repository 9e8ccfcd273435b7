package montecarlo

import (
	"math"
	"testing"

	"harqlab/model"
)

// The weights assume this identity, so an error in it would bias every estimate.
func TestExponentialsSumToTheTilt(t *testing.T) {
	for _, rate := range []float64{2e-12, 1e-6, 1e-3, 0.3, 2, 16, 60, maxRate} {
		c := newCombiner(model.IR, math.Expm1(rate*math.Ln2))
		for theta := 0.5; theta < 1.2*(maxRounds+c.nats()); theta *= 1.3 {
			terms := c.exponentials(theta)
			for y := 0.0; y <= 1; y += 1.0 / 64 {
				got, want := sumAt(terms, math.Expm1(y*c.nats())/c.cross), math.Exp(-theta*y)
				if !(math.Abs(got/want-1) < 1e-6) {
					t.Fatalf("R=%g, θ=%g, y=%g: %d terms sum to %g, want %g", rate, theta, y, len(terms), got, want)
				}
			}
		}
	}
}

func TestFadeDepthsFollowTheReciprocal(t *testing.T) {
	for _, maxPull := range []float64{0, 1, 77, 1e100} {
		depths := fadeDepths(maxPull)
		for x := 1 + maxPull; x >= 1; x /= 1.2 {
			if ratio := x * sumAt(depths, x-1); math.Abs(ratio-1) > 0.1 {
				t.Errorf("B = %g of %g: ratio %g", x-1, maxPull, ratio)
			}
		}
	}
}
