package volume

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
)

// Each constant is tested by TestIncrementalAgainstQuadrature and
// TestExtremeRegionsConverge.
const (
	// slant is the slope at which the contour leans to the left. More slant
	// ends the sum sooner, but above 0.7 the integrand can grow near the poles.
	slant = 0.5
	// firstStep is the first spacing of the trapezoidal rule. It is halved, up
	// to halvings times, until the sum changes by less than settled. The error
	// is then about the square of that.
	firstStep, halvings, settled = 0.25, 6, 1e-7
	// negligible is the size, relative to the first term, of the last.
	negligible = 1e-17
	// farthest caps the contour's parameter, at which the terms are below e^−10000.
	farthest = 12
)

// invert returns ln v_l and ∂ ln v_l / ∂ ln R for IR, which fails where
// Σ b_k·ln(1 + γ_k) ≤ y. As a function of y, v_l has the Laplace transform
//
//	F(z) = (1/z)·Π_k Γ(z·b_k − s)/Γ(z·b_k).
//
// It is inverted along a hyperbola through the saddle point of e^(z·y)·F(z),
// where the terms do not cancel, so the error is relative at any size of v_l.
func (r Region) invert(l int) (logVolume, elasticity float64, err error) {
	lengths := slices.Repeat([]float64{1}, l)
	copy(lengths, r.Lengths)
	exponent := func(z complex128) complex128 {
		sum, term := z*complex(r.Nats, 0)-cmplx.Log(z), complex128(0)
		for k, b := range lengths {
			if k == 0 || b != lengths[k-1] {
				term = logGammaRatio(z*complex(b, 0), r.Diversity)
			}
			sum += term
		}
		return sum
	}
	saddle, width := saddlePoint(exponent, r.Diversity/slices.Min(lengths), r.Nats, r.Diversity*float64(l))
	peak := exponent(complex(saddle, 0))

	// The two sums are those of v_l and of its derivative by y, which lacks the 1/z.
	volume, slope := 0.5, 0.5*saddle
	add := func(start, step float64) {
		for t := start; t < farthest; t += step {
			sinh, cosh := math.Sinh(t), math.Cosh(t)
			z := complex(saddle-width*slant*(cosh-1), width*sinh)
			term := cmplx.Exp(exponent(z)-peak) * complex(cosh, slant*sinh)
			volume, slope = volume+real(term), slope+real(term*z)
			if cmplx.Abs(term) < negligible {
				return
			}
		}
	}
	step := firstStep
	add(step, step)
	for range halvings {
		coarse := volume * step
		add(step/2, step)
		if step /= 2; math.Abs(volume*step-coarse) < settled*coarse {
			return real(peak) + math.Log(volume*step*width/math.Pi), r.Nats * slope / volume, nil
		}
	}
	return 0, 0, fmt.Errorf("the asymptotic outage of round %d did not converge at rate %g", l, r.Nats/math.Ln2)
}

// saddlePoint returns roughly the minimum of the exponent to the right of its
// last pole, and the width of the peak across it. The exponent's slope is y
// less a pull from the poles, which at the distance d lies between 1/(4d) and
// (2·order + 2)/d. That brackets the minimum.
func saddlePoint(exponent func(complex128) complex128, pole, y, order float64) (saddle, width float64) {
	// tolerance is that of the distance, and nudge the relative step of the
	// differences. Neither changes the result, only the number of terms.
	const tolerance, nudge = 1e-3, 1e-3
	slope := func(d float64) float64 { return imag(exponent(complex(pole+d, nudge*d))) / (nudge * d) }
	high := crossing(1/(4*y), (2*order+2)/y, tolerance, func(d float64) bool { return !(slope(d) < 0) })
	curvature := (slope(high*(1+nudge)) - slope(high)) / (nudge * high)
	return pole + high, 1 / math.Sqrt(curvature)
}

// logGammaRatio returns a logarithm of Γ(w − s)/Γ(w), for a w − s that is away
// from the negative axis. It subtracts Stirling's series term by term, so that
// it keeps its digits where w is far above s.
func logGammaRatio(w complex128, s float64) complex128 {
	// From this modulus on, six terms of the series reach rounding error.
	const large = 12
	u, product := w-complex(s, 0), complex128(1)
	for ; real(u)*real(u)+imag(u)*imag(u) < large*large; u, w = u+1, w+1 {
		product *= w / u
	}
	x := complex(s, 0) / u
	logQuotient := complex(math.Log1p(real(x)*(2+real(x))+imag(x)*imag(x))/2, math.Atan2(imag(x), 1+real(x))) // ln(w/u)
	return cmplx.Log(product) - (u-0.5)*logQuotient + complex(s, 0)*(1-cmplx.Log(w)) + stirlingTail(u) - stirlingTail(w)
}

// stirlingTail returns ln Γ(z) − (z − ½)·ln z + z − ½·ln 2π.
func stirlingTail(z complex128) complex128 {
	x := 1 / (z * z)
	return (1.0/12 + x*(-1.0/360+x*(1.0/1260+x*(-1.0/1680+x*(1.0/1188+x*(-691.0/360360)))))) / z
}
