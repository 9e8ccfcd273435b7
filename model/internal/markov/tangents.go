package markov

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/dense"
)

// addDerivatives adds to x what the integrand gives of the outage's derivatives,
// and to p what it gives of the outage.
//
// Beside the state it carries a tangent for each variable, the derivative of
// the state. An entry of a Hessian pairs a tangent that arrives at a round with
// that round's slope, and with the adjoint, which stands for the later rounds.
func (c *chain) addDerivatives(f integrand, p []float64, x *expansion) error {
	if err := c.connect(len(x.weights) > 0); err != nil {
		return err
	}
	defer c.arena.Release(c.arena.Mark())
	factors, readings := make([]dense.Matrix, len(c.grids)), make([]reading, len(c.grids))
	for l, g := range c.grids {
		factors[l], readings[l] = f.factor(l, g), f.reading(l)
	}
	adjoints := make([][]dense.Matrix, len(x.weights))
	for i, weights := range x.weights {
		adjoints[i] = c.adjoints(f, factors, readings, weights)
	}
	w := c.newSweep(f, x)
	for l, g := range c.grids {
		if err := c.ctx.Err(); err != nil {
			return err
		}
		mark := c.arena.Mark()
		w.arrive(l)
		s := f.slopes(l, g, factors[l])
		for i := range adjoints {
			w.addCurvature(i, s, adjoints[i][l])
		}
		w.multiply(factors[l], s)
		if readings[l].value != nil {
			p[l] += w.read(l, readings[l])
		}
		c.arena.Release(mark)
	}
	return nil
}

// adjoints returns for each round the matrix whose dot product with a change
// in the state after that round is the change in Σ weights[l]·p_l.
func (c *chain) adjoints(f integrand, factors []dense.Matrix, readings []reading, weights []float64) []dense.Matrix {
	all, room := make([]dense.Matrix, len(c.grids)), c.newState(f)
	for l := len(all) - 1; l >= 0; l-- {
		g := c.grids[l]
		all[l] = c.arena.Matrix(len(g.nodes), room.Cols)
		if l == len(all)-1 {
			clear(all[l].Data)
		} else {
			later := room.Slice(0, all[l+1].Rows)
			dense.MulConjugate(later, factors[l+1], all[l+1])
			c.backward[l+1].apply(all[l], later)
		}
		if readings[l].value != nil && weights[l] != 0 {
			own := room.Slice(0, len(g.nodes))
			g.constant(own, readings[l].value)
			floats.AddScaled(all[l].Data, weights[l], own.Data)
		}
	}
	return all
}

// sweep is a state and its tangents on their way through a chain.
type sweep struct {
	*chain
	*expansion
	state, spare dense.Matrix
	// tangents has one for each variable. Those of the variables that no factor
	// has depended on yet are only room; the others' numbers are in met.
	tangents []dense.Matrix
	met      []int
}

func (c *chain) newSweep(f integrand, x *expansion) sweep {
	variables := len(x.Gradient[0])
	w := sweep{c, x, c.newState(f), c.newState(f), make([]dense.Matrix, variables), make([]int, 0, variables)}
	for v := range w.tangents {
		w.tangents[v] = c.newState(f)
	}
	return w
}

// arrive takes the step into round l.
func (w *sweep) arrive(l int) {
	w.state, w.spare = w.advance(l, w.spare, w.state), w.state
	for _, v := range w.met {
		w.tangents[v], w.spare = w.advance(l, w.spare, w.tangents[v]), w.tangents[v]
	}
	w.spare = w.spare.Slice(0, w.state.Rows)
}

// addCurvature adds to Hessian i the terms whose later derivative falls on the
// round at which the sweep has arrived.
func (w *sweep) addCurvature(i int, s slopes, adjoint dense.Matrix) {
	for j, variable := range s.variables[:s.count] {
		dense.MulConjugate(w.spare, s.first[j], adjoint)
		for _, v := range w.met {
			w.addCross(i, v, variable, dense.Dot(w.spare.Data, w.tangents[v].Data))
		}
	}
	dense.MulConjugate(w.spare, w.state, adjoint)
	for j, v := range s.variables[:s.count] {
		w.Hessians[i][v][v] += dense.Dot(w.spare.Data, s.second[2*j].Data)
	}
	if s.count == 2 {
		w.addCross(i, s.variables[0], s.variables[1], dense.Dot(w.spare.Data, s.second[1].Data))
	}
}

// multiply takes in a round's factor, by the product rule.
func (w *sweep) multiply(factor dense.Matrix, s slopes) {
	for _, v := range w.met {
		dense.MulElements(w.tangents[v], w.tangents[v], factor)
	}
	for j, v := range s.variables[:s.count] {
		dense.MulElements(w.spare, w.state, s.first[j])
		if slices.Contains(w.met, v) {
			floats.Add(w.tangents[v].Data, w.spare.Data)
		} else {
			w.tangents[v], w.spare, w.met = w.spare, w.tangents[v].Slice(0, w.state.Rows), append(w.met, v)
		}
	}
	dense.MulElements(w.state, w.state, factor)
}

// read adds round l's gradient and the reading's own share of the Hessians, and
// returns the outage.
func (w *sweep) read(l int, r reading) float64 {
	for _, v := range w.met {
		mean := w.mean(w.grids[l], w.tangents[v])
		w.Gradient[l][v] += dense.Dot(r.value, mean)
		cross := dense.Dot(r.byRate, mean)
		for i, weights := range w.weights {
			w.addCross(i, 0, v, weights[l]*cross)
		}
	}
	mean := w.mean(w.grids[l], w.state)
	w.Gradient[l][0] += dense.Dot(r.byRate, mean)
	for i, weights := range w.weights {
		w.Hessians[i][0][0] += weights[l] * dense.Dot(r.byRateTwice, mean)
	}
	return dense.Dot(r.value, mean)
}
