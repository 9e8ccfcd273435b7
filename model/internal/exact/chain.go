package exact

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/dense"
)

// chain differentiates outages of the form p_l = Re Σ_nodes weight·Π_(k≤l) m_k,
// in which the SNR of round k enters m_k alone. Every derivative is then a dot
// product over the nodes. Later rounds may cover fewer nodes.
type chain struct {
	arena *dense.Arena
	// first is the first round whose outage comes from this chain.
	first int
	// width is the length of a complex vector, or 0 if the numbers are real.
	width int
	// rate describes the weights as a function of ln R. It may be empty.
	rate   factor
	rounds []factor
}

// factor describes m_k at each node. Its derivatives are divided by m_k and
// conjugated, so that a real dot product gives the real part of a complex one.
type factor struct {
	// terms holds the summands of p_k.
	terms []float64
	// slope and bend are the first two derivatives by ln SNR.
	slope, bend []float64
	// other is the derivative by one more variable, or empty. A chain that has
	// such gives no Hessians.
	other         []float64
	otherVariable int
}

// newChain returns the evaluator's one chain, for the outages of the rounds from first to end − 1.
func (e *evaluator) newChain(first, end int) *chain {
	e.scratchChain = chain{arena: &e.arena, first: first, rounds: slices.Grow(e.scratchChain.rounds[:0], end)[:end]}
	return &e.scratchChain
}

// slope returns the slope of the factor that depends on a variable.
func (c *chain) slope(variable int) []float64 {
	if variable == rateVariable {
		return c.rate.slope
	}
	return c.rounds[variable-snrVariable(0)].slope
}

func (c *chain) addTo(d derivatives) {
	for l := c.first; l < len(c.rounds); l++ {
		row, terms := d.gradient.Row(l), c.rounds[l].terms
		row[rateVariable] += dot(c.rate.slope, terms)
		for k := range l + 1 {
			f := &c.rounds[k]
			row[snrVariable(k)] += dot(f.slope, terms)
			row[f.otherVariable] += dot(f.other, terms)
		}
	}
	for i, hessian := range d.hessians {
		c.addHessian(hessian, d.weights[i])
	}
}

// addHessian sweeps once from the last round to the first, and keeps the weighted
// sum of the terms of the later rounds.
func (c *chain) addHessian(hessian dense.Matrix, weights []float64) {
	defer c.arena.Release(c.arena.Mark())
	nodes := len(c.rounds[0].terms)
	later, moved := c.arena.Zeros(1, nodes).Data[:0], c.arena.Vector(nodes)
	for l := len(c.rounds) - 1; l >= 0; l-- {
		f := &c.rounds[l]
		if l >= c.first && weights[l] != 0 {
			later = later[:len(f.terms)]
			floats.AddScaled(later, weights[l], f.terms)
		}
		n, row := len(later), hessian.Row(snrVariable(l))
		row[snrVariable(l)] += dot(f.bend, later)
		c.multiply(moved[:n], f.slope[:n], later)
		for v := range snrVariable(l) {
			row[v] += dot(c.slope(v), moved[:n])
		}
	}
	hessian.Row(rateVariable)[rateVariable] += dot(c.rate.bend, later)
}

// multiply sets out to the conjugate of a, times b.
func (c *chain) multiply(out, a, b []float64) {
	if c.width == 0 {
		floats.MulTo(out, a, b)
		return
	}
	shaped := func(v []float64) dense.Matrix { return dense.Matrix{Rows: len(v) / c.width, Cols: c.width, Data: v} }
	dense.MulConjugate(shaped(out), shaped(a), shaped(b))
}

// dot returns the dot product over the nodes that both vectors cover.
func dot(a, b []float64) float64 {
	n := min(len(a), len(b))
	if n == 0 {
		return 0
	}
	return dense.Dot(a[:n], b)
}
