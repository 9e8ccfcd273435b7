package quadform

import (
	"math"
	"math/cmplx"

	"harqlab/model/internal/dense"
)

// The distribution function is the integral of e^(z·x)·M(z)/(2πi·z) along any
// path that passes to the right of 0. The path used here crosses the real axis at
// the integrand's saddle point c, and bends to the left along the hyperbola
//
//	z(u) = c + width·(sin α·(1 − cosh u) + i·cos α·sinh u).
//
// Up to 45° from the vertical, no factor of the integrand exceeds its value at
// c. So nothing cancels, and the error is relative however small the result is.
const (
	// α = π/8 lies midway in that sector, where the trapezoidal rule in u
	// converges fastest: its error is about exp(−2π·α/step).
	sinAlpha, cosAlpha = 0.3826834323650898, 0.9238795325112867
	// baseStep gives about 1e-11. TestFormMatchesGammaLaws would notice a longer one.
	baseStep = 0.09
	// The width is widthPerDeviation over the deviation of the tilted V, but at
	// most widthPerSaddle·c. A wider path needs fewer nodes, but feels the growth
	// of the integrand beside the saddle, and the pole at 0. The same test holds both.
	widthPerDeviation = 4
	widthPerSaddle    = 2
	// The sum ends at a term below negligible times the first, which takes 15 to
	// 45 nodes; maxNodes is its cap.
	negligible = 1e-13
	maxNodes   = 1000

	// The saddle is found to within saddleTolerance deviations, by at most
	// maxSaddleSteps steps that change ln c by at most longestStep.
	saddleTolerance = 0.05
	maxSaddleSteps  = 200
	longestStep     = 3
	// leastLog is the logarithm of the smallest float64.
	leastLog = -745
)

// CDF returns P(V ≤ x), or NaN if it fails. A refinement above 1 divides the step.
func (f Form) CDF(x, refinement float64) (p float64) {
	f.integrate(x, refinement, func(_, term complex128) { p += real(term) })
	return p
}

// integrate visits each node z with its term. The real parts of the terms add up
// to the CDF.
func (f Form) integrate(x, refinement float64, visit func(z, term complex128)) {
	c, deviation := f.saddle(x)
	logPeak := f.logIntegrand(x, c)
	if logPeak < leastLog {
		return
	}
	step, width := baseStep/refinement, min(widthPerDeviation/deviation, widthPerSaddle*c)
	scale, growth, exp := math.Exp(logPeak)*(step*width/math.Pi), math.Exp(step), 1.0
	visit(complex(c, 0), complex(scale*cosAlpha/(2*c), 0))
	for range maxNodes {
		exp *= growth
		cosh, sinh := (exp+1/exp)/2, (exp-1/exp)/2
		shift := complex(width*sinAlpha*(1-cosh), width*cosAlpha*sinh)
		z := complex(c, 0) + shift
		term := f.relativeIntegrand(x, c, shift) * complex(cosAlpha*cosh, sinAlpha*sinh) * dense.Inverse(z)
		visit(z, dense.Scaled(scale, term))
		if c*(math.Abs(real(term))+math.Abs(imag(term))) < negligible {
			return
		}
	}
	visit(complex(c, 0), cmplx.NaN())
}

// saddle returns the c > 0 that minimises e^(c·x)·M(c)/c, and the square root of
// the second derivative of its logarithm there. It stops early at a c which
// shows that the CDF underflows.
func (f Form) saddle(x float64) (c, deviation float64) {
	low, high := 1/x, math.Inf(1)
	c = (1 + f.Shape*float64(len(f.values))) / x
	for range maxSaddleSteps {
		mean, variance := 1.0, 1.0 // of c·V under the tilt e^(−c·V), with the pole's share
		for i, value := range f.values {
			rest := 1 / (1 + c*value)
			diffuse, sight := c*value*rest, f.Sight*(c*f.sights[i]*f.sights[i]*rest)*rest
			mean += f.Shape*diffuse + sight
			variance += diffuse * (f.Shape*diffuse + 2*sight)
		}
		if excess := mean - c*x; !(excess*excess > saddleTolerance*saddleTolerance*variance) || excess > -leastLog && f.logIntegrand(x, c) < leastLog {
			return c, math.Sqrt(variance) / c
		} else if excess > 0 {
			low = c
		} else {
			high = c
		}
		// Newton's method for ln(mean/(c·x)) = 0 in ln c, kept within the bracket.
		c *= math.Exp(max(-longestStep, min(math.Log(mean/(c*x))*mean/variance, longestStep)))
		if c <= low || c >= high {
			c = math.Sqrt(low) * math.Sqrt(high)
		}
	}
	return math.NaN(), math.NaN()
}

// logIntegrand returns ln(e^(c·x)·M(c)), which is Chernoff's bound on ln P(V ≤ x).
func (f Form) logIntegrand(x, c float64) float64 {
	sum := c * x
	for i, value := range f.values {
		sum -= f.Shape*math.Log1p(c*value) + f.Sight*c*f.sights[i]*f.sights[i]/(1+c*value)
	}
	return sum
}

// relativeIntegrand returns e^(z·x)·M(z) at z = c + shift over its value at c,
// for a shift in the upper half plane.
func (f Form) relativeIntegrand(x, c float64, shift complex128) complex128 {
	product, turns, slope := complex(1, 0), 0.0, complex(x, 0)
	for i, value := range f.values {
		rest := 1 / (1 + c*value)
		factor := 1 + dense.Scaled(value*rest, shift)
		// Each factor turns the product by less than π, so its phase can be followed.
		next := product * factor
		if imag(product) >= 0 && imag(next) < 0 {
			turns++
		}
		if product = next; f.Sight > 0 {
			sight := f.sights[i] * rest
			slope -= dense.Scaled(f.Sight*sight*sight, dense.Inverse(factor))
		}
	}
	if f.Shape == 1 {
		return cmplx.Exp(slope*shift) * dense.Inverse(product)
	}
	log := complex(math.Log(cmplx.Abs(product)), cmplx.Phase(product)+2*math.Pi*turns)
	return cmplx.Exp(slope*shift - dense.Scaled(f.Shape, log))
}
