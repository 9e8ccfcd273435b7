package search

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/dense"
)

// quadratic models the cost near a point, along the designs that keep the excess
// as it is. Variable 0 is the odds and variable k+1 is level k. A step u in them
// is followed by a pull of follow·u on the lever, which makes up for its change
// in the excess.
type quadratic struct {
	gradient, follow []float64
	// hessian is that of a step with its pull, and metric measures such a step's
	// size. Both are stored as lower triangles.
	hessian, metric dense.Matrix
	lever           lever
}

// expand returns the model at an evaluated point.
func (s *solver) expand(pt point) (quadratic, error) {
	average, weights := pt.averagePower(), make([]float64, len(pt.active)) // of each outage in ln P̄
	for k := range weights[1:] {
		weights[k] = pt.power(k+1) / average
	}
	e, err := s.oracle.expand(pt, s.rate(pt), weights)
	if err != nil {
		return quadratic{}, err
	}
	cost, excess, shares := gradients(pt, e.Jacobian)
	q := quadratic{lever: cheapLever(cost[1:], excess[1:], shares[1:])}
	q.gradient = floats.AddScaledTo(make([]float64, len(cost)), cost, q.lever.price, excess)
	q.hessian = lagrangianHessian(pt, e, cost, excess, q.lever.price)
	s.changeToOdds(pt, &q, excess)

	q.metric = dense.New(len(cost), len(cost))
	floor := 1e-3*floats.Norm(q.gradient, math.Inf(1)) + 1e-10 // holds back variables that hardly matter
	for v, g := range q.gradient {
		q.metric.Row(v)[v] = math.Abs(q.hessian.Row(v)[v]) + math.Abs(g) + floor
	}
	q.follow = floats.ScaleTo(excess, -1/q.lever.response, excess)
	q.addPull(q.hessian)
	q.addPull(q.metric)
	if !(q.lever.response < 0) || floats.HasNaN(q.hessian.Data) {
		return quadratic{}, errInfeasible
	}
	return q, nil
}

// gradients returns those of ln P̄ and of logit p_L, by ln R and the levels, and
// the share of P̄ that each level spends.
func gradients(pt point, jacobian dense.Matrix) (cost, excess, shares []float64) {
	m := dense.New(3, jacobian.Cols)
	cost, excess, shares = m.Row(0), m.Row(1), m.Row(2)
	average, last := pt.averagePower(), len(pt.active)-1
	for k := range pt.active {
		shares[pt.variable(k)+1] += pt.reach(k) * pt.power(k) / average
		if k > 0 {
			floats.AddScaled(cost, pt.power(k)/average, jacobian.Row(k-1))
		}
	}
	floats.Add(cost, shares)
	floats.ScaleTo(excess, 1/(pt.outage[last]*(1-pt.outage[last])), jacobian.Row(last))
	return cost, excess, shares
}

// cheapLever returns the lever that moves each level by its effect on the excess
// over its share of the power. With many rounds the last ones are rarely sent,
// and should be the ones to meet the target.
func cheapLever(cost, excess, shares []float64) lever {
	direction := make([]float64, len(shares))
	for k := range direction {
		direction[k] = max(0, -excess[k]) / (shares[k] + 1e-10)
	}
	floats.Scale(1/floats.Max(direction), direction)
	response := floats.Dot(excess, direction)
	return lever{direction: direction, response: response, price: -floats.Dot(cost, direction) / response}
}

// lagrangianHessian returns the Hessian of ln P̄ + price·logit p_L, by ln R and
// the levels, given the gradients of the two.
func lagrangianHessian(pt point, e expansion, cost, excess []float64, price float64) dense.Matrix {
	average, last := pt.averagePower(), len(pt.active)-1
	hessian := e.Weighted
	floats.AddScaled(hessian.Data, price/(pt.outage[last]*(1-pt.outage[last])), e.Last.Data)
	addOuter(hessian, -0.5, cost, cost)
	addOuter(hessian, price*(pt.outage[last]-0.5), excess, excess)
	for k := range pt.active {
		v := pt.variable(k) + 1
		row := hessian.Row(v)[:v+1]
		share := pt.power(k) / average
		row[v] += share * pt.reach(k)
		if k > 0 {
			floats.AddScaled(row, share, e.Jacobian.Row(k - 1)[:v+1])
			row[v] += share * e.Jacobian.Row(k - 1)[v]
		}
	}
	return hessian
}

// changeToOdds replaces the variable ln R by the odds, which enter the cost
// through −ln(1 − α): as a part of ln R if the rate is free, else directly.
func (s *solver) changeToOdds(pt point, q *quadratic, excess []float64) {
	alpha := 1 / (1 + math.Exp(-pt.odds))
	speed, slope := alpha, q.gradient[0] // of ln R by the odds, and of the Lagrangian by −ln(1 − α)
	if s.Rate != 0 {
		speed, slope = 0, 1
	}
	for v := range q.hessian.Rows {
		q.hessian.Row(v)[0] *= speed
	}
	q.hessian.Data[0] = speed*q.hessian.Data[0] + slope*alpha*(1-alpha)
	q.gradient[0] = slope*alpha - q.lever.price
	excess[0] = speed*excess[0] - 1
}

// addPull turns a quadratic form in a step into that in the step with its pull.
// The gradient needs no such change, since the price makes it blind to the lever.
func (q quadratic) addPull(form dense.Matrix) {
	along := make([]float64, form.Rows) // the form times the lever
	for v := range along {
		for k, d := range q.lever.direction {
			along[v] += form.Row(max(v, k+1))[min(v, k+1)] * d
		}
	}
	floats.AddScaled(along, floats.Dot(along[1:], q.lever.direction)/2, q.follow)
	addOuter(form, 1, along, q.follow)
}

// addOuter adds scale·(x·yᵀ + y·xᵀ) to the lower triangle of m.
func addOuter(m dense.Matrix, scale float64, x, y []float64) {
	for v := range m.Rows {
		row := m.Row(v)
		for w := range v + 1 {
			row[w] += scale * (x[v]*y[w] + y[v]*x[w])
		}
	}
}
