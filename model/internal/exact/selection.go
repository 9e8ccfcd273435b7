package exact

import (
	"math"

	"harqlab/model/internal/quadrature"
	"harqlab/model/internal/special"
)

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

// forSelection lays panels over the amplitude u = √t of the common fade. As a
// function of u, F_k steps from 1 to 0 at √(x/(SNR·Shared)), over a width of
// √(Own/Shared). A panel spans a few widths of the steps that it meets.
func (g *fadeGrid) forSelection(k Link, level Level) {
	const span = 6 // of a panel, in widths
	x := k.threshold()
	top := reach
	if first := k.Rounds[0]; first.Own == 0 {
		top = min(top, math.Sqrt(x/first.SNR))
	}
	*g = (*g)[:0]
	for u, panels := 0.0, 0; u < top && panels < maxPanels; panels++ {
		alive := k.aliveAt(u, x)
		if alive < 2 {
			break
		}
		sharpness, length := 1.0, top-u // sharpness is Σ 1/width²
		for _, r := range k.Rounds[:alive] {
			if r.Own == 0 {
				continue
			}
			ahead := (math.Sqrt(x/r.SNR)-reach*math.Sqrt(r.Own))/math.Sqrt(r.Shared) - u
			sharper := sharpness + r.Shared/r.Own
			if within := span / math.Sqrt(sharper); ahead > within {
				length = min(length, ahead) // stop short of the step
			} else {
				sharpness, length = sharper, min(length, within)
			}
		}
		rule := quadrature.Legendre(level.nodes(4 + 2*length*math.Sqrt(sharpness)))
		extent := length * (2*u + length)
		for i, node := range rule.Nodes {
			g.add(u*u+extent*node, extent*rule.Weights[i], alive)
		}
		u += length
	}
}
