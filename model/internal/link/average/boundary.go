package average

import (
	"context"
	"math"

	"harqlab/model/internal/fading"
)

// A Boundary separates the SNRs at which a link fails from those at which it decodes.
type Boundary interface {
	// Crossing returns the factor, perhaps +Inf, that takes the SNRs of the
	// first rounds to the boundary. At the factor times exp(level·spread), the
	// error rate is that of the waterfall at the level.
	Crossing(snr []float64) (factor, spread float64)
}

// Across returns the outage after each round, for a link with the given boundary
// and waterfall across it, and rounds of the given mean SNRs.
func Across(ctx context.Context, b Boundary, w Waterfall, c fading.Channel, snr []float64) (Result, error) {
	return overDirections(ctx, &blurred{b, w}, c, snr, 0)
}

// blurred is the [region] within a boundary that has a waterfall across it.
type blurred struct {
	Boundary
	waterfall Waterfall
}

// failure implements [region].
func (b *blurred) failure(r *ray, snr []float64) (p, spread float64) {
	factor, spread := b.Crossing(snr)
	p = b.waterfall.Floor()
	for _, node := range b.waterfall.nodes {
		p += node.Weight * r.below(factor*math.Exp(node.Level*spread))
	}
	return p, spread
}
