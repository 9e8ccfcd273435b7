package model

import (
	"context"
	"fmt"
	"math"
	"slices"

	"harqlab/model/internal/fading"
	"harqlab/model/internal/volume"
)

// Asymptotic is the approximation of high SNR, p_l = φ_l / (P_1···P_l)^s, where
// s = NakagamiM·Antennas is the diversity order of one round. The paper has
// s = 1. Without a line of sight it is never below the exact outage.
//
// It is not clamped, since the paper's figures follow from it: values that no
// true outage could have come with a warning. It has no value for a silent
// round, nor for several rounds at ρ = 1, and takes no finite blocklength.
type Asymptotic struct{}

const (
	warnAboveOne            = "the asymptotic outage of a round exceeds 1, so it is no probability, and the metrics built on it are unreliable"
	warnRising              = "the asymptotic outage rises with a further round, as no true outage can, so the metrics built on it are unreliable"
	warnSight               = "with a line of sight the asymptotic outage is no upper bound, and can lie far below the exact one unless the SNR is very high"
	warnAsymptoticUnderflow = "the asymptotic outage of a round is below 1e-300, where it loses digits or becomes 0"
)

// Check implements [Checker].
func (Asymptotic) Check(s Scheme, c Channel, d Design) error {
	if err := Validate(s, c, d); err != nil {
		return err
	}
	if d.Blocklength != 0 {
		return fading.Refusal("blocklength: the asymptotic model is that of infinitely long packets; use model exact")
	}
	_, _, err := deepFades(c, len(d.Powers))
	return err
}

// Outage implements [OutageModel].
func (a Asymptotic) Outage(_ context.Context, s Scheme, c Channel, d Design) (Outage, error) {
	if err := a.Check(s, c, d); err != nil {
		return Outage{}, err
	}
	if slices.Contains(d.Powers, 0) {
		return Outage{}, fmt.Errorf("%w: the asymptotic outage is infinite when a round is silent", ErrNoValue)
	}
	law, err := newPowerLaw(s, c, len(d.Powers), d.Rate, d.Lengths)
	if err != nil {
		return Outage{}, err
	}
	return law.outage(d.Powers)
}

// depth is how a law of fading behaves near 0. The joint density of l fades is
// there Π_k x_k^(s−1)/Γ(s), over
//
//	(det C · exp(K·1ᵀC⁻¹1) / (s·(K + 1))^l)^s,
//
// as follows from its Laplace transform at large arguments.
type depth struct {
	diversity float64 // s
	sight     float64 // K
}

func deepFades(c Channel, rounds int) (fading.Channel, depth, error) {
	channel, err := c.describe(rounds)
	if err != nil {
		return channel, depth{}, err
	}
	switch law := channel.Law.(type) {
	case fading.Gamma:
		return channel, depth{diversity: law.Shape}, nil
	case fading.Rice:
		return channel, depth{diversity: float64(law.Antennas), sight: law.K}, nil
	}
	return channel, depth{}, channel.Unsupported("the asymptotic model")
}

// logGains returns the logarithm of each round's effective gain at high SNR: its
// factor in the bracket of [depth], times its mean gain. In Rayleigh fading that
// is σ_l²·ℓ(l, ρ)/ℓ(l−1, ρ), since the paper's ℓ is det C. Going by the variance
// of each round given the earlier ones avoids the ∞·0 of the printed formula.
func (d depth) logGains(channel fading.Channel, rounds int) ([]float64, error) {
	gains := make([]float64, rounds)
	for i, round := range fading.Innovations(channel.Correlation, rounds) {
		if !(round.LogVariance > math.Inf(-1)) {
			return nil, fmt.Errorf("%w: the asymptotic outage of several rounds is infinite at rho = 1", ErrNoValue)
		}
		gains[i] = round.LogVariance + d.sight*round.Sight*round.Sight + math.Log(channel.Gain(i)/(d.diversity*(d.sight+1)))
	}
	return gains, nil
}

// powerLaw is the asymptotic outage at one rate, for any powers.
type powerLaw struct {
	depth
	// steps holds ln(φ_l / φ_(l−1)), where φ_0 = 1. φ_l itself over- and underflows.
	steps []float64
}

// newPowerLaw returns φ_l = v_l / Π_(k≤l) (effective gain of round k)^s, with
// the v_l of package volume.
func newPowerLaw(s Scheme, c Channel, rounds int, rate float64, lengths []float64) (powerLaw, error) {
	channel, d, err := deepFades(c, rounds)
	if err != nil {
		return powerLaw{}, err
	}
	steps, err := volume.Region{Combining: combinings[s], Rounds: rounds, Diversity: d.diversity, Nats: rate * math.Ln2, Lengths: lengths}.LogSteps()
	if err != nil {
		return powerLaw{}, err
	}
	gains, err := d.logGains(channel, rounds)
	for l, gain := range gains {
		steps[l] -= d.diversity * gain
	}
	return powerLaw{d, steps}, err
}

// outage accumulates ln p_l = Σ_(k≤l) (steps_k − s·ln P_k).
func (law powerLaw) outage(powers []float64) (Outage, error) {
	out := Outage{Rounds: make([]float64, len(powers))}
	sum, rises := 0.0, false
	for l, p := range powers {
		step := law.steps[l] - law.diversity*math.Log(p)
		sum, rises = sum+step, rises || step > 0
		out.Rounds[l] = math.Exp(sum)
	}
	switch worst := slices.Max(out.Rounds); {
	case math.IsInf(worst, 1):
		return Outage{}, fmt.Errorf("%w: the asymptotic outage exceeds the largest float64", ErrNoValue)
	case worst > 1:
		out.Warnings = append(out.Warnings, warnAboveOne)
	case rises:
		out.Warnings = append(out.Warnings, warnRising)
	}
	if slices.Min(out.Rounds) < 1e-300 {
		out.Warnings = append(out.Warnings, warnAsymptoticUnderflow)
	}
	if law.sight > 0 {
		out.Warnings = append(out.Warnings, warnSight)
	}
	return out, nil
}
