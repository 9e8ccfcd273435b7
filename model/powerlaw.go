package model

import (
	"context"
	"fmt"
	"math"
	"slices"

	"harqlab/model/internal/fading"
	"harqlab/model/internal/volume"
)

// depth is how a channel behaves in deep fades. The joint density of l fades is
// near 0 Π_k x_k^(s−1)/Γ(s), over
//
//	(det C · exp(K·1ᵀC⁻¹1) / (s·(K + 1))^l)^s,
//
// as follows from its Laplace transform at large arguments.
type depth struct {
	channel   fading.Channel
	diversity float64 // s
	sight     float64 // K
}

func deepFades(c Channel, rounds int) (depth, error) {
	channel, err := c.describe(rounds)
	if err != nil {
		return depth{}, err
	}
	switch law := channel.Law.(type) {
	case fading.Gamma:
		return depth{channel, law.Shape, 0}, nil
	case fading.Rice:
		return depth{channel, float64(law.Antennas), law.K}, nil
	}
	return depth{}, channel.Unsupported("the asymptotic model")
}

// addLogGains adds to each round's entry a multiple of the logarithm of its effective
// gain at high SNR: its factor in the bracket of [depth], times its mean gain. In
// Rayleigh fading that is σ_l²·ℓ(l, ρ)/ℓ(l−1, ρ), since the paper's ℓ is det C. Going by
// the variance of each round given the earlier ones avoids the ∞·0 of the printed formula.
func (d *depth) addLogGains(entries []float64, multiple float64) error {
	gain, logGain := 1.0, 0.0
	for i, round := range fading.Innovations(d.channel.Correlation, len(entries)) {
		if !(round.LogVariance > math.Inf(-1)) {
			return fmt.Errorf("%w: the asymptotic outage of several rounds is infinite at rho = 1", ErrNoValue)
		}
		if next := d.channel.Gain(i) / (d.diversity * (d.sight + 1)); next != gain {
			gain, logGain = next, math.Log(next)
		}
		entries[i] += multiple * (round.LogVariance + d.sight*round.Sight*round.Sight + logGain)
	}
	return nil
}

// logVolumeSteps returns ln(v_l/v_(l−1)), for the v_l of package volume. They do
// not depend on the design's powers.
func (d Design) logVolumeSteps(ctx context.Context, s Scheme, diversity float64) ([]float64, error) {
	region := volume.Region{Combining: combinings[s], Rounds: len(d.Powers), Diversity: diversity, Nats: d.Rate * math.Ln2, Lengths: d.Lengths}
	if d.Blocklength == 0 {
		return region.LogSteps()
	}
	credit := func(l int) float64 { return d.credit(combinings[s], l) }
	return volume.Short{Region: region, Blocklength: d.Blocklength, Credit: credit}.LogSteps(ctx)
}

// powerLaw is the asymptotic outage at one rate, for any powers.
type powerLaw struct {
	diversity, sight float64
	// steps holds ln(φ_l / φ_(l−1)), where φ_0 = 1. φ_l itself over- and underflows.
	steps []float64
}

// powerLaw returns φ_l = v_l / Π_(k≤l) (effective gain of round k)^s, given the
// steps of ln v_l, which it overwrites.
func (d *depth) powerLaw(steps []float64) (powerLaw, error) {
	return powerLaw{d.diversity, d.sight, steps}, d.addLogGains(steps, -d.diversity)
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
