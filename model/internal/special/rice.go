package special

import "math"

// Point describes a noncentral gamma law with the noncentrality λ at a point x.
type Point struct {
	// CDF is F, the probability of a value of at most x.
	CDF float64
	// Density is ∂F/∂x.
	Density float64
	// Drift is −λ·∂F/∂λ.
	Drift float64
}

// RicePower returns, at x ≥ 0, the law of the power |√λ + w|² of a Rician fade,
// where w is CN(0, 1) and λ ≥ 0. So the CDF is 1 − Q₁(√(2λ), √(2x)), with
// Marcum's Q₁. It is a faster [NoncentralGamma.At] for the shape 1. The CDF keeps
// its relative accuracy in the lower tail, but a value below 1e-150 may become 0.
func RicePower(lambda, x float64) Point {
	switch {
	case x > 49:
		return riceByQuadrature(lambda, x)
	case lambda > 650:
		return Point{}
	}
	return riceBySeries(lambda, x)
}

// riceBySeries uses F = P(J > K) for Poisson variables J and K with means x and
// λ. Every term is positive.
func riceBySeries(lambda, x float64) Point {
	var r Point
	j, k := 1.0, math.Exp(-lambda-x) // their product is P(J = n)·P(K = n)
	below := k                       // likewise for P(K ≤ n)
	r.Density = k
	for n := 1; n < len(reciprocal); n++ {
		j *= x * reciprocal[n]
		k *= lambda * reciprocal[n]
		term := j * below
		r.CDF += term
		r.Density += j * k
		r.Drift += float64(n) * j * k
		below += k
		if term <= 1e-15*r.CDF {
			break
		}
	}
	r.CDF = min(r.CDF, 1)
	return r
}

// riceByQuadrature integrates over v = Im w by the trapezoidal rule, given that
// Re w must stay below √(x − v²) − √λ. For x > 49 the other bound on Re w and
// the branch points v = ±√x weigh less than e^(−49).
func riceByQuadrature(lambda, x float64) Point {
	a, b := math.Sqrt(lambda), math.Sqrt(x)
	if b-a > 7 {
		return Point{CDF: 1}
	}
	step := 0.5 * math.Sqrt(b/max(a, b)) // the integrand narrows in the lower tail
	sum := math.Erfc(a-b) / 2
	for n := 1.0; n <= 12; n++ {
		v := n * step
		sum += math.Exp(-v*v) * math.Erfc(a-math.Sqrt(x-v*v))
	}
	i0, i1 := ScaledBessel(2 * a * b)
	peak := math.Exp(-(a - b) * (a - b))
	return Point{CDF: min(sum*step/math.SqrtPi, 1), Density: peak * i0, Drift: a * b * peak * i1}
}
