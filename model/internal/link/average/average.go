// Package average averages what is known of a link at fixed SNRs over the
// channel of package model. Each function is deterministic, and smooth in the
// mean SNRs of the rounds.
package average

import (
	"math"

	"harqlab/model/internal/fading"
	"harqlab/model/internal/link/waterfall"
)

// A Round holds the mean SNR of a round, which is 0 if it is silent, and the
// shares of its variance that come from the common fade and from its own.
type Round struct {
	SNR float64
	fading.Split
}

// Mean SNRs are held within this range, outside which a round is as good as
// silent, or fails with a probability of about 1e-30.
const minSNR, maxSNR = 1e-30, 1e30

func bounded(snr float64) float64 {
	if snr < minSNR {
		return 0
	}
	return min(snr, maxSNR)
}

// Rounds describes the rounds of the given powers on a channel.
func Rounds(c fading.Channel, powers []float64) []Round {
	rounds := make([]Round, len(powers))
	for i, p := range powers {
		rounds[i] = Round{bounded(p * c.Gain(i)), c.Correlation.(fading.Paper).Round(i)}
	}
	return rounds
}

// A Waterfall is a curve that is ready to be averaged.
type Waterfall struct {
	waterfall.Curve
	nodes []waterfall.Node
}

// NewWaterfall prepares a curve.
func NewWaterfall(c waterfall.Curve) Waterfall { return Waterfall{c, c.Nodes()} }

// Inflation returns ln E[exp(n·θ)] − n·E[θ] for the threshold level θ, which is
// n²σ²/2 if θ is normal. It is the logarithm of the factor by which the width of
// the waterfall raises an outage of diversity n.
func (w Waterfall) Inflation(n float64) float64 {
	if len(w.nodes) == 0 {
		return 0
	}
	var mean, moment float64
	for _, node := range w.nodes {
		weight := node.Weight / (1 - w.Floor())
		mean += weight * node.Level
		moment += weight * math.Exp(n*node.Level)
	}
	return math.Log(moment) - n*mean
}
