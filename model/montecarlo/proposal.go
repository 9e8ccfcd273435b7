package montecarlo

import (
	"math"
	"math/rand/v2"
	"slices"
)

// proposal draws a round's fade X from its predicted law times a sum of terms
// exp(logWeight − decay·X). Type I and CC have the one term exp(−λ·X).
type proposal struct {
	terms []proposalTerm
	// lambda is the look-ahead's decay for this round, and own what it gives.
	lambda float64
	own    proposalTerm
	// scratch has a number for each term.
	scratch []float64
}

type proposalTerm struct {
	logWeight, decay float64
	// The term has the mean exp(logMass − passedOn·coherent) under the law.
	logMass, passedOn float64
}

func newTerm(law noncentral, logWeight, decay float64) proposalTerm {
	law.coherent = 0
	return proposalTerm{logWeight, decay, logWeight + law.logMass(decay), law.passedOn(decay)}
}

// newProposal takes any law that the round may be predicted to have: they differ
// only in the coherent power.
func newProposal(law noncentral, lambda float64) *proposal {
	own := newTerm(law, 0, lambda)
	return &proposal{terms: []proposalTerm{own}, lambda: lambda, own: own}
}

// followPowerLaw makes the sum follow (1 + γ)^−k, for γ = snr·X near the typical
// SNR and up to the most that matters. That is the tilt of IR, whose failures
// may have one strong round, which a single exponential would hardly ever draw.
// It is the mean of exp(−κ·γ) over κ ~ Gamma(k), here by a coarse trapezoid rule
// in v = ln(κ/k). Below the typical SNR the sum is [aim.saturated].
func (p *proposal) followPowerLaw(a *aim, l int, law noncentral, k, most float64) {
	const (
		// stepWidths is the rule's step in standard deviations of v, which makes
		// the sum ripple by some 10%.
		stepWidths = 2.0
		// The terms reach so many standard deviations of the tilted ln(1 + γ).
		reachWidths = 5.0
		mostSteps   = 60
	)
	snr, typical := a.snrs[l], a.typical[l]
	step, centre := stepWidths/math.Sqrt(k+0.5), -math.Log1p(typical)
	steps := int(min(1+reachWidths/stepWidths*math.Sqrt(1+typical), mostSteps))
	p.terms = nil
	for i := -steps; i <= steps; i++ {
		if v := centre + float64(i)*step; v <= step && v >= -math.Log1p(most)-step {
			gain := k * (v - centre)
			p.terms = append(p.terms, newTerm(law, k*(v-math.Expm1(v))+a.saturated(gain)-gain, k*math.Exp(v)*snr))
		}
	}
	// The first term also stands for all weaker ones, a geometric series.
	p.terms[0] = newTerm(law, p.terms[0].logWeight-math.Log(-math.Expm1(-k*step)), p.terms[0].decay)
	p.scratch = make([]float64, len(p.terms))
}

// draw draws round l's fade. It returns the logarithm of the density that the
// look-ahead so far stood for, over the one drawn from.
func (p *proposal) draw(rng *rand.Rand, channel process, state []float64, l int) (fade, logWeight float64) {
	law := channel.predict(state, l)
	if p.scratch == nil {
		fade = channel.draw(rng, state, l, law, p.lambda)
		return fade, p.lambda * fade
	}
	for i, t := range p.terms {
		p.scratch[i] = t.logMass - t.passedOn*law.coherent
	}
	logMass, sum := exponentiate(p.scratch)
	picked := 0
	for rest := rng.Float64()*sum - p.scratch[0]; rest > 0 && picked < len(p.terms)-1; rest -= p.scratch[picked] {
		picked++
	}
	fade = channel.draw(rng, state, l, law, p.terms[picked].decay)
	for i, t := range p.terms {
		p.scratch[i] = t.logWeight - t.decay*fade
	}
	logValue, value := exponentiate(p.scratch)
	return fade, logMass - logValue + math.Log(sum/value) - (p.own.logMass - p.own.passedOn*law.coherent)
}

// exponentiate turns each x into exp(x − largest), and returns their sum.
func exponentiate(xs []float64) (largest, sum float64) {
	largest = slices.Max(xs)
	for i, x := range xs {
		xs[i] = math.Exp(x - largest)
		sum += xs[i]
	}
	return largest, sum
}
