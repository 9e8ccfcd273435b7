package lte

import (
	"context"
	"fmt"
	"math"

	"harqlab/model"
	"harqlab/model/lte/internal/boundary"
	"harqlab/model/lte/internal/link"
	"harqlab/model/lte/internal/waterfall"
)

// revision changes whenever the link, the calibration or its encoding does.
const revision = 5

// CalibrationKey returns a text that is equal for two sets of arguments exactly
// when [Calibrate], given the same seed, returns the same model for them. Type I
// and CC share one calibration, whatever the rounds and c.RV. The key changes
// with the method of calibration, so it can name an entry in a cache.
func CalibrationKey(c Config, s model.Scheme, rounds int) string {
	key := fmt.Sprintf("lte/%d tbs=%d modulation=%d coded_bits=%d iterations=%d",
		revision, c.TBS, c.Modulation, c.CodedBits, c.Iterations)
	if s == model.IR {
		key += fmt.Sprint(" rv=", c.versions(s, min(rounds, MaxRounds+1)))
	}
	return key
}

// Calibrate runs the link for a few seconds, and returns its outage model. For
// IR the model serves up to the given number of rounds, at most 16. For Type I
// or CC it serves both of these schemes, up to 16 rounds.
func Calibrate(ctx context.Context, c Config, s model.Scheme, rounds int, seed uint64) (*Model, error) {
	l, err := c.newLink(s, rounds)
	if err != nil {
		return nil, err
	}
	cal := calibration{Rate: c.Rate(), IR: s == model.IR}
	if cal.IR {
		cal.Fit, err = c.learnBoundary(ctx, l, seed)
	} else {
		cal.Waterfall, err = c.measureWaterfall(ctx, l, seed)
	}
	if err != nil {
		return nil, err
	}
	return newModel(cal), nil
}

// measureWaterfall returns the error rate of one round against ln SNR.
func (c Config) measureWaterfall(ctx context.Context, l *link.Link, seed uint64) (waterfall.Curve, error) {
	rng, trials := newRand(seed), c.affordable(320, 128, 16384)
	// No block gets through 20 dB below Shannon's limit, and 60 dB is no noise.
	lowest, highest := math.Log(math.Expm1(c.Rate()*math.Ln2)/100), math.Log(1e6)
	return waterfall.Measure(lowest, highest, trials, func(levels []float64) ([]int, error) {
		errors := make([]int, len(levels))
		for i, level := range levels {
			snr := []float64{math.Exp(level)}
			failures, err := l.Run(ctx, link.Trials{Count: trials, SNR: func(int) []float64 { return snr }, Seed: rng.Uint64()})
			if err != nil {
				return nil, err
			}
			errors[i] = failures.Count()
		}
		return errors, nil
	})
}

// constellations holds rough fits to the mutual information of bit-interleaved
// modulation. They only choose the coordinates in which the boundary is learned.
var constellations = map[Modulation]boundary.Constellation{
	QPSK:  {Half: 1.2, Knee: 2.8},
	QAM16: {Half: 3.5, Knee: 16},
	QAM64: {Half: 8.5, Knee: 70},
}

func (c Config) learnBoundary(ctx context.Context, l *link.Link, seed uint64) (boundary.Fit, error) {
	rng := newRand(seed)
	plan := boundary.Plan{
		Versions:      l.RV,
		Constellation: constellations[c.Modulation],
		CodeRate:      float64(c.TBS+24) / float64(c.CodedBits),
		Trials:        c.affordable(16384, 8192, 65536),
	}
	return boundary.Learn(ctx, plan, sender(ctx, l, true, rng), rng)
}
