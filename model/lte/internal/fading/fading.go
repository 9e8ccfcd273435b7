// Package fading averages what is known of a link at fixed SNRs over the
// channel of package model. Each function is deterministic, and smooth in the
// mean SNRs of the rounds.
package fading

import (
	"harqlab/model"
	"harqlab/model/internal/exact"
	"harqlab/model/lte/internal/waterfall"
)

// A Round holds the mean SNR of a round, which is 0 if it is silent, and the
// shares of its variance that come from the common fade and from its own.
type Round = exact.Round

// Mean SNRs are held within this range, outside which a round is as good as
// silent, or fails with a probability of about 1e-30.
const minSNR, maxSNR = 1e-30, 1e30

// Rounds describes the rounds of the given powers on a channel.
func Rounds(c model.Channel, powers []float64) []Round {
	rounds := make([]Round, len(powers))
	for i, p := range powers {
		snr := min(p*c.Gain(i), maxSNR)
		if snr < minSNR {
			snr = 0
		}
		rounds[i] = exact.NewRound(snr, c.Rho, float64(i)+float64(c.Delay))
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
