package link

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strings"

	"harqlab/model"
	"harqlab/model/internal/link/boundary"
	"harqlab/model/internal/link/chain"
	"harqlab/model/internal/link/waterfall"
)

// revision changes whenever a stored calibration would no longer be right.
const revision = 5

// CalibrationKey returns a text that is equal for two sets of arguments exactly
// when [Calibrate], given the same seed, returns the same model for them.
func CalibrationKey(c Config, s model.Scheme, rounds int) string {
	key := fmt.Sprintf("%s/%d tbs=%d modulation=%d coded_bits=%d iterations=%d",
		strings.ToLower(c.Standard.Name), revision, c.TBS, c.Qm, c.CodedBits, c.Iterations)
	if c.Standard.Variant != "" {
		key += " " + c.Standard.Variant
	}
	if s == model.IR {
		key += fmt.Sprint(" rv=", c.versions(s, min(rounds, MaxRounds+1)))
	}
	return key
}

// Calibrate runs the link for a few seconds, and returns its outage model. For
// IR the model serves up to the given number of rounds. For Type I or CC it
// serves both of these schemes, up to [MaxRounds].
func Calibrate(ctx context.Context, c Config, s model.Scheme, rounds int, seed uint64) (*Model, error) {
	ch, err := c.newChain(s, rounds)
	if err != nil {
		return nil, err
	}
	cal := calibration{traits: c.traits(ch), Rate: c.Rate(), IR: s == model.IR}
	if cal.IR {
		cal.Fit, err = learnBoundary(ctx, ch, c.Standard.Explore, seed)
	} else {
		cal.Waterfall, err = measureWaterfall(ctx, ch, c.Rate(), seed)
	}
	if err != nil {
		return nil, err
	}
	return newModel(cal), nil
}

// measureWaterfall returns the error rate of one round against ln SNR.
func measureWaterfall(ctx context.Context, ch *chain.Chain, rate float64, seed uint64) (waterfall.Curve, error) {
	rng, trials := newRand(seed), waterfallBudget.trials(ch)
	lowest := math.Log(shannonSNR(rate) / 100) // no block gets through 20 dB below Shannon's limit
	return waterfall.Measure(lowest, math.Log(chain.Noiseless), trials, func(levels []float64) ([]int, error) {
		errors := make([]int, len(levels))
		for i, level := range levels {
			snr := []float64{math.Exp(level)}
			failures, err := ch.Run(ctx, chain.Trials{Count: trials, SNR: func(int) []float64 { return snr }, Seed: rng.Uint64()})
			if err != nil {
				return nil, err
			}
			errors[i] = failures.Count()
		}
		return errors, nil
	})
}

// shannonSNR returns 2^rate − 1, at which an ideal code decodes one round.
func shannonSNR(rate float64) float64 { return math.Expm1(rate * math.Ln2) }

// constellations holds, by bits in a symbol, rough fits to the mutual
// information of bit-interleaved modulation. They only choose the coordinates in
// which the boundary is learned: a poor one raises the residual of the fit.
var constellations = map[int]boundary.Constellation{
	2: {Half: 1.2, Knee: 2.8},
	4: {Half: 3.5, Knee: 16},
	6: {Half: 8.5, Knee: 70},
}

// fineConstellations takes their place for [Standard.Explore], whose arms need the
// information of weak rounds too. Both are least-squares fits to the mutual
// information under Gray mapping, from −15 to 30 dB, and lie within 2% of it.
var fineConstellations = map[int]boundary.Constellation{
	6: {Half: 11.9, Knee: 70, Lift: 1.22, LiftEnd: 3.2},
	8: {Half: 34.5, Knee: 329, Lift: 3.7, LiftEnd: 4.2},
}

func learnBoundary(ctx context.Context, ch *chain.Chain, explore bool, seed uint64) (boundary.Fit, error) {
	const crcBits = 24 // near enough for a first guess
	rng := newRand(seed)
	plan := boundary.Plan{
		Versions:      ch.RV,
		Constellation: constellations[ch.Qm],
		CodeRate:      float64(ch.TBS+crcBits) / float64(ch.CodedBits),
		Trials:        boundaryBudget.trials(ch),
		Explore:       explore,
	}
	if explore {
		plan.Constellation, plan.Trials = cmp.Or(fineConstellations[ch.Qm], plan.Constellation), exploringBudget.trials(ch)
	}
	return boundary.Learn(ctx, plan, ch.Sender(ctx, true, rng), rng)
}
