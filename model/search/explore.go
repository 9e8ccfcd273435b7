package search

import (
	"cmp"
	"math"
	"slices"

	"harqlab/model"
	"harqlab/model/internal/sqp"
)

// Each of these finds more optima at the price of more descents
// (TestEveryPatternOfSilence, TestWorkIsBounded).
const (
	// shortlist is how many of a neighbourhood's starts get a descent.
	shortlist = 4
	// patience is how many rounds in a row are dropped in vain before giving up.
	patience = 3
	// A local optimum that is worse than the best by farBehind, in the logarithm
	// of the objective, is taken to have no better neighbour.
	farBehind = 0.1
)

// explore returns the best local optimum that it can reach from a first one, by
// variable neighbourhood descent: it tries each kind of move in turn, until none
// of them pays. The problem is not convex. A round can be worth its power or be
// best left out, with worse designs in between, and the rate can suit decoding
// after one round or after several.
func (t *task) explore(best *descent) (*descent, error) {
	const maxMoves = 500
	moves := []func(*descent) (*descent, error){t.tryRates, t.dropRounds, t.moveRounds, t.addRound, t.reshape}
	for i, inVain := 0, 0; inVain < len(moves) && !best.suffices(); i++ {
		if i == maxMoves {
			best.status = sqp.Stalled
			return best, nil
		}
		other, err := moves[i%len(moves)](best)
		if err != nil {
			return best, err
		}
		if inVain++; other.beats(best) {
			best, inVain = other, 0
		}
	}
	return t.breakTie(best)
}

// dropRounds drops one round after another, each time the one that is missed
// least, and returns the best design on the way.
func (t *task) dropRounds(best *descent) (*descent, error) {
	for d, inVain := best, 0; inVain < patience; {
		fewer, err := t.bestOf(t.screen(d, t.removals(d.current)), best)
		if err != nil || fewer == nil || fewer.value() > best.value()+farBehind {
			return best, err
		}
		moved, err := t.bestOf(t.screen(fewer, t.placements(fewer.current)), best)
		if err != nil {
			return best, err
		}
		if d = fewer; moved != nil && moved.value() < fewer.value() {
			d = moved
		}
		if inVain++; d.beats(best) {
			best, inVain = d, 0
		}
	}
	return best, nil
}

// moveRounds sends the same rounds in other slots.
func (t *task) moveRounds(best *descent) (*descent, error) {
	return t.bestOf(t.screen(best, t.placements(best.current)), best)
}

// addRound sends one more round.
func (t *task) addRound(best *descent) (*descent, error) {
	return t.bestOf(t.screen(best, t.additions(best.current)), best)
}

// reshape changes how the first rounds share their power.
func (t *task) reshape(best *descent) (*descent, error) {
	return t.descendAll(t.openings(best.current), best)
}

// descendAll returns the best of the incumbent and the descents from each start.
func (t *task) descendAll(starts []model.Design, best *descent) (*descent, error) {
	for _, start := range starts {
		d, err := t.descend(start, best.value())
		if err != nil {
			return best, err
		}
		if d.beats(best) {
			best = d
		}
	}
	return best, nil
}

// screen returns the starts whose patterns are new, the most promising first. It
// judges each by one estimate, with the multipliers of the design that it came from.
func (t *task) screen(parent *descent, starts []model.Design) []model.Design {
	starts = slices.DeleteFunc(starts, func(d model.Design) bool { return t.tried[pattern(d)] })
	if len(starts) < 2 {
		return starts
	}
	type candidate struct {
		design model.Design
		score  float64
	}
	var candidates []candidate
	for _, d := range starts {
		// A descent will meet any error again, and report it.
		score := math.Inf(1)
		if outage, err := t.oracle.estimate(d); err == nil {
			if values := t.values(d, outage); values != nil {
				score = parent.solver.Lagrangian(values)
			}
		}
		candidates = append(candidates, candidate{d, score})
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.score, b.score) })
	for i, c := range candidates {
		starts[i] = c.design
	}
	return starts
}

// bestOf descends from the first few starts, and returns the descent that does
// best even if the incumbent does better. It is nil if none meets the limits.
func (t *task) bestOf(starts []model.Design, incumbent *descent) (best *descent, err error) {
	cutoff := incumbent.value()
	for _, start := range starts[:min(len(starts), shortlist)] {
		d, err := t.descend(start, cutoff)
		if err != nil {
			return nil, err
		}
		value := d.value()
		if value < math.Inf(1) && (best == nil || value < best.value()-sqp.Noise) {
			best, cutoff = d, min(cutoff, value)
		}
		if finite(value) && value > incumbent.value()+farBehind {
			break
		}
	}
	return best, nil
}

// breakTie puts the rounds that are sent in their standard slots if that is no
// worse, so that equal designs, as of a single round, always look the same.
func (t *task) breakTie(best *descent) (*descent, error) {
	standard := t.standardPlacement(best.current)
	if pattern(standard) == pattern(best.current) || best.suffices() {
		return best, nil
	}
	d, err := t.descend(standard, best.value()+sqp.Noise)
	if err == nil && d.status == sqp.Converged && d.feasible() && !best.beats(d) {
		return d, nil
	}
	return best, err
}
