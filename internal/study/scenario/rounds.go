package scenario

import (
	"cmp"
	"fmt"
	"slices"

	"harqlab/internal/study/param"
	"harqlab/model"
)

// resolveRounds takes the number of rounds from the powers, unless it is given.
func (s *Scenario) resolveRounds() *Conflict {
	v := &s.Settings
	if !v[param.Rounds].Given() {
		listed := max(len(v[param.Powers].Numbers), len(v[param.SNR].Numbers))
		if listed == 0 {
			return conflict("rounds is required unless the powers are given", param.Rounds, param.Powers, param.SNR)
		}
		v[param.Rounds] = param.Number(float64(listed))
	}
	s.problem.Rounds = int(s.number(param.Rounds))
	return nil
}

// checkPerRound refuses a list that does not fit the number of rounds.
func (s *Scenario) checkPerRound(id param.ID) *Conflict {
	n, rounds := len(s.Settings[id].Numbers), s.problem.Rounds
	if n > 1 && rounds > 0 && n != rounds {
		return conflict(fmt.Sprintf("%s has %d numbers, but rounds is %d; give one number, or one for each round", id, n, rounds), id, param.Rounds)
	}
	for k := range s.Settings.Keys(id) {
		if k.Round > rounds && rounds > 0 {
			return conflict(fmt.Sprintf("%s is given, but rounds is %d", k, rounds), id, param.Rounds)
		}
	}
	return nil
}

// entry returns one round of a list, or [param.Optimised] if it has no number.
func (s *Scenario) entry(k param.Key) float64 {
	if v := s.Settings.Get(k); v.Numbers != nil {
		return v.Numbers[0]
	}
	return param.Optimised
}

// settle replaces a list that has single rounds by one with every round, and
// returns it for package model.
func (s *Scenario) settle(id param.ID, entries []float64) []float64 {
	if !s.Settings[id].Equal(s.Settings.Get(param.Key{ID: id})) {
		s.Settings[id] = param.Value{Numbers: slices.Clone(entries)}
	}
	for l, x := range entries {
		if x == param.Optimised {
			entries[l] = model.Optimised
		}
	}
	return entries
}

// resolvePowers gathers the powers that are given, in either unit.
func (s *Scenario) resolvePowers() *Conflict {
	v := &s.Settings
	if !v[param.Powers].Given() && !v[param.SNR].Given() {
		return nil
	}
	if v[param.Powers].Numbers != nil && v[param.SNR].Numbers != nil {
		return conflict("give powers or snr_db, not both", param.SNR, param.Powers)
	}
	if c := cmp.Or(s.checkPerRound(param.Powers), s.checkPerRound(param.SNR)); c != nil || s.problem.Rounds == 0 {
		s.problem.Powers = []float64{1} // so that nothing else is reported as missing
		return c
	}
	powers, decibels := make([]float64, s.problem.Rounds), make([]float64, s.problem.Rounds)
	for l := range powers {
		linear, logarithmic := param.Key{ID: param.Powers, Round: l + 1}, param.Key{ID: param.SNR, Round: l + 1}
		powers[l], decibels[l] = s.entry(linear), s.entry(logarithmic)
		if s.Settings.Has(logarithmic) || (decibels[l] != param.Optimised && !s.Settings.Has(linear)) {
			if powers[l] = decibels[l]; decibels[l] != param.Optimised {
				powers[l] = s.Noise() * fromDecibels(decibels[l])
			}
		}
	}
	id := param.Powers
	switch {
	case slices.Min(powers) == param.Optimised:
		s.drop(param.Powers, param.SNR)
		return nil
	case !v[param.Powers].Given():
		id = param.SNR
		s.settle(id, decibels)
	case v[param.SNR].Given(): // the two units are mixed
		v[param.Powers], v[param.SNR] = param.Value{Numbers: slices.Clone(powers)}, param.Value{}
	}
	s.problem.Powers = s.settle(param.Powers, powers)
	return s.checkPowers(id)
}

func (s *Scenario) checkPowers(id param.ID) *Conflict {
	given := slices.DeleteFunc(slices.Clone(s.problem.Powers), func(p float64) bool { return p == model.Optimised })
	switch high := slices.Max(given); {
	case high == 0 && len(given) == s.problem.Rounds:
		return conflict("powers: at least one round needs a power above 0", id)
	case s.problem.Uniform && slices.Min(given) != high:
		return conflict("allocation is uniform, but the given powers differ", id, param.Allocation)
	}
	return nil
}

// resolveLengths gives each round its length. The first is the unit of the others.
func (s *Scenario) resolveLengths() *Conflict {
	const id = param.Lengths
	if c := s.checkPerRound(id); c != nil || !s.Uses(id) || s.problem.Rounds == 0 {
		return c
	}
	lengths := make([]float64, s.problem.Rounds)
	for l := range lengths {
		lengths[l] = s.entry(param.Key{ID: id, Round: l + 1})
	}
	named := len(s.Settings[id].Numbers) > 1 || s.Settings.Has(param.Key{ID: id, Round: 1})
	if named && lengths[0] != 1 {
		return conflict("lengths are relative to the first round, whose own length must be 1", id)
	}
	lengths[0] = 1
	switch {
	case slices.Min(lengths) == 1 && slices.Max(lengths) == 1:
		s.Settings[id] = param.Number(1)
	case s.problem.Scheme != model.IR && s.problem.Scheme != 0:
		return conflict("lengths other than 1 have a meaning only for scheme ir; the other schemes repeat the first round", id, param.Scheme)
	default:
		s.problem.Lengths = s.settle(id, lengths)
	}
	return nil
}
