package laplace

import (
	"math"
	"math/cmplx"
	"testing"

	"gonum.org/v1/gonum/mathext"

	"harqlab/model/internal/dense"
)

// sum returns the series, given the transform of V − x at node j.
func (c Contour) sum(transform func(j int) complex128) (p float64) {
	for j := range c.Size() {
		p += real(dense.At(c.Weights, j) * transform(j))
	}
	return p
}

// A gamma law has a kink at 0, which only the taper hides. The longer taper is cut off.
func TestContourInvertsGammaLaw(t *testing.T) {
	const shape, x = 0.7, 1.5
	for _, c := range []Contour{New(new(dense.Arena), 8, 2*x, 12, 22), New(new(dense.Arena), 2, 8*x, 48, 400)} {
		got := c.sum(func(j int) complex128 { return cmplx.Exp(x*c.Node(j)) * cmplx.Pow(1+c.Node(j), -shape) })
		if want := mathext.GammaIncReg(shape, x); !(math.Abs(got/want-1) < 1e-9) {
			t.Errorf("damping %g: %.12g, want %.12g", c.Damping, got, want)
		}
	}
}

// A normal law needs only a period of some deviations, however far its tail is.
func TestContourInvertsNormalLaw(t *testing.T) {
	const mean, deviation = 0.2, 0.01
	c := New(new(dense.Arena), mean/deviation/deviation, 12*deviation, 14, 6)
	waves := make([]float64, 2*c.Size())
	c.Normal(waves, mean, deviation*deviation)
	got := c.sum(func(j int) complex128 { return dense.At(waves, j) })
	if want := math.Erfc(mean/deviation/math.Sqrt2) / 2; !(math.Abs(got/want-1) < 1e-11) {
		t.Errorf("%.12g, want %.12g", got, want)
	}
}

func TestRealContourGivesTheFirstTerm(t *testing.T) {
	c := Real(new(dense.Arena), 4)
	if got := c.sum(func(j int) complex128 { return 1 / (1 + c.Node(j)) }); got != 0.05 {
		t.Errorf("%g, want 1/(4·5)", got)
	}
}
