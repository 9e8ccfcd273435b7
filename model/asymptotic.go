package model

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// Asymptotic is the approximation of high SNR, p_l = φ_l / (P_1···P_l)^s, where
// s = NakagamiM·Antennas is the diversity order of one round. The paper has
// s = 1. Without a line of sight it is never below the exact outage. A finite
// blocklength changes φ_l alone.
//
// It is not clamped, since the paper's figures follow from it: values that no
// true outage could have come with a warning. It has no value for a silent
// round, nor for several rounds at ρ = 1.
type Asymptotic struct{}

const (
	warnAboveOne            = "the asymptotic outage of a round exceeds 1, so it is no probability, and the metrics built on it are unreliable"
	warnRising              = "the asymptotic outage rises with a further round, as no true outage can, so the metrics built on it are unreliable"
	warnSight               = "with a line of sight the asymptotic outage is no upper bound, and can lie far below the exact one unless the SNR is very high"
	warnAsymptoticUnderflow = "the asymptotic outage of a round is below 1e-300, where it loses digits or becomes 0"
)

var errSilentRound = fmt.Errorf("%w: the asymptotic outage is infinite when a round is silent", ErrNoValue)

// Check implements [Checker].
func (Asymptotic) Check(s Scheme, c Channel, d Design) error {
	if err := d.validate(s); err != nil {
		return err
	}
	_, err := deepFades(c, len(d.Powers))
	return err
}

// Outage implements [OutageModel].
func (Asymptotic) Outage(ctx context.Context, s Scheme, c Channel, d Design) (Outage, error) {
	fades, steps, err := volumesOf(ctx, s, c, d)
	if err != nil {
		return Outage{}, err
	}
	law, err := fades.powerLaw(steps)
	if err != nil {
		return Outage{}, err
	}
	out, err := law.outage(d.Powers)
	if err == nil && d.credit(combinings[s], len(d.Powers)-1) >= d.Rate*math.Ln2 {
		out.Warnings = append(out.Warnings, warnLogTerm)
	}
	return out, err
}

// Estimate implements [Differentiable].
func (a Asymptotic) Estimate(ctx context.Context, s Scheme, c Channel, d Design) ([]float64, error) {
	out, err := a.Outage(ctx, s, c, d)
	return out.Rounds, err
}

// volumesOf checks the input, and returns its channel and the steps of its ln v_l.
func volumesOf(ctx context.Context, s Scheme, c Channel, d Design) (fades depth, steps []float64, err error) {
	if err = d.validate(s); err == nil {
		fades, err = deepFades(c, len(d.Powers))
	}
	if err == nil && slices.Contains(d.Powers, 0) {
		err = errSilentRound
	}
	if err == nil {
		steps, err = d.logVolumeSteps(ctx, s, fades.diversity)
	}
	return fades, steps, err
}
