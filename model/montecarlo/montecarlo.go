// Package montecarlo estimates the outage by seeded simulation of the channel,
// with importance sampling that keeps its relative precision however rare the
// outage is. It shares no numerics with the exact model, so each checks the
// other.
package montecarlo

import (
	"context"
	"fmt"
	"math"
	"slices"

	"harqlab/model"
	"harqlab/model/internal/fading"
)

// Model is a [model.OutageModel] whose results carry 95% confidence intervals.
// It has no value above 256 rounds or 200 bit/s/Hz, nor for a round whose mean
// SNR exceeds 1e100·(2^R − 1).
type Model struct {
	// Samples is the number of channels drawn for each round's estimate. Zero
	// means 100,000, which for CC and IR falls to 20,000 between 8 and 20 rounds.
	Samples int
	// Seed selects the random numbers. Equal seeds give equal results.
	Seed uint64
}

// Within these limits no intermediate result leaves the range of a float64.
const (
	maxRounds = 256
	maxRate   = 200
	maxSNR    = 1e100
	// A round below this SNR changes no digit of the outage.
	silentSNR = 1e-30
)

// round is the SNR of a round that is not silent, in units of the threshold
// 2^R − 1: g = |√common·w + √own·w_i|², with w and w_i independent CN(0, 1).
type round struct {
	common, own float64
}

// Outage implements [model.OutageModel].
func (m Model) Outage(ctx context.Context, s model.Scheme, c model.Channel, d model.Design) (model.Outage, error) {
	if err := m.validate(s, c, d); err != nil {
		return model.Outage{}, err
	}
	if err := ctx.Err(); err != nil {
		return model.Outage{}, err
	}
	threshold := math.Expm1(d.Rate * math.Ln2)
	rounds, heard, err := audibleRounds(c, d.Powers, threshold)
	if err != nil {
		return model.Outage{}, err
	}
	if m.Samples == 0 {
		m.Samples = defaultSamples(s, len(rounds))
	}
	var tallies []tally
	if s == model.TypeI {
		tallies, err = m.simulateTypeI(ctx, rounds)
	} else {
		tallies, err = m.simulateCombining(ctx, newCombiner(s, threshold), rounds)
	}
	if err != nil {
		return model.Outage{}, err
	}
	return summarize(tallies, heard), nil
}

// Check implements [model.Checker].
func (Model) Check(s model.Scheme, c model.Channel, d model.Design) error {
	if err := model.Validate(s, c, d); err != nil {
		return err
	}
	channel, err := fading.New(fading.Parameters(c), len(d.Powers))
	switch {
	case err != nil:
		return err
	case !channel.AsInPaper():
		return channel.Unsupported("monte-carlo")
	case d.Blocklength != 0 || slices.ContainsFunc(d.Lengths, func(b float64) bool { return b != 1 }):
		return fading.Refusal("monte-carlo cannot take a blocklength or unequal lengths")
	}
	return nil
}

func (m Model) validate(s model.Scheme, c model.Channel, d model.Design) error {
	if m.Samples < 0 {
		return fmt.Errorf("the number of samples, %d, is negative", m.Samples)
	}
	if err := m.Check(s, c, d); err != nil {
		return err
	}
	if len(d.Powers) > maxRounds || d.Rate > maxRate {
		return fmt.Errorf("%w: the simulation is limited to %d rounds and a rate of %d", model.ErrNoValue, maxRounds, maxRate)
	}
	return nil
}

// audibleRounds returns the rounds that are not silent, and how many of them
// have been heard after each round of the design.
func audibleRounds(c model.Channel, powers []float64, threshold float64) (rounds []round, heard []int, err error) {
	for i, power := range powers {
		snr := math.Exp(math.Log(power) + math.Log(c.Gain(i)) - math.Log(threshold))
		if snr > maxSNR {
			return nil, nil, fmt.Errorf("%w: the simulation is limited to a mean SNR of %g times 2^R − 1", model.ErrNoValue, maxSNR)
		}
		if snr > silentSNR {
			logShare := 0.0 // ln a_i², which keeps the digits of 1 − a_i² near ρ = 1
			if lag := float64(i) + float64(c.Delay); lag > 0 {
				logShare = 2 * lag * math.Log(c.Rho)
			}
			rounds = append(rounds, round{common: snr * math.Exp(logShare), own: snr * math.Abs(math.Expm1(logShare))})
		}
		heard = append(heard, len(rounds))
	}
	return rounds, heard, nil
}

// defaultSamples offsets the cost of a sample, which for CC and IR grows with
// the square of the rounds.
func defaultSamples(s model.Scheme, rounds int) int {
	const most, least, budget = 100_000, 20_000, 8_000_000
	if s == model.TypeI {
		return most
	}
	return min(most, max(least, budget/(1+rounds*(rounds+1))))
}
