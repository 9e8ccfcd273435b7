package special

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

// A noncentral gamma law is a Poisson mixture of gamma laws.
func TestNoncentralCDFMatchesGammaMixture(t *testing.T) {
	for _, shape := range []float64{0.5, 1, 3.3, 64, 3200} {
		for _, lambda := range []float64{1e-9, 2, 60, 199, 201, 890, 2500} {
			mean, deviation := shape+lambda, math.Sqrt(shape+2*lambda)
			for _, x := range []float64{1e-9, 0.3, 12, 49, 51, mean / 2, shape + 149, shape + 151, mean, mean + 3*deviation, mean + 12*deviation} {
				var want Point
				for n := 0.0; n < 2*lambda+300; n++ {
					weight := distuv.Poisson{Lambda: lambda}.Prob(n)
					density := weight * distuv.Gamma{Alpha: shape + n, Beta: 1}.Prob(x)
					want = Point{want.CDF + weight*mathext.GammaIncReg(shape+n, x), want.Density + density, want.Drift + n*density}
				}
				got, at := NoncentralGammaOf(shape).At(lambda, x), []float64{shape, lambda, x}
				if want.CDF < 1e-280 && got.CDF < 1e-280 {
					continue
				}
				wantRelative(t, "CDF", at, got.CDF, want.CDF, 3e-11)
				if want.Density > 1e-4*want.CDF { // else it matters only beside the CDF
					wantRelative(t, "Density", at, got.Density, want.Density, 1e-10)
					wantRelative(t, "Drift", at, got.Drift+want.Density, want.Drift+want.Density, 1e-9)
				}
			}
		}
	}
}
