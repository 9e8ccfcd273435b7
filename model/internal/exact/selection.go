package exact

import "harqlab/model/internal/special"

// selectionOutage computes p_l = ∫ e^(−t)·∏_(k≤l) F_k(t) dt, where F_k(t) is
// the probability that round k fails, given the power t of the common fade.
func (e *Evaluator) selectionOutage(k Link, level Level, p []float64) {
	x := k.threshold()
	e.fades.forSelection(k, level)
	clear(p)
	for _, node := range e.fades {
		product := node.weight
		for l, r := range k.Rounds[:node.alive] {
			if r.Own > 0 { // else the grid ends where the round succeeds
				product *= r.failure(x, node.power).CDF
			}
			p[l] += product
		}
	}
}

// failure returns the law of the round's SNR at x, given the common fade's power t.
func (r Round) failure(x, t float64) special.Rice {
	return special.RicePower(r.Shared*t/r.Own, x/r.SNR/r.Own)
}

// selectionChain returns the chain of Type I for every round but the first.
func (e *Evaluator) selectionChain(k Link) chain {
	e.fades.forSelection(k, 0)
	fades := e.fades
	c := chain{arena: &e.arena, first: 1, terms: make([][]float64, 0, len(k.Rounds)), rounds: make([]factor, 0, len(k.Rounds))}
	before := e.arena.Vector(len(fades))
	for i, node := range fades {
		before[i] = node.weight
	}
	threshold := k.threshold()
	for l, r := range k.Rounds {
		fades = fades.aliveIn(l)
		m := e.arena.Zeros(3, len(fades))
		terms, f := m.Row(0), factor{m.Row(1), m.Row(2)}
		copy(terms, before)
		for i := 0; i < len(fades) && r.Own > 0; i++ {
			var cdf float64
			cdf, f.slope[i], f.bend[i], _ = r.failureDerivatives(threshold, fades[i].power)
			terms[i] *= cdf
		}
		c.add(terms, f)
		before = terms
	}
	return c
}

// failureDerivatives returns F = P(γ ≤ x | t) and, relative to F, its first two
// derivatives by ln SNR and its first by ln t.
func (r Round) failureDerivatives(x, t float64) (cdf, slope, bend, drift float64) {
	law := r.failure(x, t)
	if law.CDF == 0 {
		return 0, 0, 0, 0
	}
	v := x / r.SNR / r.Own
	return law.CDF, -v * law.Density / law.CDF, v * ((1-v)*law.Density + law.Drift) / law.CDF, -law.Drift / law.CDF
}
