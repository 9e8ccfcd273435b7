package search

import (
	"cmp"
	"slices"

	"harqlab/model"
	"harqlab/model/internal/sqp"
)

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
