package search

import (
	"cmp"
	"math"
	"slices"

	"harqlab/model"
)

// rescue returns a better start than g, in which next to nothing decodes at the
// fixed rate, so that the outage has no slope to follow. A budget that is too thin
// for all rounds may do for a few of them, and a weak round may decode if it is
// long. It returns g if neither helps.
func (s *searcher) rescue(g guess) (guess, error) {
	const stretch, usual = 3, 0.5
	optional := slices.DeleteFunc(sent(g.design), func(l int) bool { return !s.canSilence(l) })
	slices.SortStableFunc(optional, s.byGain) // the weakest and earliest are silenced first
	if s.MaxAveragePower == 0 && s.MaxLongTermPower == 0 {
		optional = nil
	}
	best, lengths := g, g.design.Lengths
	for length := usualLength; length < longLength; length *= stretch {
		for kept := len(optional); ; kept /= 2 {
			d := clone(g.design)
			s.guessLengths(d.Lengths, length)
			if length > usualLength && kept == len(optional) && slices.Equal(d.Lengths, lengths) {
				return best, nil // they can grow no further
			}
			lengths = d.Lengths
			for _, l := range optional[:len(optional)-kept] {
				d.Powers[l] = 0
			}
			s.spendBudget(d)
			tried, err := s.estimated(d)
			if err != nil && !ruledOut(err) {
				return g, err
			}
			if err == nil && tried.odds() < best.odds() {
				best = tried
			}
			if best.odds() < logit(usual) {
				return best, nil
			}
			if kept <= 1 {
				break
			}
		}
	}
	return best, nil
}

// spendBudget gives the rounds of d that are sent and free one power: the highest
// that keeps within the limits even if no round decodes.
func (s *searcher) spendBudget(d model.Design) {
	var total, shared, pinned float64 // two lengths and an energy
	for l, power := range d.Powers {
		total += d.Length(l)
		if !s.FreePower(l) {
			pinned += power * d.Length(l)
		} else if power > 0 {
			shared += d.Length(l)
		}
	}
	unlimited := math.Inf(1)
	energy := withinBudget*min(cmp.Or(s.MaxAveragePower, unlimited), total*cmp.Or(s.MaxLongTermPower, unlimited)) - pinned
	power := min(energy/shared, cmp.Or(s.MaxPower, unlimited))
	for l := range d.Powers {
		if s.FreePower(l) && d.Powers[l] > 0 && power > 0 && finite(power) {
			d.Powers[l] = power
		}
	}
}

// rescued reports whether a start has given up rounds to save its budget.
func (s *searcher) rescued(start guess) bool { return len(sent(start.design)) < len(sent(s.Form())) }

// beyondBudget returns a start whose powers ignore the limits on their mean, if
// there are any. Such powers may decode early enough to keep within them.
func (s *searcher) beyondBudget() []model.Design {
	if s.MaxAveragePower == 0 && s.MaxLongTermPower == 0 || !s.anyFreePower() {
		return nil
	}
	const eachRound, least = 0.05, 1e-100 // outages
	target := max(math.Pow(eachRound, float64(s.Rounds)), least)
	g, err := s.estimated(s.firstDesign(target, false))
	if err == nil {
		g, err = s.fitPowers(g, target, target)
	}
	if err != nil {
		return nil
	}
	return []model.Design{g.design}
}
