package search

import (
	"cmp"
	"slices"

	"harqlab/model"
)

// opensStrongly reports whether the first of these rounds are strongly correlated and combined.
func (s *searcher) opensStrongly(used []int) bool {
	return s.Scheme != model.TypeI && len(used) >= 3 && s.correlation(used[1], used[2]) >= strongCorrelation*strongCorrelation
}

// openings returns other ways to begin, where strongly correlated rounds are
// combined. There an optimum opens with a strong round, and there may be one with
// and one without a weak round before it, and with one round more or fewer after it.
func (s *searcher) openings(d model.Design) (starts []model.Design) {
	const weaker = 7 // the usual ratio of the strong round's SNR to the weak one's
	all, used := s.slots(d)
	if !s.opensStrongly(used) {
		return nil
	}
	core := used
	hasWeak := s.snr(d, used[0]) < s.snr(d, used[1]) && s.snr(d, used[1]) > s.snr(d, used[2])
	if hasWeak {
		core = used[1:]
	}
	middle := min(2, len(core)/2)
	for _, rounds := range [][]int{slices.Concat(core[:middle], core[middle+1:]), core, slices.Concat(core[:middle+1], core[middle:])} {
		for _, weak := range []bool{false, true} {
			if len(rounds) == len(core) && weak == hasWeak {
				continue
			}
			if weak {
				rounds = slices.Concat(rounds[:1], rounds)
			}
			if len(rounds) > len(all) {
				continue
			}
			slots := resized(used, all, len(rounds))
			start := s.placed(d, rounds, slots)
			if weak {
				start.Powers[slots[0]] /= weaker
			}
			starts = append(starts, start)
		}
	}
	return starts
}

// laterOpenings returns the design with each of its first few rounds as the strong
// opening, which takes over from all before it. Where the gains differ, each round
// that has a good one can open an optimum.
func (s *searcher) laterOpenings(d model.Design) (starts []model.Design) {
	_, used := s.slots(d)
	if !s.opensStrongly(used) || s.equalGains() || len(used) < 4 {
		return nil
	}
	start, snr := d, s.snr(d, used[0])
	for k := 1; k <= min(len(used)/2, mostScreened); k++ {
		l := used[k]
		start, snr = s.without(start, used[k-1]), snr+s.snr(d, l)
		start.Powers[l] = s.capped(max(d.Powers[l], snr/2/s.channel.Gain(l)))
		starts = append(starts, start)
	}
	return starts
}

// stretches returns the design with its free lengths far below and far above the
// first, at the same rate over all its rounds. There is an optimum in which the first
// round mostly decodes, and others in which it is only a part of the first attempt.
func (s *searcher) stretches(d model.Design) (starts []model.Design) {
	const short, long = 0.3, 3 // TestLengthsWithSeveralOptima
	if s.Rate != 0 || !slices.Contains(s.Lengths, model.Optimised) {
		return nil
	}
	for _, length := range []float64{short, long} {
		start := clone(d)
		s.guessLengths(start.Lengths, length)
		var before, after float64
		for l, given := range d.Lengths {
			if !isSent(d, l) {
				start.Lengths[l] = given
				continue
			}
			before, after = before+given, after+start.Lengths[l]
		}
		if start.Rate *= after / before; after != before {
			starts = append(starts, start)
		}
	}
	return starts
}

// resized returns n slots: the used ones less the first, or with the latest unused ones.
func resized(used, all []int, n int) []int {
	slots := slices.Clone(used[max(0, len(used)-n):])
	for _, l := range slices.Backward(all) {
		if len(slots) < n && !slices.Contains(used, l) {
			slots = append(slots, l)
		}
	}
	slices.Sort(slots)
	return slots
}

// jolts returns the design with one round much stronger or weaker, where the
// outage falls steeply with the power. There a round either can decode or is of
// little use, and no small step leads from the one to the other.
func (s *searcher) jolts(d model.Design) (starts []model.Design) {
	const factor = 4
	if !s.steep() {
		return nil
	}
	all, used := s.slots(d)
	var strongest float64
	for _, l := range used {
		strongest = max(strongest, s.snr(d, l))
	}
	add := func(start model.Design, l int, power float64) {
		if power = s.capped(power); power != d.Powers[l] && len(starts) < mostScreened {
			start = clone(start)
			start.Powers[l], starts = power, append(starts, start)
		}
	}
	for _, l := range all {
		if isSent(d, l) {
			add(d, l, max(factor*d.Powers[l], usualRatio*strongest/s.channel.Gain(l)))
			add(d, l, d.Powers[l]/factor)
		} else {
			start := s.with(d, l)
			add(start, l, start.Powers[l])
			add(start, l, start.Powers[l]/(factor*factor))
		}
	}
	// A round may pay only once it can decode what the strongest pinned one does,
	// or spare that one at a lower rate.
	var pinned float64
	for l := range d.Powers {
		if !s.FreePower(l) {
			pinned = max(pinned, s.snr(d, l))
		}
	}
	for _, l := range all {
		if power := usualRatio * pinned / s.channel.Gain(l); power > d.Powers[l] {
			add(s.with(d, l), l, power)
		}
		if pinned > 0 && s.Rate == 0 && !isSent(d, l) {
			add(s.moreReliable(s.with(d, l), factor), l, pinned/factor/s.channel.Gain(l))
		}
	}
	return starts
}

// steep reports whether the fading is mild, or a round of Type I sees the very fade
// of the one before it. The latter makes optima of its own only where something
// holds the powers back, or the gains differ.
func (s *searcher) steep() bool {
	const sameFade = 0.995
	plain := s.onlyPowerCosts() && (s.Uniform || s.equalGains())
	return s.mild() || s.Scheme == model.TypeI && s.Rounds > 1 && !plain && s.correlation(0, 1) > sameFade
}

// mild reports whether the power of a fade varies little.
func (s *searcher) mild() bool {
	// The variance of a Rayleigh fade is 1. A higher limit tries jolts on more
	// channels, at two descents a round (TestMildFading).
	const mildVariance = 0.3
	c := s.Channel
	return (1+2*c.RicianK)/((1+c.RicianK)*(1+c.RicianK)*cmp.Or(c.NakagamiM, 1)*float64(max(c.Antennas, 1))) < mildVariance
}
