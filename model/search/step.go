package search

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"

	"harqlab/model/internal/dense"
)

// step is a move in the variables of a quadratic, with its pull included.
type step struct {
	move []float64
	// length is its largest part, and gain the fall in cost that the model predicts.
	length, gain float64
	// damped is set if the step is shorter than Newton's.
	damped bool
}

// minimize returns the least damped Newton step (Levenberg–Marquardt) that moves
// no variable by more than radius, and raises the odds by no more than room.
func (q quadratic) minimize(radius, room float64) (step, bool) {
	const least, most = 1e-4, 1e12
	for damping := 0.0; damping < most; damping = max(least, 3*damping) {
		u, ok := q.solve(damping, room <= 0 && q.gradient[0] < 0, 0)
		if ok && u[0] > room {
			u, ok = q.solve(damping, true, room)
		}
		if !ok {
			continue
		}
		gain := q.gain(u)
		floats.AddScaled(u[1:], floats.Dot(q.follow, u), q.lever.direction)
		if length := floats.Norm(u, math.Inf(1)); length <= radius {
			return step{u, length, gain, damping > 0}, true
		}
	}
	return step{}, false
}

// solve minimises the damped model, with the move in the odds given if bound is
// set. It fails if the model has no minimum. One level stays where it is,
// because a step along the lever is undone by its pull.
func (q quadratic) solve(damping float64, bound bool, odds float64) ([]float64, bool) {
	const rounding = 1e-13 // keeps a flat model from looking indefinite
	size := len(q.gradient)
	m, u := dense.New(size, size), make([]float64, size)
	floats.AddScaledTo(m.Data, q.hessian.Data, damping, q.metric.Data)
	for v, g := range q.gradient {
		u[v] = -g - odds*m.Row(v)[0]
		m.Row(v)[v] += rounding
	}
	pin := func(v int, move float64) {
		for w := range size {
			m.Row(max(v, w))[min(v, w)] = 0
		}
		m.Row(v)[v], u[v] = 1, move
	}
	pin(1+floats.MaxIdx(q.lever.direction), 0)
	if bound {
		pin(0, odds)
	}
	factor, ok := lapack64.Potrf(blas64.Symmetric{Uplo: blas.Lower, N: size, Stride: size, Data: m.Data})
	if ok {
		lapack64.Potrs(factor, blas64.General{Rows: size, Cols: 1, Stride: 1, Data: u})
	}
	return u, ok
}

func (q quadratic) gain(u []float64) (gain float64) {
	for v, g := range q.gradient {
		row := q.hessian.Row(v)
		gain -= u[v] * (g + row[v]*u[v]/2 + floats.Dot(row[:v], u[:v]))
	}
	return gain
}

// final reports whether no step after this one is worth taking: either Newton's
// method has reached its quadratic phase, or the cost is flat across the region.
func (st step) final(radius float64) bool {
	const flat = 1e-10
	if st.damped {
		return st.gain < flat && radius > 1e-2
	}
	return st.gain < flat || st.gain < 1e3*flat && st.length < 3e-3
}
