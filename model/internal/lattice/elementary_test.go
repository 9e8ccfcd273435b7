package lattice

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func TestElementaryFunctions(t *testing.T) {
	for x := -745.0; x < 709; x += 0.0371 {
		y, z := math.Exp(x), x/20
		for name, excess := range map[string]float64{
			"exp":    math.Abs(exp(x)-y) - 2e-13*y,
			"log":    math.Abs(log(y)-math.Log(y)) - 2e-15*(1+math.Abs(x)),
			"log1p":  math.Abs(log1p(y)-math.Log1p(y)) - 1e-12*math.Log1p(y),
			"normal": math.Abs(normal(z)/distuv.UnitNormal.CDF(z)-1) - 1e-6,
		} {
			if !(excess <= 0) {
				t.Fatalf("%s exceeds its error by %g at %g", name, excess, x)
			}
		}
	}
}

func BenchmarkElementary(b *testing.B) {
	for name, f := range map[string]func(float64) float64{
		"exp": exp, "math.Exp": math.Exp, "log1p": log1p, "math.Log1p": math.Log1p, "normal": normal, "math.Erfc": math.Erfc,
	} {
		b.Run(name, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				f(float64(i%1000) / 200)
			}
		})
	}
}
