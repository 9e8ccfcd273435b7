package search

import (
	"cmp"
	"slices"

	"harqlab/model"
	"harqlab/model/internal/sqp"
)

// Each of these finds more optima at the price of more descents
// (TestEveryPatternOfSilence, TestWorkIsBounded).
const (
	// Of a neighbourhood's starts, shortlistRounds/L get a descent, within limits.
	shortlistRounds, leastShortlist, mostShortlist = 36, 3, 6
	// Unless the last slots are best, Type I has an optimum for nearly every choice of
	// slots. Its descents are cheap, so its shortlist is that many times longer.
	scatteredShortlist = 3
	// Type I screens so many moves of one round: after each step of a walk, and at
	// the best design (TestHardOptimaWithUnequalGains).
	movesInAWalk, movesAtTheBest = 40, 320
	// Among more than manyRounds that are combined, a walk does not move rounds,
	// and after a step in vain tries only the likeliest next one.
	manyRounds = 8
	// A local optimum that is worse than the best by farBehind, in the logarithm
	// of the objective, is taken to have no better neighbour.
	farBehind = 0.1
	// A start that is worse than its parent by startsFarBehind gets no descent.
	startsFarBehind = 2
)

// behind returns the objective that is worse than the descent's by a gap. The
// outage is a high power of a budget, the one that its multiplier gives, so gaps
// in it count for that much less.
func (d *descent) behind(gap float64) float64 {
	if d.objective.name == model.LeastOutage.String() {
		var power float64
		for _, multiplier := range d.solver.Multipliers {
			power += multiplier
		}
		gap *= max(1, power)
	}
	return d.value() + gap
}

// explore returns the best local optimum that it can reach from a first one, by
// variable neighbourhood descent: it tries each kind of move in turn, until none
// of them pays. The problem is not convex. A round can be worth its power or be
// best left out, with worse designs in between, and the rate can suit decoding
// after one round or after several.
func (t *task) explore(best *descent) (*descent, error) {
	const maxMoves = 500
	moves := []func(*descent) (*descent, error){t.scanRate, t.scanPower, t.dropRounds, t.moveRounds, t.addRounds, t.reshape, t.startLater, t.jolt}
	for i, inVain := 0, 0; inVain <= len(moves) && !best.suffices(); i++ {
		if i == maxMoves {
			best.status = sqp.Stalled
			return best, nil
		}
		move := moves[i%len(moves)]
		if inVain == len(moves) {
			move = t.flipRounds // the costliest, once all others have failed
		}
		other, err := move(best)
		if err != nil {
			return best, err
		}
		if inVain++; other.beats(best) {
			best, inVain = other, 0
		}
	}
	return t.breakTie(best)
}

func (t *task) dropRounds(best *descent) (*descent, error) { return t.walk(best, t.removals) }
func (t *task) addRounds(best *descent) (*descent, error)  { return t.walk(best, t.additions) }

// walk drops or adds one round after another, each time the best one in the best
// slots, and returns the best design on the way.
func (t *task) walk(best *descent, neighbours func(model.Design) []model.Design) (*descent, error) {
	for d, inVain := best, 0; inVain < t.patience(); {
		starts, thorough := neighbours(d.current), t.Scheme == model.TypeI || t.Rounds <= manyRounds
		if !thorough && inVain > 0 {
			starts = starts[:min(len(starts), 1)]
		}
		next, err := t.bestOf(d, starts, best)
		if err != nil || next == nil || next.value() > best.behind(farBehind) || pattern(next.current) == pattern(d.current) {
			return best, err
		}
		if d = next; thorough {
			moved, err := t.bestOf(next, t.placements(next.current, movesInAWalk), best)
			if err != nil {
				return best, err
			}
			if moved != nil && moved.value() < next.value() {
				d = moved
			}
		}
		if inVain++; d.beats(best) {
			best, inVain = d, 0
		}
	}
	return best, nil
}

// patience returns how many rounds in a row are dropped or added in vain before a
// walk ends. Without strong correlation, the objective has one peak in the number
// of rounds if that number is all there is to choose, or if many are combined.
func (t *task) patience() int {
	if t.latestIsBest() && t.correlation(0, min(1, t.Rounds-1)) <= strongCorrelation ||
		t.Scheme != model.TypeI && t.Rounds > manyRounds && t.correlation(t.Rounds-2, t.Rounds-1) < strongCorrelation {
		return 1
	}
	return 3
}

// moveRounds sends the same rounds in other slots.
func (t *task) moveRounds(best *descent) (*descent, error) {
	return t.bestOf(best, t.placements(best.current, movesAtTheBest), best)
}

// reshape changes how the first rounds share their power.
func (t *task) reshape(best *descent) (*descent, error) {
	return t.descendAll(t.openings(best.current), best)
}

// startLater gives up several of the first rounds at once.
func (t *task) startLater(best *descent) (*descent, error) {
	return t.bestOf(best, t.laterOpenings(best.current), best)
}

// flipRounds drops or adds each single round, with no screening.
func (t *task) flipRounds(best *descent) (*descent, error) {
	return t.descendAll(t.flips(best.current), best)
}

// jolt changes one round's power by much.
func (t *task) jolt(best *descent) (*descent, error) {
	return t.descendAll(t.jolts(best.current), best)
}

// descendAll returns the best of the incumbent and the descents from each start.
func (t *task) descendAll(starts []model.Design, best *descent) (*descent, error) {
	for _, start := range starts {
		d, err := t.descend(guess{design: start}, best.value())
		if err != nil {
			return best, err
		}
		if d.beats(best) {
			best = d
		}
	}
	return best, nil
}

// screen returns the few most promising of the designs whose patterns are new,
// the best first. It judges each by one estimate, with the multipliers of the
// descent that it came from.
func (t *task) screen(parent *descent, designs []model.Design) ([]guess, error) {
	type candidate struct {
		guess
		score float64
	}
	var candidates []candidate
	for _, d := range designs {
		if t.tried[pattern(d)] {
			continue
		}
		g, err := t.estimated(d)
		if err == nil {
			g, err = t.fitLoneRound(g)
		}
		if ruledOut(err) {
			continue
		} else if err != nil {
			return nil, err
		}
		if values := t.values(g.design, g.outage); values != nil {
			candidates = append(candidates, candidate{g, parent.solver.Lagrangian(values)})
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.score, b.score) })
	var starts []guess
	shortlist := min(max(shortlistRounds/t.Rounds, leastShortlist), mostShortlist)
	if t.Scheme == model.TypeI && !t.latestIsBest() {
		shortlist *= scatteredShortlist
	}
	for _, c := range candidates[:min(len(candidates), shortlist)] {
		if c.score < parent.behind(startsFarBehind) {
			starts = append(starts, c.guess)
		}
	}
	return starts, nil
}

// bestOf descends from the most promising of a parent's neighbours, and returns
// the descent that does best, even if the incumbent does better. It is nil if
// none meets the limits.
func (t *task) bestOf(parent *descent, neighbours []model.Design, incumbent *descent) (best *descent, err error) {
	if len(neighbours) == 0 {
		return nil, nil
	}
	starts, err := t.screen(parent, neighbours)
	cutoff := incumbent.value()
	for _, start := range starts {
		d, err := t.descend(start, cutoff)
		if err != nil {
			return nil, err
		}
		value := d.value()
		if finite(value) && (best == nil || value < best.value()-sqp.Noise) {
			best, cutoff = d, min(cutoff, value)
		}
		if finite(value) && value > incumbent.behind(farBehind) {
			break
		}
	}
	return best, err
}

// breakTie puts the rounds that are sent in their standard slots if that is no
// worse, so that equal designs, as of a single round, always look the same.
func (t *task) breakTie(best *descent) (*descent, error) {
	standard := t.standardPlacement(best.current)
	if pattern(standard) == pattern(best.current) || best.suffices() {
		return best, nil
	}
	d, err := t.descend(guess{design: standard}, best.value()+sqp.Noise)
	if err == nil && d.status == sqp.Converged && d.feasible() && !best.beats(d) {
		return d, nil
	}
	return best, err
}
