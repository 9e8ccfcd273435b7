package montecarlo

import (
	"context"
	"math"

	"harqlab/model"
)

// round is a round of the paper's channel that is not silent. In units of the
// threshold 2^R − 1 its SNR is g = |√common·w + √own·w_i|², where the common
// fade w and the round's own w_i are independent CN(0, 1).
type round struct {
	common, own float64
}

// simulatePaper serves the paper's own model: its channel, with rounds of equal
// and infinite length. Its samplers use that the rounds are independent given w.
func (m Model) simulatePaper(ctx context.Context, s model.Scheme, c model.Channel, d model.Design) ([]estimate, error) {
	threshold := math.Expm1(d.Rate * math.Ln2)
	rounds, audible := audibleRounds(c, d.Powers, threshold)
	if m.Samples == 0 {
		m.Samples = defaultSamples(len(rounds))
		if s == model.TypeI { // one run serves all its rounds
			m.Samples = mostSamples
		}
	}
	var tallies []tally
	var err error
	if s == model.TypeI {
		tallies, err = m.simulateTypeI(ctx, rounds)
	} else {
		tallies, err = m.simulateCombining(ctx, newCombiner(s, threshold), rounds)
	}
	if err != nil {
		return nil, err
	}
	estimates := make([]estimate, len(audible))
	for l, n := range audible {
		if estimates[l] = certain; n > 0 {
			estimates[l] = tallies[n-1].estimate()
		}
	}
	return estimates, nil
}

// audibleRounds returns the rounds that are not silent, and how many of them
// there have been after each round of the design.
func audibleRounds(c model.Channel, powers []float64, threshold float64) (rounds []round, audible []int) {
	// A round below this SNR changes no digit of the outage.
	const silentSNR = 1e-30
	for i, power := range powers {
		if snr := overThreshold(power, c.Gain(i), threshold); snr > silentSNR {
			logShare := 0.0 // ln a_i², which keeps the digits of 1 − a_i² near ρ = 1
			if lag := float64(i) + float64(c.Delay); lag > 0 {
				logShare = 2 * lag * math.Log(c.Rho)
			}
			rounds = append(rounds, round{common: snr * math.Exp(logShare), own: snr * math.Abs(math.Expm1(logShare))})
		}
		audible = append(audible, len(rounds))
	}
	return rounds, audible
}

// overThreshold returns power·gain/threshold, even if the product overflows.
func overThreshold(power, gain, threshold float64) float64 {
	return math.Exp(math.Log(power) + math.Log(gain) - math.Log(threshold))
}
