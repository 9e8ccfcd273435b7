package sqp

import "math"

// step describes the solution of the quadratic model, which is in Solver.move.
type step struct {
	// length is its largest component.
	length float64
	// change is the predicted change in f, and gain the fall in the merit function.
	change, gain float64
	// share is the part of each violation that it is to remove.
	share float64
	// A newton step removes all of it, and is neither damped nor bounded by the
	// trust region.
	damped, bounded, newton bool
}

// plan solves the quadratic model. If the linearised constraints cannot be met in
// the trust region, it asks for a share of their violation only. It fails if that
// share is next to nothing, as at a point of least infeasibility.
func (s *Solver) plan() (step, bool) {
	const leastShare = 1e-4
	q := &s.qp
	for share := s.reachableShare(); share > leastShare*min(s.radius, 1); {
		for i, c := range s.Point.Values[1:] {
			q.room[i] = -c + (1-share)*max(c, 0)
		}
		switch {
		case !s.solveModel(s.radius):
			share /= 2
		case !s.releaseWorking():
			return s.describe(share), true
		case !s.convexify():
			return step{}, false
		}
	}
	return step{}, false
}

// reachableShare returns the share of its violation that each constraint, taken
// alone, can lose within the trust region.
func (s *Solver) reachableShare() float64 {
	const reserve = 0.8 // of the radius; the rest is for lowering f
	share := 1.0
	for i, c := range s.Point.Values[1:] {
		if c <= Noise {
			continue
		}
		var reach float64
		for v, a := range s.qp.rows.Row(i) {
			room := s.Point.X[v] - s.lower[v]
			if a < 0 {
				room = s.upper[v] - s.Point.X[v]
			}
			reach += math.Abs(a) * min(room, reserve*s.radius)
		}
		if reach < c {
			share = min(share, 0.99*reach/c)
		}
	}
	return share
}

// describe keeps the qp's step, and sets penalties under which it is a descent.
func (s *Solver) describe(share float64) step {
	// A penalty must exceed its multiplier, but the more it does, the more good
	// steps are refused. It falls slowly, so that two points cannot take turns.
	const excess, memory = 1.5, 0.3
	q := &s.qp
	copy(s.move, q.step)
	st := step{share: share, damped: s.damping > leastDamping}
	for _, d := range s.move {
		st.length = max(st.length, math.Abs(d))
	}
	st.bounded = st.length > 0.999*s.radius
	st.newton = share == 1 && !st.damped && !st.bounded
	st.change = dot(s.gradients.Row(0), s.move) + quadraticForm(s.hessian, s.move)/2

	var removed, relief float64
	for i, c := range s.Point.Values[1:] {
		s.penalties[i] = max(excess*max(q.multipliers[i], s.Multipliers[i]), memory*s.penalties[i], s.leastPenalty)
		removed += share * max(c, 0)
		relief += share * max(c, 0) * s.penalties[i]
	}
	if lack := excess*st.change - relief; lack > 0 && removed > Noise {
		for i := range s.penalties {
			s.penalties[i] += lack / removed
		}
		relief += lack
	}
	st.gain = relief - st.change
	return st
}

// merit returns f + Σ penalty_i·max(c_i, 0), or +∞ for a point that is not
// defined, or that strays outside a constraint whose penalty may be too low.
func (s *Solver) merit(p Point) float64 {
	// Further out the multipliers mislead, and the descent drifts. Staying nearer
	// takes more corrections (search's TestLeastOutageOnABudget).
	const stray = 0.1
	if p.Values == nil || p.Violation() > max(stray, s.Point.Violation()) {
		return math.Inf(1)
	}
	sum := p.Values[0]
	for i, c := range p.Values[1:] {
		sum += s.penalties[i] * max(c, 0)
	}
	return sum
}

// try takes the step if the merit function falls by enough of the predicted
// gain. Where the constraints' curvature spoils it, the step is first corrected.
func (s *Solver) try(st step) (taken bool, err error) {
	// The usual ratios of a trust region: enough to move, and enough to widen it.
	const fair, good, maxCorrections = 0.1, 0.6, 3
	now, wanted := s.merit(s.Point), fair
	if st.bounded {
		wanted = good
	}
	best, bestGain := Point{}, math.Inf(-1)
	for corrections := 0; ; corrections++ {
		trial, err := s.problem.Evaluate(s.moved(s.Point.X, s.move))
		if err != nil {
			return false, err
		}
		gain := now - s.merit(trial) + Noise
		if corrections > 0 && (trial.Values == nil || gain < bestGain || gain == bestGain && trial.Violation() >= best.Violation()) {
			break // the correction made it worse
		}
		best, bestGain = trial, gain
		if gain >= wanted*st.gain || corrections == maxCorrections || !s.correct(st, trial) {
			break
		}
	}
	if bestGain < max(0, fair*st.gain) {
		return false, nil
	}
	if s.Point = best; st.bounded && bestGain >= good*st.gain {
		s.radius = min(2*s.radius, mostRadius)
	}
	return true, nil
}

// correct makes a second-order correction: it solves the model again, with each
// constraint shifted by the error of its linearisation at the trial point. It
// reports whether that gave a new step.
func (s *Solver) correct(st step, trial Point) bool {
	const widening = 1.3 // lets a step on the edge of the trust region be corrected
	if trial.Values == nil {
		return false
	}
	q, matters := &s.qp, false
	for i, c := range s.Point.Values[1:] {
		q.room[i] = dot(q.rows.Row(i), s.move) - trial.Values[1+i] + (1-st.share)*max(c, 0)
		matters = matters || s.penalties[i] > 0 || trial.Values[1+i] > 0
	}
	if !matters || !s.solveModel(widening*s.radius) {
		return false
	}
	copy(s.move, q.step)
	return true
}
