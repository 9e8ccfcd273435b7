package sqp

import "math"

// updateHessian sets the Hessian of the Lagrangian, and from it the metric.
// Variables can differ in weight by ten orders of magnitude, so whatever is
// added to the Hessian is in proportion to the metric.
func (s *Solver) updateHessian() {
	const least = 1e-13 // for a variable on which nothing depends
	s.problem.Hessian(s.Multipliers, s.hessian)
	for v, g := range s.gradients.Row(0) {
		s.metric[v] = math.Abs(s.hessian.Row(v)[v]) + math.Abs(g) + least
		for i, multiplier := range s.Multipliers {
			s.metric[v] += multiplier * math.Abs(s.qp.rows.Row(i)[v])
		}
	}
}

// factorMetric makes the metric the qp's Hessian.
func (s *Solver) factorMetric() {
	clear(s.qp.factor.Data)
	for v, weight := range s.metric {
		s.qp.factor.Row(v)[v] = math.Sqrt(weight)
	}
}

// estimateMultipliers sets the multipliers to their least-squares estimate, and
// the working set to the constraints that resist a step down the gradient. The
// multipliers of the last step would do near a solution, but far from one they
// grow with the violation, and the Hessian with them.
func (s *Solver) estimateMultipliers() {
	const near = 0.3 // the slack within which a constraint may join the working set
	q, m, n := &s.qp, len(s.Multipliers), len(s.metric)
	s.factorMetric()
	copy(q.gradient, s.gradients.Row(0))
	for i, c := range s.Point.Values[1:] {
		if q.room[i] = max(0, -c); s.Multipliers[i] > 0 && c > -near {
			q.room[i] = 0
		}
	}
	for v, x := range s.Point.X {
		q.lower[v], q.upper[v] = s.lower[v]-x, s.upper[v]-x
	}
	clear(s.working)
	if !q.solve() {
		return
	}
	copy(s.Multipliers, q.multipliers)
	for i, c := range s.Point.Values[1:] {
		s.working[i] = q.multipliers[i] > 0 && c > -near
	}
	for v := range n {
		s.working[m+v] = q.multipliers[m+v] > 0 && q.upper[v] == 0
		s.working[m+n+v] = q.multipliers[m+n+v] > 0 && q.lower[v] == 0
	}
}

// raiseMultipliers takes those of the qp that are far above their estimates, so
// that the model has the curvature of each constraint that the step runs into. It
// reports whether the model has changed.
func (s *Solver) raiseMultipliers() (raised bool) {
	const far = 3
	for i, estimate := range s.Multipliers {
		if s.qp.multipliers[i] > far*estimate {
			s.Multipliers[i], s.working[i], raised = s.qp.multipliers[i], true, true
		}
	}
	if raised {
		s.updateHessian()
		s.convexify() // if it fails, so does the qp
	}
	return raised
}

const (
	// stiff weighs the squared residual of each working constraint, relative to
	// the metric. Too little leaves the Hessian indefinite across the constraint,
	// and too much rounds away its curvature along it (TestIndefiniteHessian).
	stiff = 1e4
	// leastDamping keeps a flat direction from making the qp singular, and is too
	// small to slow Newton's method. Real damping starts at firstDamping.
	leastDamping, firstDamping = 1e-8, 1e-3
)

// convexify gives the qp a positive definite Hessian, and reports success.
//
// At a minimum the Hessian of the Lagrangian need be positive only along the
// active constraints. So the squared residuals of the working set are added,
// which changes no step that keeps them active. If that is not enough, a
// multiple of the metric is added, as in the Levenberg–Marquardt method.
func (s *Solver) convexify() bool {
	q, m, n := &s.qp, len(s.Multipliers), len(s.metric)
	held := func(v int) bool { return s.working[m+v] || s.working[m+n+v] }
	for i := range m {
		var compliance float64
		for v, a := range q.rows.Row(i) {
			if !held(v) {
				compliance += a * a / s.metric[v]
			}
		}
		if s.stiffness[i] = 0; s.working[i] && compliance > 1/stiff {
			s.stiffness[i] = stiff / compliance
		}
	}
	for s.damping = leastDamping; s.damping < 1e6; s.damping = max(firstDamping, 3*s.damping) {
		copy(q.factor.Data, s.hessian.Data)
		for v, weight := range s.metric {
			row := q.factor.Row(v)[:v+1]
			if row[v] += s.damping * weight; held(v) {
				row[v] += stiff * weight
			}
			for i, stiffness := range s.stiffness {
				if stiffness > 0 {
					addScaled(row, stiffness*q.rows.Row(i)[v], q.rows.Row(i))
				}
			}
		}
		if cholesky(q.factor) {
			return true
		}
	}
	clear(q.factor.Data)
	return false
}

// solveModel solves the convexified qp within a radius, for the room that is set.
func (s *Solver) solveModel(radius float64) bool {
	q := &s.qp
	copy(q.gradient, s.gradients.Row(0))
	for i, stiffness := range s.stiffness {
		addScaled(q.gradient, -stiffness*q.room[i], q.rows.Row(i))
	}
	for v, x := range s.Point.X {
		q.lower[v], q.upper[v] = max(s.lower[v]-x, -radius), min(s.upper[v]-x, radius)
	}
	return q.solve()
}

// releaseWorking drops from the working set each constraint that the qp's step
// leaves, and reports whether there was any.
func (s *Solver) releaseWorking() (released bool) {
	for i, working := range s.working {
		if working && s.qp.multipliers[i] == 0 {
			s.working[i], released = false, true
		}
	}
	return released
}
