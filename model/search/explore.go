package search

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"harqlab/model"
)

// explore returns the best local optimum that it finds over the patterns of
// silent rounds. The problem is not convex: a round can be worth its power, or
// be best left out, with worse designs in between.
//
// A later round is less correlated with every other, so with equal gains only
// leading rounds are ever best silent, and the pattern is a single number.
func (s *solver) explore() (point, error) {
	best, err := s.optimum(suffix(s.Rounds, s.Rounds))
	if err != nil || s.Uniform {
		return best, err
	}
	if best, err = s.shorten(best); err != nil {
		return best, err
	}
	if best, err = s.improve(best); err != nil {
		return best, err
	}
	other := best
	switch n := len(best.active); {
	case !s.unequalGains() && best.active[0] != s.Rounds-n:
		// Of patterns that tie, as for a single active round, always give the same.
		other, err = s.descend(s.inLastRounds(best, s.snrs(best)), math.Inf(1))
	case s.unequalGains() && s.Scheme == model.TypeI:
		other, err = s.fromStrongest()
	}
	if err == nil && (other.beats(best) || other.converged && !best.beats(other)) {
		return other, nil
	}
	return giveUp(best, err)
}

// fromStrongest grows a pattern from the round with the highest gain alone.
func (s *solver) fromStrongest() (point, error) {
	pt, err := s.optimum([]int{floats.MaxIdx(s.Channel.Gains)})
	if err != nil {
		return pt, err
	}
	return s.improve(pt)
}

// optimum returns a local optimum with no other rounds active than those given.
func (s *solver) optimum(active []int) (pt point, err error) {
	// The second outage is for a model with a floor above the usual optimum.
	for _, outage := range []float64{0.5 / float64(1+len(active)), 0.99} {
		if pt, err = s.start(active, outage); err == nil {
			pt, err = s.descend(pt, math.Inf(1))
		}
		if !hopeless(err) {
			break
		}
	}
	return pt, err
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
	if s.Scheme == model.TypeI || s.unequalGains() {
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
