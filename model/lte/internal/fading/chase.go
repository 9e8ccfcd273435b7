package fading

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"harqlab/model"
)

// Chase returns the outage after each round of chase combining, for a link with
// the given law of thresholds in ln SNR. Combined symbols are one transmission
// at the total SNR, so this is the exact outage averaged over the threshold.
func Chase(ctx context.Context, w Waterfall, c model.Channel, powers []float64) (model.Outage, error) {
	total := model.Outage{Rounds: make([]float64, len(powers))}
	floats.AddConst(w.Floor(), total.Rounds)
	for _, node := range w.nodes {
		rate := math.Log1p(math.Exp(node.Level)) / math.Ln2
		o, err := model.Exact{}.Outage(ctx, model.CC, c, model.Design{Powers: powers, Rate: rate})
		if err != nil {
			return model.Outage{}, err
		}
		floats.AddScaled(total.Rounds, node.Weight, o.Rounds)
		if len(o.Warnings) > 0 {
			total.Warnings = o.Warnings
		}
	}
	for i, p := range total.Rounds {
		total.Rounds[i] = min(p, 1) // the weights add up to 1 only within rounding
	}
	return total, nil
}
