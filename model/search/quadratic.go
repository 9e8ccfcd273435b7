package search

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"

	"harqlab/model/internal/dense"
)

// quadratic models the cost near a point, along the designs that keep the excess
// as it is. Variable 0 is the odds and variable k+1 is level k. A step u in them
// is followed by raising all levels by follow·u, which makes up for its change
// in the excess.
type quadratic struct {
	gradient, follow []float64
	// hessian is stored as its lower triangle.
	hessian         dense.Matrix
	response, price float64
}

// expand returns the model at an evaluated point.
func (s *solver) expand(pt point) (quadratic, error) {
	e, err := s.oracle.expand(pt, s.rate(pt))
	if err != nil {
		return quadratic{}, err
	}
	size, last := len(pt.levels)+1, len(pt.active)-1
	average, outage := pt.averagePower(), pt.outage[last]

	// The gradients of ln P̄ and of logit p_L, by ln R and the levels.
	cost, excess := make([]float64, size), make([]float64, size)
	weights := make([]float64, len(pt.active)) // of each outage in the Lagrangian
	for k := range pt.active {
		share := pt.power(k) / average
		cost[pt.variable(k)+1] += share * pt.reach(k)
		if k > 0 {
			weights[k-1] = share
			floats.AddScaled(cost, share, e.Jacobian.Row(k-1))
		}
	}
	floats.ScaleTo(excess, 1/(outage*(1-outage)), e.Jacobian.Row(last))
	q := quadratic{gradient: make([]float64, size), follow: make([]float64, size), response: floats.Sum(excess[1:])}
	q.price = -floats.Sum(cost[1:]) / q.response
	weights[last] = q.price / (outage * (1 - outage))

	// The Lagrangian ln P̄ + price·logit p_L.
	floats.AddScaledTo(q.gradient, cost, q.price, excess)
	q.hessian = e.Curvature(weights)
	addOuter(q.hessian, -0.5, cost, cost)
	addOuter(q.hessian, q.price*(outage-0.5), excess, excess)
	for k := range pt.active {
		v, share := pt.variable(k)+1, pt.power(k)/average
		q.hessian.Row(v)[v] += share * pt.reach(k)
		if k > 0 {
			floats.AddScaled(q.hessian.Row(v)[:v+1], share, e.Jacobian.Row(k - 1)[:v+1])
			q.hessian.Row(v)[v] += share * e.Jacobian.Row(k - 1)[v]
		}
	}

	s.changeToOdds(pt, &q, excess)
	floats.ScaleTo(q.follow, -1/q.response, excess)
	q.addFollow()
	if !(q.response < 0) || floats.HasNaN(q.hessian.Data) {
		return quadratic{}, errInfeasible
	}
	return q, nil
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
	q.gradient[0] = slope*alpha - q.price
	excess[0] = speed*excess[0] - 1
}

// addFollow makes the Hessian that of a step together with what follows it. The
// gradient needs no change, since the price makes it blind to a common scale.
func (q *quadratic) addFollow() {
	size := q.hessian.Rows
	common := make([]float64, size) // the Hessian times a unit rise of all levels
	for v := range size {
		common[v] = q.hessian.SymmetricSum(v, 1)
	}
	floats.AddScaled(common, floats.Sum(common[1:])/2, q.follow)
	addOuter(q.hessian, 1, common, q.follow)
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

// step is a move in the variables of a quadratic, with what follows it included.
type step struct {
	move []float64
	// gain is the fall in cost that the model predicts.
	gain float64
	// damped is set if the step is shorter than Newton's.
	damped bool
}

// minimize returns the least damped Newton step (Levenberg–Marquardt) that moves
// no variable by more than radius, and raises the odds by no more than room.
func (q quadratic) minimize(radius, room float64) step {
	const maxTries = 60
	damping := 0.0
	for range maxTries {
		bound := room <= 0 && q.gradient[0] < 0
		u, ok := q.solve(damping, bound, 0)
		if ok && u[0] > room {
			u, ok = q.solve(damping, true, room)
		}
		if ok {
			gain := q.gain(u)
			floats.AddConst(floats.Dot(q.follow, u), u[1:])
			if floats.Norm(u, math.Inf(1)) <= radius {
				return step{u, gain, damping > 0}
			}
		}
		damping = max(1e-4, 3*damping)
	}
	return step{move: make([]float64, len(q.gradient)), damped: true}
}

// solve minimises the damped model, with the move in the odds given if bound is
// set. It fails if the model has no minimum. Level 0 stays where it is, because
// raising all levels together is no step at all.
func (q quadratic) solve(damping float64, bound bool, odds float64) ([]float64, bool) {
	size := len(q.gradient)
	system := blas64.Symmetric{Uplo: blas.Lower, N: size, Stride: size, Data: make([]float64, size*size+size)}
	copy(system.Data, q.hessian.Data)
	m, u := dense.Matrix{Rows: size, Cols: size, Data: system.Data}, system.Data[size*size:]
	for v, g := range q.gradient {
		u[v] = -g - odds*q.hessian.Row(v)[0]
		m.Row(v)[v] += damping*(math.Abs(m.Row(v)[v])+math.Abs(g)) + 1e-13
	}
	pin := func(v int, move float64) {
		for w := range size {
			m.Row(max(v, w))[min(v, w)] = 0
		}
		m.Row(v)[v], u[v] = 1, move
	}
	if pin(q.anchor(), 0); bound {
		pin(0, odds)
	}
	factor, ok := lapack64.Potrf(system)
	if ok {
		lapack64.Potrs(factor, blas64.General{Rows: size, Cols: 1, Stride: 1, Data: u})
	}
	return u, ok
}

// anchor returns the level on which the last outage depends most.
func (q quadratic) anchor() int { return 1 + floats.MinIdx(q.follow[1:]) }

func (q quadratic) gain(u []float64) (gain float64) {
	for v, g := range q.gradient {
		row := q.hessian.Row(v)
		gain -= u[v] * (g + row[v]*u[v]/2 + floats.Dot(row[:v], u[:v]))
	}
	return gain
}
