package lattice

import (
	"math"

	"harqlab/model/internal/quadrature"
)

// ray is a Gaussian density in n dimensions along a ray from the origin,
//
//	∫ τ^(n−1)·exp(−a·τ²/2 + b·τ) dτ  over 0 < τ² < c,
//
// with what its derivatives need.
type ray struct {
	// The integral is factor·exp(exponent).
	exponent, factor float64
	// mean and meanSquare are those of τ under the integrand.
	mean, meanSquare float64
	// byScale is the derivative of the integral's logarithm by ln c.
	byScale float64
}

// centralRay integrates for b = 0, by the series of the incomplete gamma
// function. The result is relative to the whole integral at a = whole, given
// logGamma = ln Γ(n/2). It leaves out the mean.
func centralRay(n int, a, c, whole, logGamma float64) ray {
	const tolerance = 1e-8
	s, x := float64(n)/2, a*c/2
	if gap := x - s - 13; gap > 0 && gap*gap > 32*s { // less than the tolerance lies beyond c
		return ray{exponent: s * log(whole/a), factor: 1, meanSquare: 2 * s / a}
	}
	term := 1 / (s + 1)
	tail := term // Σ x^k/((s + 1)···(s + k + 1))
	for k := s + 2; term > tolerance*tail; k++ {
		term *= x / k
		tail += term
	}
	sum := 1 + x*tail
	return ray{exponent: s*log(whole*c/2) - x - logGamma, factor: sum / s, meanSquare: c * s * tail / sum, byScale: s / sum}
}

// The quadrature of a ray covers the range where the integrand is within
// exp(−rayDepth) of its peak, and is good to 1e-5: see TestRaysAgainstQuadrature.
const rayDepth, rayNodes = 12.0, 16

var rayRule = quadrature.Legendre(rayNodes)

// shiftedRay integrates for any b and n ≥ 2.
func shiftedRay(n int, a, b, c float64) ray {
	power, end := float64(n-1), math.Sqrt(c)
	peak, root := end, math.Sqrt(b*b+4*a*power)
	if b < 0 {
		peak = min(end, 2*power/(root-b))
	} else if a > 0 {
		peak = min(end, (b+root)/(2*a))
	}
	// In units of the peak's place, the logarithm of the integrand is concave,
	// with this slope and curvature at 1. To the right the curvature wanes.
	a, b, end = a*peak*peak, b*peak, end/peak
	slope, curvature := max(power-a+b, 0), power+a
	low := max(0, 1-2*rayDepth/(slope+math.Sqrt(slope*slope+2*rayDepth*curvature)))
	high := min(end, 1+math.Sqrt(2*rayDepth/curvature)+rayDepth*power/(curvature*curvature))
	integrand := func(x float64) float64 { return wholePower(x, n-1) * exp((x-1)*(b-a*(x+1)/2)) }

	var mass, first, second float64
	for i, node := range rayRule.Nodes {
		x := low + (high-low)*node
		f := rayRule.Weights[i] * integrand(x)
		mass, first, second = mass+f, first+f*x, second+f*x*x
	}
	r := ray{
		exponent: float64(n)*log(peak) - a/2 + b, factor: mass * (high - low),
		mean: peak * first / mass, meanSquare: peak * peak * second / mass,
	}
	if high == end {
		r.byScale = end * integrand(end) / (2 * r.factor)
	}
	return r
}

// wholeRay is [shiftedRay] with no end, for a > 0. Where it is stable and cannot
// overflow, it takes the recurrence J_(k+1) = β·J_k + (k − 1)·J_(k−1) of the
// integrals J_k in k dimensions at a = 1, which is much faster.
func wholeRay(n int, a, b float64) ray {
	const mostDimensions = 64
	scale := 1 / math.Sqrt(a)
	beta := b * scale
	if beta < 0 || n > mostDimensions {
		return shiftedRay(n, a, b, math.Inf(1))
	}
	this := math.Sqrt(2*math.Pi) * normal(beta) // all are in units of exp(β²/2)
	next := exp(-beta*beta/2) + beta*this
	for k := 1; k < n; k++ {
		this, next = next, beta*next+float64(k)*this
	}
	mean := next / this
	return ray{exponent: beta*beta/2 + float64(n)*log(scale), factor: this, mean: mean * scale, meanSquare: (beta*mean + float64(n)) / a}
}

// wholePower returns xⁿ for n ≥ 0, several times faster than math.Pow.
func wholePower(x float64, n int) float64 {
	result := 1.0
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			result *= x
		}
		x *= x
	}
	return result
}
