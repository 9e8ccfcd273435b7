package search

import (
	"math"
	"slices"

	"harqlab/model"
)

// tryRates looks for the rate's other local optima. Where the fading is mild or
// the SNR high, the goodput has a peak for decoding after each number of rounds.
// It scans the rate at the best design's powers, and descends from each peak.
func (t *task) tryRates(best *descent) (*descent, error) {
	if t.Rate != 0 || t.prefersLowRate() && t.objective.limit == "" {
		return best, nil
	}
	below, err := t.scanRates(best, -1)
	if err != nil {
		return best, err
	}
	above, err := t.scanRates(best, +1)
	if err != nil {
		return best, err
	}
	return t.descendAll(slices.Concat(below, above), best)
}

// scanRates returns the designs at which the objective, with a penalty for each
// limit that is broken, has a local minimum as the rate moves down or up.
func (t *task) scanRates(best *descent, direction float64) (peaks []model.Design, err error) {
	// Neighbouring peaks differ by a factor of at least 1 + 1/L, and all lie within
	// a factor of about L of one another (TestRateWithSeveralOptima). The scan also
	// ends where a limit is broken by a factor e^farOutside, or nothing decodes.
	const widest, farOutside, hopeless = 0.1, 3, 0.99
	rounds := float64(t.Rounds)
	stride, span := min(widest, 0.5/rounds), math.Log(2*rounds)
	last, lastScore, improving := best.current, best.value(), false
	for shift := stride; shift < span; shift += stride {
		d := best.current
		if d.Rate *= math.Exp(direction * shift); d.Rate < t.MinGoodput || d.Rate > mostRate {
			break
		}
		outage, err := t.oracle.estimate(d)
		if err != nil {
			return peaks, unlessRuledOut(err)
		}
		values := t.values(d, outage)
		if values == nil || outage[t.Rounds-1] > hopeless || logit(outage[t.Rounds-1]) > logit(t.MaxOutage)+farOutside {
			break
		}
		for i := 1; i < len(values); i++ {
			values[i] = max(values[i], 0)
		}
		score := best.solver.Lagrangian(values)
		if improving && score >= lastScore {
			peaks = append(peaks, last)
		}
		last, lastScore, improving = d, score, score < lastScore
	}
	if improving {
		peaks = append(peaks, last)
	}
	return peaks, nil
}
