package markov

import (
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
