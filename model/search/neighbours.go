package search

import (
	"iter"
	"math"
	"slices"

	"harqlab/model"
)

// neighbours yields starts near *best, which may change between them.
func (s *solver) neighbours(best *point) iter.Seq[point] {
	return func(yield func(point) bool) {
		for _, guess := range s.reshaped(*best) {
			if !yield(guess) {
				return
			}
		}
		if s.unequalGains() && s.flips(best, yield) {
			s.swaps(best, yield)
		}
	}
}

// reshaped returns starts with about the SNRs of pt, in the last rounds, for one
// round more or fewer. Where strongly correlated rounds are combined, an optimum
// opens with a strong round, and there may be one with and one without a weak
// round before that.
func (s *solver) reshaped(pt point) (guesses []point) {
	const weaker = 2 // the level of a weak opening, below that of the strong round
	core := s.snrs(pt)
	n, packed := len(core), pt.active[0] == s.Rounds-len(core)
	add := func(snrs []float64) {
		if len(snrs) <= s.Rounds {
			guesses = append(guesses, s.inLastRounds(pt, snrs))
		}
	}
	if !packed {
		add(core)
	}
	if s.Scheme == model.TypeI || n < 3 || s.Channel.Correlation(pt.active[1]) < 0.6 {
		add(slices.Concat([]float64{core[0] - 0.4}, core))
		return guesses
	}
	weak := core[0] < core[1] && core[1] > core[2]
	if weak {
		core = core[1:]
	}
	middle := min(2, len(core)/2)
	shorter, longer := slices.Concat(core[:middle], core[middle+1:]), slices.Concat(core[:middle+1], core[middle:])
	for _, snrs := range [][]float64{shorter, core, longer} {
		if len(snrs) != len(core) || weak {
			add(snrs)
		}
		if len(snrs) != len(core) || !weak {
			add(slices.Concat([]float64{snrs[0] - weaker}, snrs))
		}
	}
	return guesses
}

// snrs returns ln(P·σ²) for the active rounds.
func (s *solver) snrs(pt point) []float64 {
	snrs := slices.Clone(pt.levels)
	for k, round := range pt.active {
		snrs[k] += math.Log(s.Channel.Gain(round))
	}
	return snrs
}

// inLastRounds returns pt with the given ln(P·σ²) in its last rounds, and the
// others silent.
func (s *solver) inLastRounds(pt point, snrs []float64) point {
	pt.active, pt.levels, pt.direction = suffix(s.Rounds, len(snrs)), slices.Clone(snrs), nil
	for k, round := range pt.active {
		pt.levels[k] -= math.Log(s.Channel.Gain(round))
	}
	return pt
}

// flips yields *best with one round switched on or off.
func (s *solver) flips(best *point, yield func(point) bool) bool {
	for round := range s.Rounds {
		k, active := slices.BinarySearch(best.active, round)
		if !active && !yield(s.revived(*best, round)) || active && len(best.active) > 1 && !yield(best.without(k)) {
			return false
		}
	}
	return true
}

// swaps yields *best with a silent round in place of an active one: any for
// Type I, else the one just before or after it.
func (s *solver) swaps(best *point, yield func(point) bool) {
	for round := range s.Rounds {
		for other := 0; other <= len(best.active); other++ {
			k, active := slices.BinarySearch(best.active, round)
			if active || other == k || s.Scheme != model.TypeI && other != k-1 && other != k+1 {
				continue
			}
			if !yield(s.revived(*best, round).without(other)) {
				return
			}
		}
	}
}

func (s *solver) unequalGains() bool {
	gains := s.Channel.Gains
	return len(gains) > 0 && slices.Min(gains) < slices.Max(gains)
}

// revived returns the point with a silent round made active, at an SNR between
// those of its neighbours.
func (s *solver) revived(pt point, round int) point {
	snrs := s.snrs(pt)
	k, _ := slices.BinarySearch(pt.active, round)
	var level float64
	switch k {
	case 0:
		level = snrs[0] - 0.4
	case len(pt.active):
		level = snrs[k-1] + 0.4
	default:
		level = (snrs[k-1] + snrs[k]) / 2
	}
	return pt.with(round, level-math.Log(s.Channel.Gain(round)))
}
