package average

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"harqlab/model/internal/quadrature"
)

// A ray is the law of the factor t by which the SNRs of one direction are scaled.
// Its density is proportional to
//
//	t^(order − 1)·exp(−square·t + 2·cross·√t).
//
// That is a gamma law, unless a line of sight makes cross differ from 0.
type ray struct {
	order, square, cross float64
	// For a line of sight: the law of √(square·t), and its total before scaling.
	amplitude amplitudeLaw
	logScaled float64
}

func (r *ray) set(order, square, cross float64) {
	r.order, r.square, r.cross = order, square, cross
	if cross != 0 {
		r.amplitude = newAmplitudeLaw(2*order-1, cross/math.Sqrt(square))
		r.logScaled = math.Log(2*r.amplitude.total) + r.amplitude.logPeak
	}
}

// below returns the probability that t is below x, which may be +Inf.
func (r *ray) below(x float64) float64 {
	if r.cross != 0 {
		return r.amplitude.below(math.Sqrt(r.square * x))
	}
	return gammaBelow(r.order, r.square*x)
}

// tilted returns the mean of exp(−penalty·t), times scale^order. The scale keeps
// the result in range where the mean itself would underflow.
func (r *ray) tilted(penalty, scale float64) float64 {
	square := max(r.square+penalty, leastSquare*r.square)
	base := scale * r.square / square
	if r.cross != 0 {
		var other ray
		other.set(r.order, square, r.cross)
		return math.Exp(other.logScaled - r.logScaled + r.order*math.Log(base))
	}
	if n := int(r.order); float64(n) == r.order && n <= MaxRounds {
		product := base // which is faster than math.Pow
		for range n - 1 {
			product *= base
		}
		return product
	}
	return math.Pow(base, r.order)
}

// leastSquare bounds from below a difference of two exponents, relative to them,
// where rounding has left nothing of it.
const leastSquare = 1e-12

// sizeBiased returns the law whose density is t times that of r, and the mean of t.
func (r *ray) sizeBiased() (biased ray, mean float64) {
	biased.set(r.order+1, r.square, r.cross)
	if r.cross == 0 {
		return biased, r.order / r.square
	}
	return biased, math.Exp(biased.logScaled-r.logScaled) / r.square
}

// An amplitudeLaw has a density proportional to u^power·exp(−u² + 2·shift·u), for
// u > 0 and power ≥ 1. Its logarithm is concave, so each tail is a short integral.
type amplitudeLaw struct {
	power, shift  float64
	mode, logPeak float64
	total         float64 // of the density over its peak
}

func newAmplitudeLaw(power, shift float64) amplitudeLaw {
	a := amplitudeLaw{power: power, shift: shift}
	root := math.Sqrt(shift*shift + 2*power)
	if a.mode = (root + shift) / 2; shift < 0 {
		a.mode = power / (root - shift)
	}
	a.logPeak = a.logDensity(a.mode)
	a.total = a.tail(a.mode, -1) + a.tail(a.mode, +1)
	return a
}

func (a *amplitudeLaw) logDensity(u float64) float64 { return a.power*math.Log(u) + u*(2*a.shift-u) }

func (a *amplitudeLaw) slope(u float64) float64 { return a.power/u + 2*(a.shift-u) }

func (a *amplitudeLaw) below(u float64) float64 {
	const beyond = 7 // from the mode, where less than e⁻⁴⁹ is left
	switch {
	case u == 0:
		return 0
	case u < a.mode:
		return a.tail(u, -1) / a.total
	case u < a.mode+beyond:
		return 1 - a.tail(u, +1)/a.total
	}
	return 1
}

// tail integrates the density, over its peak, from u away from the mode: side is
// −1 towards 0, and +1 towards infinity.
func (a *amplitudeLaw) tail(u, side float64) (sum float64) {
	// The integral ends where the density has fallen by e^fall. With so many
	// nodes its error is below 1e-3, which TestAmplitudeLaw bounds.
	const fall, nodes = 11, 9
	slope, bend := math.Abs(a.slope(u)), 2.0 // the least curvature on this side
	if side < 0 {
		bend += a.power / (u * u)
	}
	end := max(u+side*2*fall/(slope+math.Sqrt(slope*slope+2*bend*fall)), 0)
	if side > 0 { // a Newton step, since the bound on the curvature may be far too low
		end -= (a.logDensity(end) - a.logDensity(u) + fall) / a.slope(end)
	}
	rule := quadrature.Legendre(nodes)
	for i, x := range rule.Nodes {
		sum += rule.Weights[i] * math.Exp(a.logDensity(u+x*(end-u))-a.logPeak)
	}
	return sum * math.Abs(end-u)
}

// gammaBelow returns the probability that a gamma variable of scale 1 is below x.
// For a small whole shape, erlang is up to five times as fast as gonum's general
// function: see BenchmarkErlang.
func gammaBelow(shape, x float64) float64 {
	const maxErlang = 64 // far above it, e^−x underflows where it still matters
	if n := int(shape); float64(n) == shape && n <= maxErlang {
		return erlang(n, x)
	}
	if math.IsInf(x, 1) {
		return 1
	}
	return mathext.GammaIncReg(shape, x)
}

// erlang returns the probability that a sum of n unit exponentials is below x,
// with a small relative error in the lower tail too.
func erlang(n int, x float64) float64 {
	if x > 700 {
		return 1
	}
	term, head := math.Exp(-x), 0.0
	for k := 1; k <= n; k++ {
		head += term
		term *= x / float64(k)
	}
	if head < 0.999 {
		return 1 - head
	}
	var tail float64
	for k := n + 1; term > 1e-13*tail; k++ { // x < n here, so the terms fall geometrically
		tail += term
		term *= x / float64(k)
	}
	return tail
}
