package montecarlo

import (
	"math"

	"harqlab/model"
)

// combiner is CC or IR in the paper's model. In units of the threshold 2^R − 1,
// the SNRs g and g′ are together worth g + g′ + cross·g·g′, and decoding fails
// while the total is at most 1. CC has cross = 0. IR has cross = 2^R − 1, which
// restates Σ log₂(1 + γ_i) ≤ R.
type combiner struct {
	cross float64
}

func newCombiner(s model.Scheme, threshold float64) combiner {
	const negligible = 1e-12 // below it, IR and CC agree to nine digits
	if s == model.CC || threshold < negligible {
		return combiner{}
	}
	return combiner{cross: threshold}
}

func (c combiner) combine(total, g float64) float64 { return total + g + c.cross*total*g }

// nats returns R·ln 2 for IR, and 0 for CC.
func (c combiner) nats() float64 { return math.Log1p(c.cross) }

// progress maps an SNR to the share y of the message that it delivers. Shares
// add up over the rounds, and decoding fails while their sum is at most 1.
func (c combiner) progress(g float64) float64 {
	if c.cross == 0 {
		return g
	}
	return math.Log1p(c.cross*g) / c.nats()
}

// term is the function weight·exp(−decay·x).
type term struct {
	weight, decay float64
}

// exponentials writes exp(−θ·progress(g)) as a sum of terms in g, to 1e-6
// relative or better for 0 ≤ g ≤ 1, in order of falling decay. Each term turns
// a Gaussian channel into a narrower Gaussian, which is easy to draw from.
//
// CC needs one term. For IR, with k = θ/(R·ln 2), the function is (1 + γ)^−k,
// the mean of exp(−λγ) over λ ~ Gamma(k). The trapezoid rule in v = ln(λ/k)
// gives the terms.
func (c combiner) exponentials(theta float64) []term {
	if c.cross == 0 || theta == 0 {
		return []term{{1, theta}}
	}
	const tolerance = 1e-7
	nats := c.nats()
	k := theta / nats
	step := 1 / math.Sqrt(k+4)
	density := func(v float64) float64 { return math.Exp(k * (v - math.Expm1(v))) }

	v := 0.0
	for density(v) > tolerance/10 {
		v += step
	}
	// At g = 1 the integrand is the density moved down by nats.
	var terms []term
	for ; v+nats > 0 || density(v+nats) > tolerance/10; v -= step {
		lambda := k * math.Exp(v)
		if lambda*(1+c.cross) < tolerance {
			// The remaining terms are alike up to g = 1, and a geometric series.
			// Their sum keeps a decay, or it would swamp the rest at a high SNR.
			terms = append(terms, term{density(v) / -math.Expm1(-k*step), lambda * c.cross})
			break
		}
		terms = append(terms, term{density(v), lambda * c.cross})
	}
	total := sumAt(terms, 0)
	for i := range terms {
		terms[i].weight /= total
	}
	return terms
}

// sumAt returns the sum of the terms at x.
func sumAt(terms []term, x float64) (sum float64) {
	for _, t := range terms {
		sum += t.weight * math.Exp(-t.decay*x)
	}
	return sum
}
