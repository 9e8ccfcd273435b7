package search

import (
	"slices"

	"harqlab/model"
)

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
			if d, err = t.placeBetter(next, best); err != nil {
				return best, err
			}
		}
		if inVain++; d.beats(best) {
			best, inVain = d, 0
		}
	}
	return best, nil
}

// placeBetter returns a step of a walk with its rounds in better slots, if it finds
// any. It tries again only while the step is close behind the incumbent.
func (t *task) placeBetter(d, incumbent *descent) (*descent, error) {
	const maxTries, closeBehind = 3, 0.01
	for range maxTries {
		moved, err := t.bestOf(d, slices.Concat(t.placements(d.current, movesInAWalk), t.respacings(d.current)), incumbent)
		if err != nil || moved == nil || !(moved.value() < d.value()) {
			return d, err
		}
		if d = moved; d.value() > incumbent.behind(closeBehind) {
			break
		}
	}
	return d, nil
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
