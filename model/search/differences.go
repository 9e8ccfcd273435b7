package search

import (
	"cmp"
	"math"

	"harqlab/model/internal/dense"
)

// spacing is the step of the finite differences, in logarithms.
const spacing = 5e-4

// differences expands ln p by finite differences, which are exact for a power
// law. A fixed rate is never varied, since the model may know no other.
func (o *oracle) differences(pt point, rate float64, weights []float64) (expansion, error) {
	rounds, size, first := len(pt.active), len(pt.levels)+1, 0
	if o.problem.Rate != 0 {
		first = 1
	}
	e := newExpansion(rounds, size)
	up, down, both := dense.New(size, rounds), make([]float64, rounds), make([]float64, rounds)
	// curve adds entry (v, w) of ∇²p_l, given the second difference of ln p_l.
	curve := func(l, v, w int, difference float64) {
		p, slopes := pt.outage[l], e.Jacobian.Row(l)
		second := p*difference/(spacing*spacing) + slopes[v]/p*slopes[w]
		e.Weighted.Row(v)[w] += weights[l] * second
		e.Last.Row(v)[w] = second
	}
	for v := first; v < size; v++ {
		if err := cmp.Or(o.change(up.Row(v), pt, rate, spacing, v), o.change(down, pt, rate, -spacing, v)); err != nil {
			return e, err
		}
		for l, p := range pt.outage {
			e.Jacobian.Row(l)[v] = p * (up.Row(v)[l] - down[l]) / (2 * spacing)
			curve(l, v, v, up.Row(v)[l]+down[l])
		}
		for w := first; w < v; w++ {
			if err := o.change(both, pt, rate, spacing, v, w); err != nil {
				return e, err
			}
			for l := range rounds {
				curve(l, v, w, both[l]-up.Row(v)[l]-up.Row(w)[l])
			}
		}
	}
	return e, nil
}

// change writes to out how ln p changes with a step in each of the variables.
func (o *oracle) change(out []float64, pt point, rate, step float64, variables ...int) error {
	moved := pt.pulled(0)
	for _, v := range variables {
		if v == 0 {
			rate *= math.Exp(step)
		} else {
			moved.levels[v-1] += step
		}
	}
	err := o.estimate(moved, rate, out)
	for l, p := range pt.outage {
		out[l] = math.Log(out[l] / p)
	}
	return err
}
