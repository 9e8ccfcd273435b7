package search

import (
	"math"
	"slices"

	"harqlab/model"
)

// scanGrid returns the step and the reach of a scan, in the logarithm of the rate.
//
// Where the fading is mild or the SNR high, the objective has a peak for decoding
// after each number of rounds. The rate moves a design from one to the next, and
// so do the powers. Neighbouring peaks differ in the rate by a factor of at least
// 1 + 1/L, and all lie within a factor of about L (TestRateWithSeveralOptima),
// times the ratio of the gains where the powers cannot make up for it.
func (t *task) scanGrid() (stride, span float64) {
	const widest, mostRatio = 0.1, 1e3
	rounds, ratio := float64(t.Rounds), 1.0
	if gains := t.Channel.Gains; len(gains) > 0 && (t.Uniform || !t.allPowersFree()) {
		ratio = min(slices.Max(gains)/slices.Min(gains), mostRatio)
	}
	return min(widest, 0.5/rounds), math.Log(2 * rounds * ratio)
}

// scanRate descends from each other peak along the rate, at the best design's powers.
func (t *task) scanRate(best *descent) (*descent, error) {
	if t.Rate != 0 || t.prefersLowRate() && t.objective.limit == "" {
		return best, nil
	}
	return t.scan(best, func(shift float64) (model.Design, bool) {
		d := best.current
		d.Rate *= math.Exp(shift)
		return d, d.Rate >= t.MinGoodput && d.Rate <= mostRate
	})
}

// scanPower does the same along a factor on all free powers, where the fading is mild.
func (t *task) scanPower(best *descent) (*descent, error) {
	if !t.steep() || !t.anyFreePower() {
		return best, nil
	}
	// Under IR the power that a round needs is exponential in its share of the rate.
	speed := 1.0
	if t.Scheme == model.IR {
		speed = max(1, best.current.Rate*math.Ln2/2)
	}
	return t.scan(best, func(shift float64) (model.Design, bool) {
		return t.amplified(best.current, func(int) float64 { return math.Exp(speed * shift) }), true
	})
}

// line gives the design at a shift from the best one, and whether there is any.
type line func(shift float64) (model.Design, bool)

func (t *task) scan(best *descent, along line) (*descent, error) {
	var starts []model.Design
	for _, direction := range []float64{-1, +1} {
		peaks, err := t.peaks(best, along, direction)
		if err != nil {
			return best, err
		}
		starts = append(starts, peaks...)
	}
	return t.descendAll(starts, best)
}

// peaks returns the designs at which the objective, with a penalty for each limit
// that is broken, has a local optimum in one direction along a line.
func (t *task) peaks(best *descent, along line, direction float64) (peaks []model.Design, err error) {
	// The scan ends where the odds of an outage pass their limit by a factor of
	// e^farOutside, or next to nothing decodes.
	const farOutside, hopeless = 3, 0.99
	stride, span := t.scanGrid()
	last, lastScore, improving := best.current, best.value(), false
	for shift := stride; shift < span; shift += stride {
		d, ok := along(direction * shift)
		if !ok {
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
