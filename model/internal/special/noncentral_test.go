package special

import (
	"math"
	"testing"
)

var testShapes = []float64{0.5, 0.73, 1, 2.5, 9, 30.5, 31.5, 400, 3200}

// The values are from mpmath's besseli at 40 digits.
func TestLogBesselMatchesHighPrecision(t *testing.T) {
	for _, c := range []struct{ m, z, want float64 }{
		{0.5, 0.3, -0.25565923007405968},
		{0.5, 45, -0.69314718055994531},
		{0.73, 29, -1.6519444931286573},
		{1, 31, -2.6318325376335865},
		{2.5, 7, -3.6405047611253763},
		{2.5, 1e+09, -41.041066566784658},
		{20, 23, -17.152551451686982},
		{30.5, 6, -5.7062836907148466},
		{31.5, 0.01, -0.0099992063492160399},
		{64, 200, -102.55043970770463},
		{3200, 50, -49.80469345811786},
		{3200, 4000, -2917.999999082842},
		{3200, 1e+13, -70932.331178229964},
	} {
		if got := NoncentralGammaOf(c.m).LogBessel(c.z); !(math.Abs(got-c.want) < 1e-14*(1-c.want)) {
			t.Errorf("m = %g: LogBessel(%g) = %.17g, want %.17g", c.m, c.z, got, c.want)
		}
	}
}

func TestLogBesselTableMatchesItsSource(t *testing.T) {
	for _, m := range testShapes {
		g := NoncentralGammaOf(m)
		for z := 1e-3; z < 1e14; z *= 1.03 {
			want := logBessel(m, z)
			if got := g.LogBessel(z); !(math.Abs(got-want) < 1e-14*(1-want)) {
				t.Fatalf("m = %g: LogBessel(%g) = %.17g, want %.17g", m, z, got, want)
			}
			slope := (logBessel(m, z*1.0001) - logBessel(m, z*0.9999)) / 0.0002
			if got := z * g.LogBesselSlope(z); !(math.Abs(got-slope) < 1e-7*(1e-2-slope)) {
				t.Fatalf("m = %g: z·LogBesselSlope(%g) = %g, want %g", m, z, got, slope)
			}
		}
	}
}

// The noncentral law is a Poisson mixture of central ones.
func TestLogDensityIsAPoissonMixture(t *testing.T) {
	for _, m := range testShapes {
		for _, lambda := range []float64{0.01, 3, 500} {
			for _, share := range []float64{0.6, 1, 1.3} {
				x := share * (m + lambda)
				got, sum := NoncentralGammaOf(m).LogDensity(lambda, x), 0.0
				for k := range 2000 {
					k := float64(k)
					logFactorial, _ := math.Lgamma(k + 1)
					logGamma, _ := math.Lgamma(m + k)
					sum += math.Exp(k*math.Log(lambda) - lambda - logFactorial + (m+k-1)*math.Log(x) - x - logGamma - got)
				}
				if !(math.Abs(sum-1) < 2e-11) {
					t.Errorf("m = %g, λ = %g: the mixture at %g is %.15g times the density", m, lambda, x, sum)
				}
			}
		}
	}
}
