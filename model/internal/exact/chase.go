package exact

import (
	"math"

	"harqlab/model/internal/fading"
	"harqlab/model/internal/quadform"
)

// sumOfSNRs returns the law of what chase combining adds up, by the cheapest route.
func (e *evaluator) sumOfSNRs() snrSum {
	switch {
	case len(e.rounds) == 1:
		return e.firstRound()
	case e.static():
		return oneFade{&e.packet, len(e.rounds)}
	case e.hasCommon && e.rayleigh():
		return rankOne{e}
	}
	amplitudes, factor := e.arena.Vector(len(e.rounds)), make([][]float64, len(e.rounds))
	all := fading.Factor(e.correlation, e.rounds[len(e.rounds)-1].slot+1)
	for k, r := range e.rounds {
		amplitudes[k], factor[k] = math.Sqrt(r.scale), all[r.slot]
	}
	return anySum{e, quadform.Prefixes(&e.arena, quadform.Law{Shape: e.shape, Sight: e.sight}, amplitudes, factor)}
}

// anySum is the [snrSum] for any correlation and law.
type anySum struct {
	*evaluator
	forms []quadform.Form
}

func (s anySum) cdf(x float64, p []float64) {
	s.firstRound().cdf(x, p)
	for l := 1; l < len(s.forms); l++ {
		p[l] = s.forms[l].CDF(x, s.density)
	}
}

// derivativeRefinement thins the rule for the derivatives, which need fewer digits.
// TestDerivativesMatchDifferences would notice too few.
const derivativeRefinement = 0.8

func (s anySum) differentiate(x float64, d derivatives) {
	s.firstRound().differentiate(x, d)
	for l := 1; l < len(s.forms); l++ {
		gradient, hessian := s.forms[l].Derivatives(&s.arena, x, derivativeRefinement, len(d.hessians) > 0)
		for k, slope := range gradient {
			d.gradient.Row(l)[snrVariable(k)] += slope
			for j, entry := range hessian.Row(k)[:k+1] {
				d.addSecond(l, k, j, entry)
			}
		}
	}
}
