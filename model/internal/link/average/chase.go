package average

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"harqlab/model"
)

// Chase returns the outage after each round of chase combining, for a link with
// the given law of thresholds in ln SNR. Combined symbols are one transmission
// at the total SNR, so this is the exact outage averaged over the threshold.
func Chase(ctx context.Context, w Waterfall, c model.Channel, powers []float64) (model.Outage, error) {
	snr := make([]float64, len(powers))
	for i, p := range powers {
		snr[i] = bounded(p * c.Gain(i))
	}
	c.Gains = nil
	total := w.Floor()
	mean := model.Outage{Rounds: slices.Repeat([]float64{total}, len(powers))}
	for _, node := range w.nodes {
		rate := math.Log1p(math.Exp(node.Level)) / math.Ln2
		o, err := model.Exact{}.Outage(ctx, model.CC, c, model.Design{Powers: snr, Rate: rate})
		if err != nil {
			return model.Outage{}, err
		}
		floats.AddScaled(mean.Rounds, node.Weight, o.Rounds)
		total += node.Weight
		if len(o.Warnings) > 0 {
			mean.Warnings = slices.Clone(o.Warnings)
		}
	}
	for i := range mean.Rounds {
		mean.Rounds[i] /= total // so that certain failure is exactly 1
	}
	return mean, nil
}
