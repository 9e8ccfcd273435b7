package search

import (
	"harqlab/model"
	"harqlab/model/internal/inorder"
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
		gap *= max(1, inorder.Sum(d.solver.Multipliers))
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
	moves := []func(*descent) (*descent, error){
		t.scanRate, t.scanPower, t.dropRounds, t.moveRounds, t.respace, t.addRounds, t.reshape, t.startLater, t.jolt, t.stretch,
	}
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

// moveRounds sends the same rounds in other slots.
func (t *task) moveRounds(best *descent) (*descent, error) {
	return t.bestOf(best, t.placements(best.current, movesAtTheBest), best)
}

// respace moves several rounds together.
func (t *task) respace(best *descent) (*descent, error) {
	return t.bestOf(best, t.respacings(best.current), best)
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

// stretch makes all retransmissions short, or long.
func (t *task) stretch(best *descent) (*descent, error) {
	return t.descendAll(t.stretches(best.current), best)
}

// jolt changes one round's power by much.
func (t *task) jolt(best *descent) (*descent, error) {
	return t.descendAll(t.jolts(best.current), best)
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
