package search

import (
	"iter"
	"math"
	"slices"

	"harqlab/model"
)

// explore returns the best local optimum that it finds over the patterns of
// silent rounds. The problem is not convex: a round can be worth its power, or
// be best left out, with worse designs in between.
//
// A later round is less correlated with every other, so with equal gains only
// leading rounds are ever best silent, and the pattern is a single number.
func (s *solver) explore() (point, error) {
	best, err := s.descend(s.start(suffix(s.Rounds, s.Rounds)), math.Inf(1))
	if err != nil || s.Uniform {
		return best, err
	}
	if best, err = s.shorten(best); err != nil {
		return best, err
	}
	return s.improve(best)
}

// suffix returns the last n of the rounds.
func suffix(rounds, n int) []int {
	active := make([]int, n)
	for k := range active {
		active[k] = rounds - n + k
	}
	return active
}

// shorten silences one leading round after another, until that has failed to pay
// several times in a row.
func (s *solver) shorten(best point) (point, error) {
	patience := 1
	if s.Scheme == model.TypeI {
		patience = 3
	}
	for pt, misses := best, 0; len(pt.active) > 1 && misses < patience; {
		var err error
		if pt, err = s.descend(pt.without(0), best.merit()); err != nil {
			return giveUp(best, err)
		}
		if misses++; pt.beats(best) {
			best, misses = pt, 0
		}
	}
	return best, nil
}

// improve moves to a better neighbouring pattern for as long as there is one.
func (s *solver) improve(best point) (point, error) {
	const maxMoves = 200
	for range maxMoves {
		moved := false
		for guess := range s.neighbours(&best) {
			pt, err := s.descend(guess, best.merit())
			if err != nil && !hopeless(err) {
				return best, err
			}
			if err == nil && pt.beats(best) {
				best, moved = pt, true
			}
		}
		if !moved {
			return best, nil
		}
	}
	best.converged = false
	return best, nil
}

func (pt point) beats(other point) bool {
	return math.Abs(pt.excess) < 1e-3 && pt.merit() < other.merit()-noise
}

// neighbours yields starts near *best, which may change between them.
func (s *solver) neighbours(best *point) iter.Seq[point] {
	if gains := s.Channel.Gains; len(gains) > 0 && slices.Min(gains) < slices.Max(gains) {
		return s.flipsAndSwaps(best)
	}
	return func(yield func(point) bool) {
		n := len(best.active)
		if n == s.Rounds {
			return
		}
		packed := *best
		packed.active = suffix(s.Rounds, n)
		if !slices.Equal(packed.active, best.active) && !yield(packed) {
			return
		}
		yield(s.revived(packed, s.Rounds-n-1))
	}
}

// flipsAndSwaps yields *best with one round switched, and then with one active
// round exchanged for a silent one.
func (s *solver) flipsAndSwaps(best *point) iter.Seq[point] {
	return func(yield func(point) bool) {
		before := best.merit()
		for round := range s.Rounds {
			k, active := slices.BinarySearch(best.active, round)
			if !active && !yield(s.revived(*best, round)) || active && len(best.active) > 1 && !yield(best.without(k)) {
				return
			}
		}
		for round := 0; round < s.Rounds && best.merit() == before; round++ {
			for k := range best.active {
				if slices.Contains(best.active, round) || best.merit() != before {
					break
				}
				guess := s.revived(*best, round)
				if !yield(guess.without(slices.Index(guess.active, best.active[k]))) {
					return
				}
			}
		}
	}
}

// revived returns the point with a silent round made active, at an SNR between
// those of its neighbours.
func (s *solver) revived(pt point, round int) point {
	snr := func(k int) float64 { return pt.levels[k] + math.Log(s.Channel.Gain(pt.active[k])) }
	k, _ := slices.BinarySearch(pt.active, round)
	var level float64
	switch k {
	case 0:
		level = snr(0) - 0.4
	case len(pt.active):
		level = snr(k-1) + 0.4
	default:
		level = (snr(k-1) + snr(k)) / 2
	}
	return pt.with(round, level-math.Log(s.Channel.Gain(round)))
}

// start returns a first guess for the given active rounds. As in the closed
// form, the gaps between levels double towards the last round, and they widen
// as the target outage falls.
func (s *solver) start(active []int) point {
	n := float64(len(active))
	pt := point{active: slices.Clone(active), odds: min(s.maxOdds, logit(0.5/(1+n))), response: -min(n, 1+math.Sqrt(n))}
	threshold := s.rate(pt) * math.Ln2
	base := math.Log(math.Expm1(min(threshold, 700)))
	switch s.Scheme {
	case model.CC:
		base -= math.Log(n) * 0.7
	case model.IR:
		base = math.Log(math.Expm1(min(threshold/math.Pow(n, 0.7), 700)))
	}
	if s.Uniform {
		pt.levels = []float64{base - math.Log(s.Channel.Gain(0))}
		return pt
	}
	boost := 0.3 + 0.45*(logit(0.5/(1+n))-pt.odds)
	for k, round := range active {
		ramp := boost*math.Ldexp(1, k+1-len(active)) + 0.5*float64(k)/n
		pt.levels = append(pt.levels, base+ramp-math.Log(s.Channel.Gain(round)))
	}
	return pt
}
