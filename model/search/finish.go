package search

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"harqlab/model"
	"harqlab/model/internal/fading"
	"harqlab/model/internal/sqp"
)

const (
	warnUnconverged = "the search did not converge, so the design is feasible but may not be the best"
	warnNegligible  = "the search stopped once the outage was below 1e-200, and a still lower one may exist"
	warnSilent      = "the design leaves rounds silent, and each of them still takes its time slot"
	warnLateStart   = "the design leaves rounds silent, which leans on the channel model not being stationary"
	warnLong        = "a round is over 1000 times as long as the first, where the search cannot tell an optimum from a gain without end; set max_length"
	warnShrunk      = "the length of a round has shrunk to nothing, which is shown as 1e-7; the channel still moves on by a step in that round"
)

// finish turns the best descent into a solution under the model's own outage.
func (t *task) finish(best *descent) (model.Solution, error) {
	if err := best.confirmDerivatives(); err != nil {
		return model.Solution{}, err
	}
	rateAtEdge, err := best.confirmRoom()
	if err != nil {
		return model.Solution{}, err
	}
	if err := best.unbounded(rateAtEdge); err != nil {
		return model.Solution{}, t.oracle.confirmFailure(best.current, err)
	}
	solution, err := best.settle()
	if errors.Is(err, errRescaled) {
		if again, err := t.descend(guess{design: best.current}, math.Inf(1)); err != nil {
			return model.Solution{}, err
		} else if again.feasible() {
			return t.finish(again)
		}
	}
	if errors.Is(err, errNoDesign) {
		// The limits conflict by less than a descent's tolerance.
		_, conflict := t.findFeasible()
		err = cmp.Or(conflict, err)
	}
	if err != nil {
		return model.Solution{}, err
	}
	solution.Active = best.active()
	solution.Outage.Warnings = slices.Concat(solution.Outage.Warnings, t.warnings(solution.Design))
	switch {
	case best.suffices():
		solution.Outage.Warnings = append(solution.Outage.Warnings, warnNegligible)
	case best.status == sqp.Converged:
	case rough(solution.Outage) && best.solver.Promised < solution.Outage.Error/10:
		// The model's roughness stalled the descent, within the model's own error.
	default:
		solution.Outage.Warnings = append(solution.Outage.Warnings, warnUnconverged)
	}
	return solution, nil
}

// settle moves the design until the model's own outage, which may differ from the
// estimate that led the search, lies just inside the limits that are active.
func (d *descent) settle() (found model.Solution, err error) {
	// A limit is aimed at from inside, by this relative error in the outage, so
	// that one checked outage mostly suffices. Rounding adds its own margin.
	const maxSteps, outageMargin, roundingMargin, mostLoss = 30, 1e-9, 4e-13, 1e-7
	x, values, widening, lastLoss := d.solver.Point.X, d.solver.Point.Values, 1.0, math.Inf(1)
	err = errNoDesign
	for step := range maxSteps {
		aims := slices.Clone(values[1:])
		for i := range aims {
			margin := roundingMargin
			if d.sensitivities != nil {
				margin += outageMargin * d.sensitivities[1+i]
			}
			aims[i] += widening * margin
		}
		if projected := d.solver.Project(x, aims); projected != nil {
			x = projected
		}
		design := d.design(x)
		out, failure := d.oracle.outage(design)
		if step == 0 {
			failure = d.oracle.confirm(d.solver.Point.Memo, out, failure)
		}
		if failure != nil {
			return model.Solution{}, failure
		}
		if values = d.values(design, out.Rounds); values == nil {
			break
		}
		if slices.ContainsFunc(d.limits, func(c criterion) bool { return d.formulas.breaks(c, 0) }) {
			widening *= 3
			continue
		}
		found, err = model.Solution{Design: design, Outage: out}, nil
		// What the slack in the active limits costs the objective.
		loss := values[0] - d.solver.Lagrangian(values)
		if loss < max(mostLoss*widening, out.Error/100) || loss > lastLoss/2 || d.status != sqp.Converged {
			break
		}
		lastLoss = loss
	}
	return found, err
}

// active returns the limits that the descent's design reaches.
func (d *descent) active() (limits []model.Limit) {
	if d.MaxPower != 0 && slices.Contains(d.current.Powers, d.MaxPower) {
		limits = append(limits, model.LimitPower)
	}
	for i, c := range d.limits {
		if d.solver.Point.Values[1+i] > -sqp.Tolerance {
			limits = append(limits, c.limit)
		}
	}
	return limits
}

// unbounded returns an error if the descent has ended on the edge of a
// variable's range, or of the model's rates, where the objective was still improving.
func (d *descent) unbounded(rateAtEdge bool) error {
	const edge = 1 // a flat objective may end a descent this far short of it
	x := d.solver.Point.X
	low := func(i int) bool { return i != fixed && x[i] < d.lower[i]+edge }
	high := func(i int) bool { return i != fixed && x[i] > d.upper[i]-edge }
	growing := func(i int) bool {
		return i != fixed && d.at.X != nil && x[i] > math.Log(longLength) && x[i] > d.at.X[i]+edge/10.0
	}
	cause := func(way, remedy string) error {
		return fmt.Errorf("%w: %s has no optimum, since it keeps improving as %s; %s", model.ErrNoValue, d.Objective, way, remedy)
	}
	floor := d.logTermRate()
	if d.index[0] != fixed && d.current.Rate < floor*(1+sqp.Tolerance) {
		return fmt.Errorf("%w: %s keeps improving as the rate falls to %.2g, where log_term alone decodes and the normal approximation does not hold; "+
			"set rate or min_goodput well above that", model.ErrNoValue, d.Objective, floor)
	}
	for l := range d.Rounds {
		switch {
		case low(d.powerOf(l)) && d.Objective == model.EnergyEfficiency:
			return fmt.Errorf("%w: the energy efficiency has no maximum, since the model decodes without power; set or raise rate or min_goodput, or lower max_outage", model.ErrNoValue)
		case low(d.powerOf(l)) || d.powerOf(l) != fixed && d.Objective == model.LeastConsumedPower && d.solver.Point.Memo[d.Rounds-1] == 1:
			return cause("the powers fall", "set or tighten max_outage or min_goodput")
		case (high(d.lengthOf(l)) || growing(d.lengthOf(l)) || rateAtEdge && d.lengthOf(l) != fixed) && d.MaxLength == 0:
			return cause("the rounds get longer", "set max_length")
		case high(d.powerOf(l)) && d.MaxPower == 0:
			return cause("the powers rise", "set max_power")
		}
	}
	switch {
	case d.costsMoreThanSilence():
		return cause("the powers fall", "set max_outage or min_goodput")
	case low(d.index[0]) && floor < d.leastRate:
		return cause("the rate falls", "set rate or min_goodput")
	case high(d.index[0]) || rateAtEdge:
		return cause("the rate rises", "set rate, max_power or max_length")
	}
	return nil
}

// costsMoreThanSilence reports whether the least consumed power is sought with no
// demand to deliver, and sending nothing would consume less than the design.
func (d *descent) costsMoreThanSilence() bool {
	if d.Objective != model.LeastConsumedPower || d.MaxOutage < 1 || d.MinGoodput != 0 || !d.allPowersFree() {
		return false
	}
	var idle float64
	for l := range d.Rounds {
		if !d.FreeLength(l) {
			idle += d.Radio.CircuitPower * d.current.Length(l)
		}
	}
	return d.Radio.Metrics(d.current, d.solver.Point.Memo).ConsumedPower > idle
}

// warnings returns those about the rounds that the search has dropped or stretched.
func (s *searcher) warnings(d model.Design) (warnings []string) {
	var silent, shrunk, long bool
	for l, power := range d.Powers {
		long = long || s.FreeLength(l) && s.MaxLength == 0 && d.Lengths[l] > longLength
		if s.FreeLength(l) && d.Lengths[l] == leastLength {
			shrunk = true
		} else if s.FreePower(l) && power == 0 {
			silent = true
		}
	}
	switch {
	case silent && s.waitsForIndependence(d):
		warnings = append(warnings, warnLateStart)
	case silent:
		warnings = append(warnings, warnSilent)
	}
	if shrunk {
		warnings = append(warnings, warnShrunk)
	}
	if long {
		warnings = append(warnings, warnLong)
	}
	return warnings
}

// waitsForIndependence reports whether the design starts late only because the
// paper's channel makes its rounds less correlated then.
func (s *searcher) waitsForIndependence(d model.Design) bool {
	channel, paper := s.channel.Correlation.(fading.Paper)
	return paper && channel.Rho > 0 && channel.Rho < 1 && s.equalGains() && s.MaxLongTermPower == 0 &&
		s.FreePower(0) && d.Powers[0] == 0 && len(sent(d)) > 1
}
