package search

import (
	"math"
	"slices"

	"harqlab/model"
	"harqlab/model/internal/sqp"
)

// descent is the way from one start to a local optimum. It is the [sqp.Problem]
// for one pattern of silent rounds.
type descent struct {
	*task
	variables
	expansion
	// solver has been started only if the start has a value.
	solver sqp.Solver
	status sqp.Status
	// blocked is set once the model has had no value at a trial point.
	blocked bool
	// current is the design at the solver's iterate, and evaluated that at evaluatedAt.
	current, evaluated model.Design
	evaluatedAt        []float64
}

// Evaluate implements [sqp.Problem]. A point's Memo is its outage.
func (d *descent) Evaluate(x []float64) (sqp.Point, error) {
	design := d.design(x)
	d.evaluated, d.evaluatedAt = design, x
	outage, err := d.oracle.estimate(design)
	if err != nil {
		d.blocked = true
		return sqp.Point{X: x}, unlessRuledOut(err)
	}
	return sqp.Point{X: x, Values: d.values(design, outage), Memo: outage}, nil
}

// follow sets the current design to that at x, which is mostly the last evaluated.
func (d *descent) follow(x []float64) {
	if d.current = d.evaluated; d.evaluatedAt == nil || !slices.Equal(x, d.evaluatedAt) {
		d.current = d.design(x)
	}
}

func unlessRuledOut(err error) error {
	if ruledOut(err) {
		return nil
	}
	return err
}

// guess is a design to start from, with its estimated outage if that is known.
type guess struct {
	design model.Design
	outage []float64
}

func (t *task) newDescent(start guess) (d *descent, err error) {
	d = t.scratch.newDescent()
	*d = descent{task: t, variables: t.newVariables(start.design), current: start.design, status: sqp.Stalled}
	point := sqp.Point{X: d.variables.start, Memo: start.outage}
	if start.outage == nil {
		point, err = d.Evaluate(point.X)
	} else {
		point.Values = t.values(start.design, start.outage)
	}
	if point.Values != nil {
		d.follow(point.X)
		d.startAt(point)
	}
	return d, err
}

func (d *descent) startAt(p sqp.Point) {
	d.solver.Start(d, p, d.lower, d.upper, &d.scratch.solver)
	d.status = sqp.Running
}

func (d *descent) started() bool { return d.solver.Point.Values != nil }

// descend goes from a start to a local optimum, and drops on the way the rounds
// that dwindle. It stops early once it is plain that the objective will stay
// above the cutoff.
func (t *task) descend(start guess, cutoff float64) (*descent, error) {
	const maxSteps = 300
	d, err := t.newDescent(start)
	var lastFeasible guess
	for steps := 0; err == nil && d.status == sqp.Running && steps < maxSteps; steps++ {
		if d.suffices() {
			break
		}
		before := d.solver.Point.X
		if d.solver.Point.Violation() == 0 {
			lastFeasible = d.guess()
		}
		d.status, err = d.solver.Step(cutoff)
		d.follow(d.solver.Point.X)
		switch {
		case err != nil || d.status == sqp.Outdone || len(before) == 0:
		case d.status == sqp.Stalled && d.curvature.updating() && !d.solver.Cornered():
			d.curvature.stopUpdating()
			d.startAt(d.solver.Point)
		default:
			d, err = d.dropDwindling(before)
		}
	}
	if err == nil && d.status != sqp.Outdone && !d.feasible() && lastFeasible.outage != nil {
		d, err = t.newDescent(lastFeasible)
	}
	t.tried[pattern(d.current)] = true
	return d, err
}

// dropDwindling returns a new descent without a round whose power or length is
// small and still falling, if that is no worse, and otherwise d. In logarithms
// the round would never arrive at 0.
func (d *descent) dropDwindling(before []float64) (*descent, error) {
	// A round is small below this share of the mean energy of a round, or of the
	// unit length. Dropping larger ones early can pass over an optimum that has
	// them (TestEveryPatternOfSilence), and waiting costs a step for each factor e.
	const small, falling = 0.03, 0.3
	x, design := d.solver.Point.X, d.current
	energy := design.Metrics(d.solver.Point.Memo).AveragePower / float64(d.Rounds)
	for l, power := range design.Powers {
		dwindles := func(v int, share float64) bool {
			return v != fixed && share < small && (x[v] < before[v]-falling || x[v] == d.lower[v] || d.useless(v))
		}
		v := d.lengthOf(l)
		if !dwindles(v, design.Length(l)) {
			if v = d.powerOf(l); d.Uniform || !dwindles(v, power*design.Length(l)/energy) {
				continue
			}
		}
		without := d.without(design, l)
		if v == d.lengthOf(l) {
			without.Lengths[l] = leastLength
		}
		if len(sent(without)) == 0 {
			continue
		}
		next, err := d.newDescent(guess{design: without})
		if err != nil {
			return d, err
		}
		if next.started() && (power > 0 && d.useless(v) || noWorse(&d.solver, next.solver.Point.Values)) {
			return next, nil
		}
	}
	return d, nil
}

// useless reports whether no outage depends on a variable. Comparing two estimates
// cannot show that, since a rough one jumps when a round is dropped.
func (d *descent) useless(v int) bool {
	const negligible = 1e-7
	for l, p := range d.at.Memo {
		if math.Abs(d.jacobian.Row(l)[v]) > negligible*p {
			return false
		}
	}
	return true
}

// noWorse reports whether the values are as good as the solver's. A limit that
// has no multiplier yet would not show in the Lagrangian, so it must not suffer.
func noWorse(s *sqp.Solver, values []float64) bool {
	for i, multiplier := range s.Multipliers {
		if multiplier == 0 && values[1+i] > max(0, s.Point.Values[1+i])+sqp.Tolerance {
			return false
		}
	}
	return s.Lagrangian(values) < s.Lagrangian(s.Point.Values)+sqp.Noise
}

// guess returns the iterate, as a start for another descent.
func (d *descent) guess() guess { return guess{d.current, d.solver.Point.Memo} }

func (d *descent) feasible() bool {
	return d.started() && d.status != sqp.Outdone && d.solver.Feasible()
}

// suffices reports whether the descent has done all that its task asks.
func (d *descent) suffices() bool { return d.feasible() && d.solver.Point.Values[0] < d.enough }

// value returns the objective that the descent reached, or that it would have
// reached had it not been cut off. It is +∞ if the limits were not met.
func (d *descent) value() float64 {
	switch {
	case d.status == sqp.Outdone:
		return d.solver.Forecast
	case !d.feasible():
		return math.Inf(1)
	}
	// A limit that is missed within the tolerance has yet to be paid for.
	var owed float64
	for i, multiplier := range d.solver.Multipliers {
		if c := d.solver.Point.Values[1+i]; c >= -sqp.Tolerance {
			owed += multiplier * c
		}
	}
	return d.solver.Point.Values[0] + owed
}

func (d *descent) beats(other *descent) bool {
	return d != nil && d.feasible() && d.value() < other.value()-sqp.Noise
}
