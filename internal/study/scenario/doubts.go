package scenario

import (
	"cmp"
	"slices"

	"harqlab/model"
)

const (
	warnOutageMissed  = "the outage achieved is above max_outage"
	warnGoodputMissed = "the goodput achieved is below min_goodput"
	warnFewUses       = "the normal approximation is rough below about 100 channel uses"

	// fewUses is the blocklength below which warnFewUses is given.
	fewUses = 100
	// rounding is the share by which a metric may pass its limit unremarked.
	rounding = 1e-9
)

// doubts returns the warnings about a scored design that no outage model gives.
func (s *Scenario) doubts(solution model.Solution) []string {
	warnings := append(s.missedLimits(solution), s.linkDoubts()...)
	if n := s.problem.Blocklength; n > 0 && n < fewUses {
		warnings = append(warnings, warnFewUses)
	}
	return warnings
}

// missedLimits warns of a design that was given, or chosen under another model,
// and breaks a limit under the score. A simulation must break it by more than
// its interval.
func (s *Scenario) missedLimits(solution model.Solution) (warnings []string) {
	p, d, outage := s.problem, solution.Design, solution.Outage.Rounds
	if solution.Outage.Low != nil {
		outage = solution.Outage.Low
	}
	m := p.Radio.Metrics(d, outage)
	var length float64
	for l := range d.Powers {
		length += d.Length(l)
	}
	above := func(x, limit float64) bool { return limit > 0 && x > limit*(1+rounding) }
	for _, limit := range []struct {
		missed  bool
		warning string
	}{
		{p.MaxOutage < 1 && above(outage[p.Rounds-1], p.MaxOutage), warnOutageMissed},
		{p.MinGoodput > 0 && m.Goodput < p.MinGoodput*(1-rounding) || s.linkRateWarning() != "", cmp.Or(s.linkRateWarning(), warnGoodputMissed)},
		{above(slices.Max(d.Powers), p.MaxPower), "a round's power is above max_power"},
		{above(m.AveragePower, p.MaxAveragePower), "the average power is above max_average_power"},
		{above(m.LongTermPower, p.MaxLongTermPower), "the long-term power is above max_long_term_power"},
		{above(length, p.MaxLength), "the sum of the lengths is above max_length"},
	} {
		if limit.missed {
			warnings = append(warnings, limit.warning)
		}
	}
	return warnings
}
