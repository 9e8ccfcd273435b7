package model

import (
	"cmp"
	"fmt"
)

// unsolvable is the error for a problem whose form alone shows, under any outage
// model, that no design meets its limits or that none is best.
type unsolvable string

func (e unsolvable) Error() string { return string(e) }
func (unsolvable) Unwrap() error   { return ErrNoValue }

func (p Problem) checkSolvable(form Design) error {
	if p.asInPaper() && (p.Rate != 0 || p.MinGoodput != 0) {
		return nil
	}
	if cause := cmp.Or(p.plainConflict(form), p.plainlyUnbounded()); cause != "" {
		return unsolvable(cause)
	}
	return nil
}

// plainConflict says which limit is broken by what the problem fixes, if any.
func (p Problem) plainConflict(form Design) string {
	var fixedLength float64
	var freeLength bool
	for l, power := range form.Powers {
		if !p.FreePower(l) && p.MaxPower != 0 && power > p.MaxPower {
			return fmt.Sprintf("the power %g of round %d is above max_power %g", power, l+1, p.MaxPower)
		}
		if p.FreeLength(l) {
			freeLength = true
		} else {
			fixedLength += form.Length(l)
		}
	}
	const rounding = 1e-12 // lets lengths of 0.1 and 0.2 meet a limit of 0.3
	switch first := form.Powers[0] * form.Length(0); {
	case p.MaxLength != 0 && fixedLength > p.MaxLength*(1+rounding):
		return fmt.Sprintf("the lengths that are fixed add up to %g, which is above max_length %g", fixedLength, p.MaxLength)
	case p.MaxLength != 0 && freeLength && fixedLength >= p.MaxLength:
		return fmt.Sprintf("the lengths that are fixed add up to %g, so max_length %g leaves nothing for the others", fixedLength, p.MaxLength)
	case p.MaxAveragePower != 0 && !p.FreePower(0) && first > p.MaxAveragePower:
		return fmt.Sprintf("the first round alone radiates %g, which is above max_average_power %g", first, p.MaxAveragePower)
	}
	return ""
}

// plainlyUnbounded says how the objective improves without end, if it plainly does.
func (p Problem) plainlyUnbounded() string {
	// A round whose power and length are both free can spread its energy ever thinner.
	var freePower, fixedPower, freeLength, spreadable bool
	for l := range p.Rounds {
		freePower = freePower || p.FreePower(l)
		fixedPower = fixedPower || !p.FreePower(l) && p.Powers[l] > 0
		freeLength = freeLength || p.FreeLength(l)
		spreadable = spreadable || p.FreeLength(l) && p.FreePower(l) && !p.Uniform
	}
	var (
		ignoresCost  = p.Objective == SpectralEfficiency || p.Objective == LeastOutage
		ignoresRate  = p.Objective == LeastOutage || p.Objective == LeastConsumedPower
		budgeted     = p.MaxAveragePower != 0 || p.MaxLongTermPower != 0
		anyRate      = p.Rate == 0 && p.MinGoodput == 0
		anyLength    = freeLength && p.MaxLength == 0
		patiencePays = p.Blocklength == 0 && (p.Objective == LeastOutage || !ignoresCost && p.Radio.CircuitPower == 0)
	)
	cause := func(way, remedy string) string {
		return fmt.Sprintf("%s has no optimum, since it keeps improving as %s; %s", p.Objective, way, remedy)
	}
	switch {
	case ignoresCost && freePower && p.MaxPower == 0 && !budgeted:
		return cause("the powers rise", "set max_power, max_average_power or max_long_term_power")
	case ignoresRate && anyRate:
		return cause("the rate falls", "set rate or min_goodput")
	case p.Objective == EnergyEfficiency && anyRate && !fixedPower && patiencePays:
		return cause("the rate and the powers fall", "set min_goodput, rate or circuit_power")
	case p.Objective == LeastConsumedPower && !fixedPower && p.MaxOutage == 1 && p.MinGoodput == 0 && p.Radio.CircuitPower == 0:
		return cause("the powers fall", "set max_outage or min_goodput")
	case anyLength && (spreadable && patiencePays || p.Objective == LeastOutage && !budgeted):
		return cause("the rounds get longer", "set max_length")
	}
	return ""
}
