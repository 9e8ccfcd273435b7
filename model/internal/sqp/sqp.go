// Package sqp finds a local minimum of a small, smooth problem
//
//	minimise f(x)  such that  c_i(x) ≤ 0  and  lower ≤ x ≤ upper
//
// by sequential quadratic programming in a trust region, with an ℓ1 merit
// function and second-order corrections. It knows nothing of HARQ. Its tolerances
// are absolute, and suit variables and functions that are logarithms.
package sqp

import (
	"math"

	"harqlab/model/internal/dense"
)

// Point is an evaluated x. Its slices are never modified.
type Point struct {
	X []float64
	// Values holds f and then each c_i. It is nil where they are not defined.
	Values []float64
	// Memo is whatever the problem wants back in [Problem.Expand].
	Memo []float64
}

// Violation returns the largest c_i, or 0 if the point is feasible.
func (p *Point) Violation() (worst float64) {
	for _, c := range p.Values[1:] {
		worst = max(worst, c)
	}
	return worst
}

// Problem gives the functions and their derivatives.
type Problem interface {
	// Evaluate may keep x.
	Evaluate(x []float64) (Point, error)
	// Expand writes the gradient of f and of each c_i to a row of gradients.
	Expand(p Point, gradients dense.Matrix) (Accuracy, error)
	// Hessian writes the lower triangle of ∇²f + Σ multipliers_i·∇²c_i, at the
	// point that was last expanded.
	Hessian(multipliers []float64, hessian dense.Matrix)
}

// Accuracy says how good an expansion's Hessian is.
type Accuracy int

const (
	// Undefined is a point with no derivatives, from which there is no way on.
	Undefined Accuracy = iota
	// Guessed is a Hessian that serves for a step, but not to predict the minimum.
	Guessed
	// Updated is a quasi-Newton Hessian, with which convergence is superlinear.
	Updated
	// Exact is the Hessian itself, with which convergence is quadratic.
	Exact
)

// Status is the state of a [Solver].
type Status int

const (
	// Running means that another step is due.
	Running Status = iota
	// Converged is a local minimum.
	Converged
	// Outdone means that the local minimum ahead is plainly above the cutoff.
	Outdone
	// Stalled means that no step makes progress, at a point that may be infeasible.
	Stalled
)

const (
	// Noise is the error in f that the solver puts up with. More would take real
	// losses for rounding, and less stalls where an outage model changes its grid
	// (search's TestReferenceOptima).
	Noise = 2e-9
	// Tolerance is the violation that counts as none, since [Solver.Project]
	// removes it at a cost of its square.
	Tolerance = 1e-5

	// The trust region bounds the change in each variable. A wider first one
	// saves steps from a poor start, and wastes evaluations from a good one
	// (search's TestWorkIsBounded). Below the least, the descent has stalled.
	firstRadius, leastRadius, mostRadius = 1.5, 1e-7, 8
)

// Solver is one descent, which begins with [Solver.Start].
type Solver struct {
	// Point is the current iterate.
	Point Point
	// Multipliers estimates the Lagrange multiplier of each c_i.
	Multipliers []float64
	// Forecast is where the minimum is expected, once the status is [Outdone].
	Forecast float64
	// Promised is the gain that the last expansion predicted for its longest step.
	Promised float64

	problem      Problem
	lower, upper []float64
	radius       float64
	accuracy     Accuracy
	// share is that of the last step. The violation has stayed near lastViolation
	// for stepsOutside steps.
	share, lastViolation float64
	stepsOutside         int
	// noisySteps counts the last steps whose gain was below the noise.
	noisySteps int

	gradients, hessian dense.Matrix
	// metric is the diagonal scaling: about the curvature along each variable.
	metric []float64
	// working marks the constraints of the qp that are expected to stay active.
	working []bool
	// stiffness is the weight with which each c_i was added to the qp's Hessian,
	// and penalties its weight in the merit function.
	stiffness, penalties []float64
	leastPenalty         float64
	// damping is the multiple of the metric that was added to the qp's Hessian.
	damping float64
	qp      qp
	// move is the step that is being tried.
	move []float64
}

// Scratch is memory that a solver needs only during a call, so that any number of
// solvers on one goroutine can share it. The zero Scratch is ready for use.
type Scratch struct{ space workspace }

// Start begins a descent at a point within the bounds, whose values are defined.
// It forgets any earlier one.
func (s *Solver) Start(problem Problem, start Point, lower, upper []float64, scratch *Scratch) {
	m, n := len(start.Values)-1, len(start.X)
	if size := 5*(n+1)*(n+1) + 12*(n+1) + 3*m; len(scratch.space) < size {
		scratch.space = make(workspace, size)
	}
	own, shared := make(workspace, (m+2)*n+2*m), scratch.space
	*s = Solver{
		Point: start, Multipliers: own.vector(m), Promised: math.Inf(1),
		problem: problem, lower: lower, upper: upper, radius: firstRadius, lastViolation: math.Inf(1),
		gradients: own.matrix(m+1, n), metric: own.vector(n), penalties: own.vector(m), working: make([]bool, m+2*n),
		hessian: shared.matrix(n, n), stiffness: shared.vector(m), move: shared.vector(n),
	}
	s.qp = newQP(s.gradients.Slice(1, m+1), &shared)
}

// Feasible reports whether the iterate meets the constraints within [Tolerance].
func (s *Solver) Feasible() bool { return s.Point.Violation() <= Tolerance }

// Cornered reports whether even the linearised constraints were out of reach in
// the last step, which no better Hessian would change.
func (s *Solver) Cornered() bool { return s.share < 1 && !s.Feasible() }

// Lagrangian returns f + Σ multiplier_i·c_i for the given values: to first order,
// what f would be on the constraints that are active.
func (s *Solver) Lagrangian(values []float64) float64 {
	return values[0] + dot(s.Multipliers, values[1:])
}

// Step expands the problem once, and shrinks the trust region until a step pays.
// A cutoff of +∞ rules out the status [Outdone].
func (s *Solver) Step(cutoff float64) (Status, error) {
	status, err := s.step(cutoff)
	if status == Running && s.watchViolation() {
		status = Stalled
	}
	for i, c := range s.Point.Values[1:] {
		if (status == Converged || status == Stalled) && c < -Tolerance {
			s.Multipliers[i] = 0
		}
	}
	return status, err
}

func (s *Solver) step(cutoff float64) (Status, error) {
	if len(s.Point.X) == 0 {
		return Converged, nil
	}
	first := s.accuracy == Undefined
	var err error
	if s.accuracy, err = s.problem.Expand(s.Point, s.gradients); err != nil || s.accuracy == Undefined {
		return Stalled, err
	}
	if first {
		s.updateHessian()
	}
	s.estimateMultipliers()
	s.updateHessian()
	if !s.convexify() {
		return Stalled, nil
	}
	for longest := true; s.radius > leastRadius; longest = false {
		st, ok := s.plan()
		if ok && longest && st.share == 1 && s.raiseMultipliers() {
			st, ok = s.plan()
		}
		if !ok {
			break
		}
		if s.share = st.share; longest {
			s.Promised = st.gain
		}
		if st.newton {
			copy(s.Multipliers, s.qp.multipliers)
		}
		if s.outdone(st, cutoff) {
			return Outdone, nil
		}
		if taken, err := s.try(st); err != nil || taken {
			return s.statusAfter(st), err
		}
		if s.Promised < negligibleGain && !st.bounded && s.Feasible() {
			return Converged, nil
		}
		s.radius = st.length / 3
	}
	return Stalled, nil
}
