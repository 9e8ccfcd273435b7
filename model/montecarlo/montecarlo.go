// Package montecarlo estimates the outage by seeded simulation of the channel,
// with importance sampling that keeps its relative precision however rare the
// outage is. It shares no numerics with the exact model, so each checks the
// other.
//
// [Model] picks one of three methods. The paper's own model has samplers made
// for it. Other channels, unequal lengths and short packets go to a particle
// filter. A channel that the filter does not know is simulated plainly, from its
// definition. docs/monte-carlo.md describes all three.
package montecarlo

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"harqlab/model"
	"harqlab/model/internal/fading"
)

// Model is a [model.OutageModel] whose results carry 95% confidence intervals.
// It has no value above 256 rounds or 200 bit/s/Hz, nor for a round whose mean
// SNR exceeds 1e100·(2^R − 1), or 1e24·(2^R − 1) with a line of sight.
type Model struct {
	// Samples is the number of channels drawn for each round's estimate. Zero
	// means 100,000, which falls to 20,000 between 8 and 20 rounds wherever each
	// round needs a run of its own.
	Samples int
	// Seed selects the random numbers. Equal seeds give equal results.
	Seed uint64
}

// Within these limits no intermediate result leaves the range of a float64.
const (
	maxRounds = 256
	maxRate   = 200
	maxSNR    = 1e100
	// maxRicianSNR is lower, as a deep fade must cancel the line of sight.
	maxRicianSNR = 1e24
)

// Check implements [model.Checker]. The simulation takes every valid input.
func (Model) Check(s model.Scheme, c model.Channel, d model.Design) error {
	return model.Validate(s, c, d)
}

// Outage implements [model.OutageModel].
func (m Model) Outage(ctx context.Context, s model.Scheme, c model.Channel, d model.Design) (model.Outage, error) {
	if err := cmp.Or(m.Check(s, c, d), ctx.Err()); err != nil {
		return model.Outage{}, err
	}
	channel, err := fading.New(fading.Parameters(c), len(d.Powers))
	if err == nil {
		err = m.checkLimits(channel, d)
	}
	if err != nil {
		return model.Outage{}, err
	}
	var estimates []estimate
	if channel.AsInPaper() && d.Blocklength == 0 && !slices.ContainsFunc(d.Lengths, func(b float64) bool { return b != 1 }) {
		estimates, err = m.simulatePaper(ctx, s, c, d)
	} else {
		estimates, err = m.simulate(ctx, receiver{s, d}, channel)
	}
	if err != nil {
		return model.Outage{}, err
	}
	return summarize(estimates), nil
}

func (m Model) checkLimits(c fading.Channel, d model.Design) error {
	if m.Samples < 0 {
		return fmt.Errorf("the number of samples, %d, is negative", m.Samples)
	}
	if len(d.Powers) > maxRounds || d.Rate > maxRate {
		return fmt.Errorf("%w: the simulation is limited to %d rounds and a rate of %d", model.ErrNoValue, maxRounds, maxRate)
	}
	most := maxSNR
	if _, rician := c.Law.(fading.Rice); rician {
		most = maxRicianSNR
	}
	for l, power := range d.Powers {
		if overThreshold(power, c.Gain(l), math.Expm1(d.Rate*math.Ln2)) > most {
			return fmt.Errorf("%w: the simulation is limited to a mean SNR of %g times 2^R − 1", model.ErrNoValue, most)
		}
	}
	return nil
}

// simulate serves any channel and design.
func (m Model) simulate(ctx context.Context, r receiver, c fading.Channel) ([]estimate, error) {
	snrs := make([]float64, len(r.design.Powers))
	for l, power := range r.design.Powers {
		snrs[l] = power * c.Gain(l)
	}
	if p := newProcess(c, len(snrs)); p != nil {
		m.Samples = cmp.Or(m.Samples, defaultSamples(len(snrs)))
		return m.simulateParticles(ctx, r, p, snrs)
	}
	m.Samples = cmp.Or(m.Samples, mostSamples)
	return m.simulatePlainly(ctx, r, c.Sampler(len(snrs)), snrs)
}

// mostSamples is the default for few rounds.
const mostSamples = 100_000

// defaultSamples offsets the cost of a run for each round, which grows with the
// square of the rounds.
func defaultSamples(rounds int) int {
	const least, budget = 20_000, 8_000_000
	return min(mostSamples, max(least, budget/(1+rounds*(rounds+1))))
}
