// Package average averages what is known of a link at fixed SNRs over the fading.
// Each function is deterministic, and smooth in the mean SNRs of the rounds.
//
// One general method averages over the directions of the fades, on any channel.
// [Across] describes IR to it, and [Selection] Type I. [Chase] needs only the exact
// outage of an ideal code.
package average

import (
	"math"

	"harqlab/model/internal/fading"
	"harqlab/model/internal/link/tilt"
	"harqlab/model/internal/link/waterfall"
)

// MaxRounds is the most rounds that [Across] takes.
const MaxRounds = tilt.MaxRounds

// A Result is the outage after each round.
type Result struct {
	Rounds []float64
	// Scatter is the largest relative standard error that as many random
	// directions would leave in a round. The lattice's own error is smaller.
	// It is 0 on the paper's channel, whose points do far better than random ones.
	Scatter float64
	// Spread is the root mean square of the [Boundary]'s spread over the failures
	// after the last round, or 0 where there is no boundary.
	Spread float64
	// Warnings holds those of the exact outage, where that was used.
	Warnings []string
}

// MeanSNRs returns those of the given powers, over all antennas.
func MeanSNRs(c fading.Channel, powers []float64) []float64 {
	// Outside this range a round is as good as silent, or fails with a
	// probability of about 1e-30.
	const least, most = 1e-30, 1e30
	snr := make([]float64, len(powers))
	for i, p := range powers {
		if x := p * c.Gain(i); x >= least {
			snr[i] = min(x, most)
		}
	}
	return snr
}

// Diversity returns the mean of one round's SNR, squared, over its variance. That
// is 1 for Rayleigh fading, and the shape for Nakagami fading. The higher it is,
// the narrower the fading, and the more steeply the outage falls.
func Diversity(c fading.Channel) float64 {
	if rice, ok := c.Law.(fading.Rice); ok {
		return float64(rice.Antennas) * (rice.K + 1) * (rice.K + 1) / (2*rice.K + 1)
	}
	return c.Law.(fading.Gamma).Shape
}

// A Waterfall is a curve that is ready to be averaged.
type Waterfall struct {
	waterfall.Curve
	nodes []waterfall.Node
}

// NewWaterfall prepares a curve for fading of the given [Diversity].
func NewWaterfall(c waterfall.Curve, diversity float64) Waterfall {
	return Waterfall{c, c.Nodes(math.Sqrt(max(diversity, 1)))}
}

// Inflation returns ln E[exp(n·θ)] − n·E[θ] for the threshold level θ, which is
// n²σ²/2 if θ is normal. It is the logarithm of the factor by which the width of
// the waterfall raises an outage that falls as the nth power of the SNR.
func (w Waterfall) Inflation(n float64) float64 {
	if len(w.nodes) == 0 {
		return 0
	}
	var mean, moment float64
	for _, node := range w.nodes {
		mean += node.Weight / (1 - w.Floor()) * node.Level
	}
	for _, node := range w.nodes {
		moment += node.Weight / (1 - w.Floor()) * math.Exp(n*(node.Level-mean))
	}
	return math.Log(moment)
}
