package markov

import (
	"math"
	"testing"

	"harqlab/model/internal/dense"
)

// Spreading the nodes must not spoil the rule. The Laplace distribution with the
// transform 1/(1 − z²) has a kink at 0, so its terms fall only as ω^−3.
func TestSpreadContourInvertsNextToAKink(t *testing.T) {
	for _, y := range []float64{1e-2, 1e-6, -1e-4} {
		taper := 7.5 / math.Abs(y)
		w := window{7 * taper, taper}
		c := contour{tilt: 0.5, period: 56, top: w.top(), knee: 1, widest: math.Pi / math.Abs(y)}
		size := (int(c.size()) + 4) &^ 3
		s, weights, transform := c.stretch(new(dense.Arena), 0, size), make([]float64, 2*size), make([]float64, 2*size)
		s.weights(weights, y, 0, w)
		for j, frequency := range s.frequencies {
			z := complex(c.tilt, frequency)
			dense.Set(transform, j, 1/(1-z*z))
		}
		want := 0.5 + math.Copysign(math.Expm1(-math.Abs(y))/2, y)
		if got := dense.Dot(weights, transform); !(math.Abs(got/want-1) < 1e-10) || size > 160 {
			t.Errorf("F(%g) = %.12g from %d nodes, want %.12g", y, got, size, want)
		}
	}
}
