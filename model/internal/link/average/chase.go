package average

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"harqlab/model"
)

// tolerableError is the relative error of the exact outage that is lost in the noise
// of a calibration, and so needs no warning.
const tolerableError = 1e-3

// Chase returns the outage after each round of chase combining, for a link with
// the given error rate against ln SNR, and rounds of the given mean SNRs. Combined
// symbols are one transmission at the total SNR, so this is the exact outage
// averaged over the SNR at which a block starts to decode.
func Chase(ctx context.Context, w Waterfall, c model.Channel, snr []float64) (Result, error) {
	c.Gains = []float64{1 / float64(max(c.Antennas, 1))} // the SNRs count the gains and the antennas
	total := w.Floor()
	mean := Result{Rounds: slices.Repeat([]float64{total}, len(snr))}
	for _, node := range w.nodes {
		rate := math.Log1p(math.Exp(node.Level)) / math.Ln2
		o, err := model.Exact{}.Outage(ctx, model.CC, c, model.Design{Powers: snr, Rate: rate})
		if err != nil {
			return Result{}, err
		}
		floats.AddScaled(mean.Rounds, node.Weight, o.Rounds)
		total += node.Weight
		if o.Error > tolerableError && len(o.Warnings) > 0 {
			mean.Warnings = slices.Clone(o.Warnings)
		}
	}
	for i := range mean.Rounds {
		mean.Rounds[i] /= total // so that certain failure is exactly 1
	}
	return mean, nil
}
