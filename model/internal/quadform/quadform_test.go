package quadform

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/dense"
	"harqlab/model/internal/fading"
	"harqlab/model/internal/special"
)

func last(law Law, amplitudes []float64, c fading.Correlation) Form {
	return Prefixes(new(dense.Arena), law, amplitudes, fading.Factor(c, len(amplitudes)))[len(amplitudes)-1]
}

// Equal rounds add up to a noncentral gamma law, if they are independent or identical.
func TestFormMatchesGammaLaws(t *testing.T) {
	for _, law := range []Law{{0.5, 0}, {1, 0}, {3.3, 0}, {400, 0}, {1, 0.1}, {1, 30}, {2, 2000}} {
		for _, c := range []struct{ rho, copies, scale float64 }{{0, 8, 1}, {1, 1, 8}} {
			form := last(law, []float64{1, 1, 1, 1, 1, 1, 1, 1}, fading.Markov{Rho: c.rho})
			shape, sight := c.copies*law.Shape, c.copies*law.Sight
			for _, deviations := range []float64{-30, -8, -2, 0, 1, 5, 30} {
				v := (shape + sight) * math.Exp(deviations/math.Sqrt(shape+sight/2))
				got, want := form.CDF(c.scale*v, 1), special.NoncentralGammaOf(shape).At(sight, v).CDF
				if !(math.Abs(got/want-1) < 1e-10) {
					t.Errorf("%+v, ρ = %g, at %g deviations: %.14g, want %.14g", law, c.rho, deviations, got, want)
				}
			}
		}
	}
}

// In slow fading the determinant is far below the rounding error of the matrix.
func TestFormMatchesDeterminant(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, c := range []fading.Correlation{fading.Jakes{Doppler: 0.01}, fading.Jakes{Doppler: 0.7}, fading.Paper{Rho: 1 - 1e-9}} {
		amplitudes := make([]float64, 7)
		var want, got float64
		for k, innovation := range fading.Innovations(c, len(amplitudes)) {
			amplitudes[k] = math.Exp(2 * rng.NormFloat64())
			want += innovation.LogVariance + 2*math.Log(amplitudes[k])
		}
		form := last(Law{Shape: 1}, amplitudes, c)
		for _, value := range form.values {
			got += math.Log(value)
		}
		if !(math.Abs(got-want) < 1e-11) || !(math.Abs(floats.Sum(form.values)/floats.Dot(amplitudes, amplitudes)-1) < 1e-13) {
			t.Errorf("%+v: the eigenvalues %g have the log determinant %.14g, want %.14g", c, form.values, got, want)
		}
	}
}
