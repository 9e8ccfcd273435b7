package special

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

func wantRelative(t *testing.T, what string, at []float64, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s%v = %.17g, want %.17g within %g relative", what, at, got, want, tolerance)
	}
}

// The noncentral chi-square values, with two degrees of freedom, are Wolfram
// Alpha's as quoted in SciPy's tests. Those of I₀ are from Boost.Math's tests.
func TestPublishedValues(t *testing.T) {
	for _, c := range [][3]float64{{107, 20, 1.39390743555819597802e-9}, {1, 3, 0.62064365321954362734}} {
		wantRelative(t, "F", c[:2], RicePower(c[0]/2, c[1]/2).CDF, c[2], 1e-13)
		wantRelative(t, "F of any shape", c[:2], NoncentralGammaOf(1).At(c[0]/2, c[1]/2).CDF, c[2], 1e-13)
	}
	for _, c := range [][2]float64{{1, 1.266065877752008336}, {100, 1.073751707131073824e42}} {
		i0, _ := ScaledBessel(c[0])
		wantRelative(t, "I₀", c[:1], i0*math.Exp(c[0]), c[1], 1e-13)
	}
}

// TestScaledBesselMatchesIntegral uses I_ν(x) = ∫₀^π e^(x·cos θ)·cos νθ dθ/π, on
// which the midpoint rule converges geometrically.
func TestScaledBesselMatchesIntegral(t *testing.T) {
	const n = 2000
	for _, x := range []float64{0.1, 1, 7, 18.99, 19, 25, 300, 1e5} {
		var want0, want1 float64
		for i := range n {
			theta := math.Pi * (float64(i) + 0.5) / n
			term := math.Exp(-2*x*math.Pow(math.Sin(theta/2), 2)) / n
			want0, want1 = want0+term, want1+term*math.Cos(theta)
		}
		i0, i1 := ScaledBessel(x)
		wantRelative(t, "I₀", []float64{x}, i0, want0, 1e-13)
		wantRelative(t, "I₁", []float64{x}, i1, want1, 1e-13)
	}
}

// TestRicePowerMatchesGammaMixture covers both methods, far into the lower tail.
func TestRicePowerMatchesGammaMixture(t *testing.T) {
	for _, lambda := range []float64{1e-9, 0.3, 5, 40, 60, 150, 330} {
		for _, x := range []float64{1e-12, 0.01, 2, 30, 49, 49.01, 80, 250} {
			var want Point
			for n := range 1000 {
				weight, shape := distuv.Poisson{Lambda: lambda}.Prob(float64(n)), float64(n+1)
				want.CDF += weight * mathext.GammaIncReg(shape, x)
				want.Density += weight * distuv.Poisson{Lambda: x}.Prob(shape-1)
				want.Drift += weight * lambda * distuv.Poisson{Lambda: x}.Prob(shape)
			}
			got, at := RicePower(lambda, x), []float64{lambda, x}
			wantRelative(t, "CDF", at, got.CDF, want.CDF, 1e-11)
			if want.Density > 1e-4*want.CDF { // else it matters only beside the CDF
				wantRelative(t, "Density", at, got.Density, want.Density, 1e-10)
				wantRelative(t, "Drift", at, got.Drift, want.Drift, 1e-10)
			}
		}
	}
}
