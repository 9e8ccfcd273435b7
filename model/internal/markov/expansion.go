package markov

import (
	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/dense"
	"harqlab/model/internal/outage"
)

// slopes are the derivatives of a round's factor by the one or two variables on
// which it depends. The grids do not depend on the variables.
type slopes struct {
	count int
	// variables are numbered as in [outage.Derivatives].
	variables [2]int
	first     [2]dense.Matrix
	// second[i+j] is the derivative by variables i and j. It is only needed for Hessians.
	second [3]dense.Matrix
}

// expansion gathers the derivatives of the outage.
type expansion struct {
	outage.Derivatives
	// weights has a list for each Hessian.
	weights   [][]float64
	byLengths bool
}

func newExpansion(rounds int, byLengths bool, weights [][]float64) *expansion {
	variables := 1 + rounds
	if byLengths {
		variables += rounds
	}
	all := dense.New(rounds+len(weights)*variables, variables)
	rows := make([][]float64, all.Rows)
	for i := range rows {
		rows[i] = all.Row(i)
	}
	x := &expansion{weights: weights, byLengths: byLengths}
	x.Gradient, rows = rows[:rounds:rounds], rows[rounds:]
	for range weights {
		x.Hessians, rows = append(x.Hessians, rows[:variables:variables]), rows[variables:]
	}
	return x
}

// addCross adds to Hessian i a term of the product rule, in which one factor
// is differentiated by the variable v and another by w.
func (x *expansion) addCross(i, v, w int, term float64) {
	x.Hessians[i][v][w] += term
	x.Hessians[i][w][v] += term
}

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
	state, spare, tangents := c.newState(f), c.newState(f), make([]dense.Matrix, len(x.Gradient[0]))
	for l, g := range c.grids {
		if err := c.ctx.Err(); err != nil {
			return err
		}
		state, spare = c.advance(l, spare, state), state
		for v, t := range tangents {
			if t.Data != nil {
				tangents[v], spare = c.advance(l, spare, t), t
			}
		}
		s := f.slopes(l, g, factors[l])
		for i := range adjoints {
			x.addCurvature(i, s, adjoints[i][l], state, tangents, spare.Slice(0, state.Rows))
		}
		for _, t := range tangents {
			if t.Data != nil {
				dense.MulElements(t, t, factors[l])
			}
		}
		for j, v := range s.variables[:s.count] {
			term := spare.Slice(0, state.Rows)
			dense.MulElements(term, state, s.first[j])
			if tangents[v].Data == nil {
				tangents[v], spare = term, c.newState(f)
			} else {
				floats.Add(tangents[v].Data, term.Data)
			}
		}
		dense.MulElements(state, state, factors[l])
		if readings[l].value != nil {
			p[l] += c.read(l, readings[l], state, tangents, x)
		}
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

// addCurvature adds to Hessian i the terms whose later derivative falls on this
// round. The state and the tangents have arrived at it, but lack its factor.
func (x *expansion) addCurvature(i int, s slopes, adjoint, state dense.Matrix, tangents []dense.Matrix, room dense.Matrix) {
	for j, w := range s.variables[:s.count] {
		dense.MulConjugate(room, s.first[j], adjoint)
		for v, t := range tangents {
			if t.Data != nil {
				x.addCross(i, v, w, dense.Dot(room.Data, t.Data))
			}
		}
	}
	dense.MulConjugate(room, state, adjoint)
	for j, w := range s.variables[:s.count] {
		x.Hessians[i][w][w] += dense.Dot(room.Data, s.second[2*j].Data)
	}
	if s.count == 2 {
		x.addCross(i, s.variables[0], s.variables[1], dense.Dot(room.Data, s.second[1].Data))
	}
}

// read adds round l's gradient and the reading's own share of the Hessians, and
// returns the outage.
func (c *chain) read(l int, r reading, state dense.Matrix, tangents []dense.Matrix, x *expansion) float64 {
	defer c.arena.Release(c.arena.Mark())
	for v, t := range tangents {
		if t.Data == nil {
			continue
		}
		mean := c.mean(c.grids[l], t)
		x.Gradient[l][v] += dense.Dot(r.value, mean)
		cross := dense.Dot(r.byRate, mean)
		for i, weights := range x.weights {
			x.addCross(i, 0, v, weights[l]*cross)
		}
	}
	mean := c.mean(c.grids[l], state)
	x.Gradient[l][0] += dense.Dot(r.byRate, mean)
	for i, weights := range x.weights {
		x.Hessians[i][0][0] += weights[l] * dense.Dot(r.byRateTwice, mean)
	}
	return dense.Dot(r.value, mean)
}

// average adds the integrand's share to the outage p and, unless x is nil, to
// its derivatives.
func (c *chain) average(f integrand, p []float64, x *expansion) error {
	if x == nil {
		return c.addOutage(f, p)
	}
	return c.addDerivatives(f, p, x)
}
