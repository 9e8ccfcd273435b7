package search

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"harqlab/model"
)

// slots returns the rounds that may be silent, and those of them that are sent.
func (s *searcher) slots(d model.Design) (all, used []int) {
	space := make([]int, 2*s.Rounds)
	all, used = space[:0:s.Rounds], space[s.Rounds:s.Rounds]
	for l := range d.Powers {
		if s.canSilence(l) {
			if all = append(all, l); isSent(d, l) {
				used = append(used, l)
			}
		}
	}
	return all, used
}

// placed returns a design that sends, in each of the slots, the SNR and length of
// the corresponding round of d. Its other slots are silent.
func (s *searcher) placed(d model.Design, rounds, slots []int) model.Design {
	to := clone(d)
	for l := range to.Powers {
		if s.canSilence(l) && isSent(to, l) {
			to = s.without(to, l)
		}
	}
	for k, l := range slots {
		if to.Powers[l] = s.capped(s.snr(d, rounds[k]) / s.channel.Gain(l)); s.FreeLength(l) {
			to.Lengths[l] = d.Lengths[rounds[k]]
		}
	}
	return to
}

// standardPlacement returns the design with its rounds in the last slots where
// that is best, and otherwise with no silence before the first.
func (s *searcher) standardPlacement(d model.Design) model.Design {
	all, used := s.slots(d)
	switch {
	case len(used) == len(all) || len(all) < s.Rounds || !s.equalGains():
		return d
	case s.latestIsBest():
		return s.placed(d, used, all[len(all)-len(used):])
	}
	early := slices.Clone(used)
	for k := range early {
		early[k] -= used[0]
	}
	return s.placed(d, used, early)
}

// placements returns the design with its rounds, in their order, in other slots:
// every choice of slots if there are few, and otherwise the likeliest. Type I gets
// more, among them the given number of moves of one round: its optima differ most
// with the slots, and its estimates are cheap.
func (s *searcher) placements(d model.Design, movesOfTypeI int) (starts []model.Design) {
	all, used := s.slots(d)
	n := len(used)
	if n == 0 || n == len(all) {
		return nil
	}
	if s.latestIsBest() {
		return []model.Design{s.standardPlacement(d)}
	}
	seen := map[string]bool{pattern(d): true}
	add := func(slots []int) {
		slices.Sort(slots)
		if start := s.placed(d, used, slots); !seen[pattern(start)] {
			seen[pattern(start)], starts = true, append(starts, start)
		}
	}
	pick := func(index func(k int) int) {
		slots := make([]int, n)
		for k := range slots {
			slots[k] = all[index(k)]
		}
		add(slots)
	}
	const fewOfTypeI = 126 // covers every placement of up to 9 rounds
	few, most := mostScreened, mostScreened
	if s.Scheme == model.TypeI {
		few, most = fewOfTypeI, movesOfTypeI
	}
	if combin.GeneralizedBinomial(float64(len(all)), float64(n)) < float64(few)+0.5 {
		for _, choice := range combin.Combinations(len(all), n) {
			pick(func(k int) int { return choice[k] })
		}
		return starts
	}

	// In the strongest slots, and evenly spaced from either end.
	add(slices.SortedStableFunc(slices.Values(all), s.byGain)[len(all)-n:])
	last, widest := len(all)-1, float64(len(all)-1)/float64(max(n-1, 1))
	for _, spacing := range []float64{widest, 1, (widest + 1) / 2} {
		offset := func(k int) int { return int(math.Round(float64(k) * spacing)) }
		pick(offset)
		pick(func(k int) int { return last - offset(k) })
	}
	// With one round moved: the greatest rise in gain first, then the shortest way.
	type move struct{ k, to int }
	var moves []move
	for k := range used {
		for _, to := range all {
			if !isSent(d, to) {
				moves = append(moves, move{k, to})
			}
		}
	}
	cost := func(m move) float64 {
		const perSlot = 0.1
		return math.Log(s.channel.Gain(used[m.k])/s.channel.Gain(m.to)) + perSlot*math.Abs(float64(m.to-used[m.k]))
	}
	slices.SortStableFunc(moves, func(a, b move) int { return cmp.Compare(cost(a), cost(b)) })
	for _, m := range moves[:min(len(moves), most)] {
		slots := slices.Clone(used)
		slots[m.k] = m.to
		add(slots)
	}
	return starts
}

// respacings returns the design with one silent slot taken from one pause and given
// to another, so that the rounds between them move by a slot together. On a stationary
// channel the pauses are all that matters. Where rounds are combined, they are too
// few to need this.
func (s *searcher) respacings(d model.Design) (starts []model.Design) {
	all, used := s.slots(d)
	if s.Scheme != model.TypeI || s.latestIsBest() || len(all) <= mostShortlist {
		return nil
	}
	for _, step := range []int{-1, +1} {
		for edge, l := range used {
			// The round at the edge moves into a pause, and others follow it.
			if i := slices.Index(all, l) + step; i < 0 || i == len(all) || isSent(d, all[i]) {
				continue
			}
			slots := slices.Clone(used)
			for k := edge; k >= 0 && k < len(used); k -= step {
				if slots[k] = all[slices.Index(all, used[k])+step]; k != edge {
					starts = append(starts, s.placed(d, used, slots))
				}
			}
		}
	}
	return starts
}
