package search

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"harqlab/model"
	"harqlab/model/internal/autodiff"
	"harqlab/model/internal/dense"
	"harqlab/model/internal/sqp"
)

// expansion holds the derivatives at a descent's last expanded point. The
// criteria depend on the variables directly and through the outage: the formulas
// give the first part and the weight of each round's outage, and the model the rest.
type expansion struct {
	// at and design are that point, and jacobian is ∂p_l/∂x there.
	at       sqp.Point
	expanded model.Design
	jacobian dense.Matrix
	// modelHessians holds the lower triangle of Σ weights_l·∇²p_l for each list of
	// weights. Criterion i has scales[i] times the one numbered lists[i].
	modelHessians []dense.Matrix
	weights       [][]float64
	lists         []int
	scales        []float64
	// sensitivities says how far each criterion moves if every outage is off by a
	// relative error of 1.
	sensitivities []float64
	// curvature stands in for a model's own Hessians.
	curvature curvature
	// analytic is set if the jacobian came from the model's Derivatives.
	analytic bool

	// gradients has a row for each node of the tape, and adjoints one for each
	// criterion and one for the Lagrangian. Both last for one step.
	gradients, adjoints dense.Matrix
}

// Expand implements [sqp.Problem].
func (d *descent) Expand(p sqp.Point, gradients dense.Matrix) (sqp.Accuracy, error) {
	tape, n, criteria := &d.formulas.tape, len(p.X), gradients.Rows
	if d.lists == nil {
		space := make([]float64, 2*criteria)
		d.jacobian, d.lists, d.scales, d.sensitivities = dense.New(d.Rounds, n), make([]int, criteria), space[:criteria], space[criteria:]
		d.weights, d.modelHessians = make([][]float64, 0, 1+criteria), make([]dense.Matrix, 0, 1+criteria)
	}
	d.scratch.arena.Release(dense.Mark{})
	d.at, d.expanded = p, d.current
	d.gradients, d.adjoints = d.scratch.arena.Zeros(tape.Len(), n), d.scratch.arena.Matrix(criteria+1, tape.Len())
	d.formulas.load(d.expanded, p.Memo)
	for i := range criteria {
		adjoints := d.adjoints.Row(i)
		tape.Adjoints(adjoints, d.criterion(i).badness)
		d.sensitivities[i] = 0
		for l, node := range d.formulas.inputs.Outage {
			d.sensitivities[i] += math.Abs(adjoints[node]) * p.Memo[l]
		}
	}
	d.collectWeights()
	accuracy, err := d.expandOutage()
	if err != nil {
		return sqp.Undefined, unlessRuledOut(err)
	}

	for l, node := range d.formulas.inputs.Outage {
		copy(d.gradients.Row(int(node)), d.jacobian.Row(l))
	}
	d.eachInput(func(node autodiff.Node, v int, first, _ float64) { d.gradients.Row(int(node))[v] = first })
	tape.Gradients(d.gradients)
	for i := range criteria {
		copy(gradients.Row(i), d.gradients.Row(int(d.criterion(i).badness)))
	}
	if slices.ContainsFunc(gradients.Data, func(g float64) bool { return !finite(g) }) {
		return sqp.Undefined, nil
	}
	return accuracy, nil
}

// Hessian implements [sqp.Problem].
func (d *descent) Hessian(multipliers []float64, hessian dense.Matrix) {
	clear(hessian.Data)
	lagrangian := d.adjoints.Row(len(d.lists))
	clear(lagrangian)
	for i, list := range d.lists {
		weight := 1.0
		if i > 0 {
			weight = multipliers[i-1]
		}
		if weight != 0 {
			floats.AddScaled(lagrangian, weight, d.adjoints.Row(i))
			floats.AddScaled(hessian.Data, weight*d.scales[i], d.modelHessians[list].Data)
		}
	}
	d.formulas.tape.AddCurvature(hessian, d.gradients, lagrangian)
	d.eachInput(func(node autodiff.Node, v int, _, second float64) { hessian.Row(v)[v] += lagrangian[node] * second })
}

// eachInput visits the rate and each power and length that is free, with its
// variable and its first two derivatives by that variable.
func (d *descent) eachInput(visit func(node autodiff.Node, v int, first, second float64)) {
	inputs, design := &d.formulas.inputs, d.expanded
	if v := d.index[0]; v != fixed {
		first, second := rateSlopes(design.Rate)
		visit(inputs.Rate, v, design.Rate*first, design.Rate*(first*first+second))
	}
	for l, power := range design.Powers {
		if v := d.powerOf(l); v != fixed {
			visit(inputs.Powers[l], v, power, power)
		}
		if v := d.lengthOf(l); v != fixed {
			visit(inputs.Lengths[l], v, design.Lengths[l], design.Lengths[l])
		}
	}
}

// collectWeights sets the lists of weights for which the model is asked. All
// criteria that depend on the last round's outage alone share the first list.
func (d *descent) collectWeights() {
	outage, last := d.formulas.inputs.Outage, d.Rounds-1
	d.weights = append(d.weights[:0], d.scratch.arena.Zeros(1, d.Rounds).Data)
	d.weights[0][last] = 1
	for i := range d.lists {
		adjoints := d.adjoints.Row(i)
		if !slices.ContainsFunc(outage[:last], func(node autodiff.Node) bool { return adjoints[node] != 0 }) {
			d.lists[i], d.scales[i] = 0, adjoints[outage[last]]
			continue
		}
		weights := d.scratch.arena.Vector(d.Rounds)
		for l, node := range outage {
			weights[l] = adjoints[node]
		}
		d.lists[i], d.scales[i], d.weights = len(d.weights), 1, append(d.weights, weights)
	}
	d.modelHessians = d.modelHessians[:0]
	for range d.weights {
		d.modelHessians = append(d.modelHessians, d.scratch.arena.Matrix(len(d.at.X), len(d.at.X)))
	}
}

// expandOutage sets the jacobian and the model's Hessians, from the best that the
// model offers: both, the gradient alone, or only values.
func (d *descent) expandOutage() (accuracy sqp.Accuracy, err error) {
	own, err := d.oracle.derivatives(d.expanded, d.weights)
	if err != nil {
		return sqp.Undefined, err
	}
	if d.analytic = own.Gradient != nil; d.analytic {
		d.toVariables(d.jacobian, own.Gradient, d.expanded.Rate)
	}
	switch {
	case own.Hessians != nil:
		d.hessiansToVariables(own)
		return sqp.Exact, nil
	case d.analytic:
		accuracy, err = d.curvatureFromGradients()
	default:
		accuracy, err = sqp.Exact, d.curvatureFromValues()
		d.formulas.load(d.expanded, d.at.Memo)
	}
	for i := 0; i < len(d.weights) && err == nil; i++ {
		d.curvature.weighted(d.modelHessians[i], d.weights[i], d.at.Memo, d.jacobian)
	}
	return accuracy, err
}

// toVariables turns a model's gradients by its coordinates into those by the variables.
func (v *variables) toVariables(jacobian dense.Matrix, gradient [][]float64, rate float64) {
	clear(jacobian.Data)
	rateSlope, _ := rateSlopes(rate)
	for l, slopes := range gradient {
		row := jacobian.Row(l)
		for c, i := range v.index {
			if i != fixed && c == 0 {
				row[i] = rateSlope * slopes[c]
			} else if i != fixed {
				row[i] += slopes[c]
			}
		}
	}
}

// hessiansToVariables does the same for the model's Hessians.
func (d *descent) hessiansToVariables(own model.Derivatives) {
	first, second := rateSlopes(d.expanded.Rate)
	for list, byCoordinates := range own.Hessians {
		hessian := d.modelHessians[list]
		clear(hessian.Data)
		for c, i := range d.index {
			for e, j := range d.index {
				if j != fixed && j <= i {
					hessian.Data[i*hessian.Cols+j] += byCoordinates[c][e]
				}
			}
		}
		if d.index[0] == fixed {
			continue
		}
		for i := range hessian.Rows {
			hessian.Row(i)[0] *= first
		}
		hessian.Data[0] *= first
		for l, weight := range d.weights[list] {
			hessian.Data[0] += second * weight * own.Gradient[l][0]
		}
	}
}
