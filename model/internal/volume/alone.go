package volume

import (
	"math"

	"harqlab/model/internal/quadrature"
	"harqlab/model/internal/root"
)

// alone is a block that is decoded by itself. Its volume is one integral over
// u = ln(1 + γ), which unlike a series converges at every threshold:
//
//	v = ∫ γ^(s−1)/Γ(s)·e^u·Q(ζ) du,  ζ = (b·u − threshold)/√(b·V/n).
type alone struct {
	block
	threshold float64
}

// at returns the logarithm of the integrand over t = ln u, less the constant
// −ln Γ(s), and the derivatives by t of that and of ζ.
func (a alone) at(t float64) (logValue, slope, steepness float64) {
	u := math.Exp(t)
	rest, dispersion := -math.Expm1(-u), -math.Expm1(-2*u)
	deviation := math.Sqrt(a.length * dispersion / a.blocklength)
	zeta := (a.length*u - a.threshold) / deviation
	steepness = u * (a.length/deviation - zeta*(1-dispersion)/dispersion)
	logTail, hazard := normalTail(zeta)
	return t + (a.diversity-1)*math.Log(rest) + a.diversity*u + logTail, 1 + u*(1+(a.diversity-1)/rest) - hazard*steepness, steepness
}

// normalTail returns ln Q(ζ) and the derivative of −ln Q.
func normalTail(zeta float64) (logTail, hazard float64) {
	// From far on, where Q nears underflow, Laplace's continued fraction has all
	// its digits after so many terms.
	const far, terms, logRootTwoPi = 30, 8, 0.9189385332046727
	logDensity := -zeta*zeta/2 - logRootTwoPi
	if zeta < far {
		logTail = math.Log(math.Erfc(zeta/math.Sqrt2) / 2)
		return logTail, math.Exp(logDensity - logTail)
	}
	hazard = zeta
	for k := float64(terms); k > 0; k-- {
		hazard = zeta + k/hazard
	}
	return logDensity - math.Log(hazard), hazard
}

// logVolume returns ln v, and whether it has converged. The integrand has one peak,
// at which the decoder's step lies, so its panels double in length from there.
func (a alone) logVolume() (logVolume float64, ok bool) {
	// The peak lies within ±reach in t. Across a panel the integrand may fall by
	// mostFall nats (TestShortPacketsAgainstQuadrature).
	const reach, mostFall, maxPanels = 80, 12, 1000
	peak, err := root.Bisect(func(t float64) float64 { _, slope, _ := a.at(t); return -slope }, -reach, reach)
	if err != nil {
		return 0, false
	}
	top, _, steepness := a.at(peak)
	rule, total, panels := quadrature.Legendre(panelNodes), 0.0, 0
	for _, direction := range [...]float64{-1, +1} {
		span := direction / (math.Sqrt(a.diversity) + math.Abs(steepness))
		for t, height := peak, top; height > top-depth; panels++ {
			if panels == maxPanels {
				return 0, false
			}
			end, _, _ := a.at(t + span)
			if !(height-end < mostFall) {
				span /= 2
				continue
			}
			for i, x := range rule.Nodes {
				logValue, _, _ := a.at(t + x*span)
				total += math.Abs(span) * rule.Weights[i] * math.Exp(logValue-top)
			}
			t, height, span = t+span, end, direction*min(2*math.Abs(span), widestPanel)
		}
	}
	return top + math.Log(total) - logGamma(a.diversity), total > 0
}
