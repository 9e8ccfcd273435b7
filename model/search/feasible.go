package search

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"harqlab/model"
)

var errNoDesign = fmt.Errorf("%w: the search found no powers that meet the constraints", model.ErrNoValue)

// findFeasible returns a design that meets every limit. It meets one after
// another, by optimising each limit's metric within the limits before it. If the
// best value falls short, that is the conflict that the error reports.
func (s *searcher) findFeasible() (guess, error) {
	const inside = -1e-3 // how far inside a limit is far enough to go on
	d, err := s.start(true)
	if err != nil {
		return d, err
	}
	for i, limit := range s.formulas.limits {
		t := s.newTask(limit, s.formulas.limits[:i], inside)
		best, err := t.descend(d, math.Inf(1))
		if err == nil && best.feasible() && !best.suffices() {
			// A strong late round may fit in a budget only if packets are decoded early.
			best, err = t.descendAll(append(s.beyondBudget(), s.moreReliable(d.design, 10), s.moreReliable(d.design, 1e3)), best)
		}
		if err == nil && best.feasible() {
			best, err = t.explore(best)
		}
		switch {
		case err != nil:
			return d, err
		case !best.started():
			return d, s.neverDecodes()
		case !best.feasible():
			return d, errNoDesign
		case best.value() > 0:
			return best.guess(), t.conflict(best)
		}
		d = best.guess()
	}
	return d, nil
}

// moreReliable returns the design with a free rate lowered by a factor, or else
// with the free powers raised by it.
func (s *searcher) moreReliable(d model.Design, factor float64) model.Design {
	if s.Rate != 0 {
		return s.amplified(d, func(int) float64 { return factor })
	}
	d = clone(d)
	d.Rate = max(d.Rate/factor, s.logTermRate())
	return d
}

// conflict returns the error for a limit whose best value falls short.
func (t *task) conflict(best *descent) error {
	out, err := t.oracle.outage(best.current)
	if err != nil {
		return err
	}
	limit, extreme, scope := t.objective, "lowest", "of this problem"
	if limit.better > 0 {
		extreme = "highest"
	}
	if active := best.active(); len(active) > 0 {
		scope = "within " + list(active)
	} else if !t.anyFreePower() {
		scope = "at these powers"
	}
	t.formulas.load(best.current, out.Rounds)
	return fmt.Errorf("%w: %s %g cannot be met: the %s %s %s is %s", model.ErrNoValue, limit.limit, limit.bound,
		extreme, limit.name, scope, distinct(t.formulas.tape.Value(limit.metric), limit.bound))
}

// neverDecodes returns the error for a problem whose outage stays at 1.
func (s *searcher) neverDecodes() error {
	var limits []model.Limit
	for _, limit := range []struct {
		name  model.Limit
		bound float64
	}{{model.LimitPower, s.MaxPower}, {model.LimitAveragePower, s.MaxAveragePower}, {model.LimitLongTermPower, s.MaxLongTermPower}, {model.LimitLength, s.MaxLength}} {
		if limit.bound != 0 {
			limits = append(limits, limit.name)
		}
	}
	var unmet string
	if s.MaxOutage < 1 {
		unmet = fmt.Sprintf("%s %g cannot be met: ", model.LimitOutage, s.MaxOutage)
	} else if s.MinGoodput != 0 {
		unmet = fmt.Sprintf("%s %g cannot be met: ", model.LimitGoodput, s.MinGoodput)
	}
	switch {
	case !s.anyFreePower() && s.MaxLength == 0:
		return fmt.Errorf("%w: %sno packet is decoded at these powers", model.ErrNoValue, unmet)
	case limits != nil:
		return fmt.Errorf("%w: %sthe search found no design within %s that decodes any packet", model.ErrNoValue, unmet, list(limits))
	}
	return errNoDesign
}

// list joins names as a sentence does.
func list(limits []model.Limit) string {
	names := make([]string, len(limits))
	for i, limit := range limits {
		names[i] = string(limit)
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return names[0]
}

// distinct formats x with three digits, or as many as tell it from the bound.
func distinct(x, bound float64) string {
	digits := 3
	for digits < 17 && strconv.FormatFloat(x, 'g', digits, 64) == strconv.FormatFloat(bound, 'g', digits, 64) {
		digits++
	}
	return strconv.FormatFloat(x, 'g', digits, 64)
}
