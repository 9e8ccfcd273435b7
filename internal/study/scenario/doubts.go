package scenario

import (
	"cmp"
	"slices"

	"harqlab/model"
	"harqlab/model/search"
)

const (
	warnOutageMissed  = "the outage achieved is above max_outage"
	warnGoodputMissed = "the goodput achieved is below min_goodput"
	warnFewUses       = "the normal approximation is rough below about 100 channel uses"
	warnFewBits       = "a packet carries fewer than 8 bits, for which the normal approximation does not hold and can even pass the capacity"

	// fewBits is the number of bits, blocklength × rate, below which warnFewBits is given.
	fewBits = 8
	// fewUses is the blocklength below which warnFewUses is given.
	fewUses = 100
	// rounding is the share by which a metric may pass its limit unremarked.
	rounding = 1e-9
)

var missed = map[model.Limit]string{model.LimitOutage: warnOutageMissed, model.LimitGoodput: warnGoodputMissed}

// doubts returns the warnings about a scored design that no outage model gives.
func (s *Scenario) doubts(solution model.Solution) []string {
	warnings := append(s.missedLimits(solution), s.linkDoubts()...)
	if n := s.problem.Blocklength; n > 0 && n < fewUses {
		warnings = append(warnings, warnFewUses)
	}
	if n := s.problem.Blocklength; n > 0 && n*solution.Design.Rate < fewBits {
		warnings = append(warnings, warnFewBits)
	}
	return warnings
}

// missedLimits warns of a design that was given, or chosen under another model,
// and breaks a limit under the score. A simulation must break it by more than
// its interval.
func (s *Scenario) missedLimits(solution model.Solution) (warnings []string) {
	if !s.designGiven() && s.scorer == s.chooser && !s.rescored() && s.standard() == nil {
		return nil // the closed form and the search meet every limit
	}
	p, d, outage := s.problem, solution.Design, solution.Outage.Rounds
	if solution.Outage.Low != nil {
		outage = solution.Outage.Low
	}
	for _, limit := range slices.Sorted(slices.Values(search.Broken(p, d, outage, rounding))) {
		if limit != model.LimitGoodput || s.linkRateWarning() == "" {
			warnings = append(warnings, cmp.Or(missed[limit], "the design breaks "+string(limit)))
		}
	}
	if warning := s.linkRateWarning(); warning != "" {
		warnings = append(warnings, warning)
	}
	return warnings
}
