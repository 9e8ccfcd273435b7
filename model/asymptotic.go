package model

import (
	"context"
	"fmt"
	"math"
	"slices"

	"harqlab/model/internal/fading"
)

// Asymptotic is the paper's high-SNR approximation, p_l = φ_l / (P_1···P_l).
// It is never below the exact outage. It is not clamped, since the paper's
// figures follow from it: a value above 1 comes with a warning. It has no value
// for a silent round, nor for several rounds at ρ = 1.
type Asymptotic struct{}

const (
	warnAboveOne            = "the asymptotic outage of a round exceeds 1, so it is no probability, and the metrics built on it are unreliable"
	warnAsymptoticUnderflow = "the asymptotic outage of a round is below 1e-300, where it loses digits or becomes 0"
)

// Outage implements [OutageModel].
func (Asymptotic) Outage(_ context.Context, s Scheme, c Channel, d Design) (Outage, error) {
	if err := Validate(s, c, d); err != nil {
		return Outage{}, err
	}
	if slices.Contains(d.Powers, 0) {
		return Outage{}, fmt.Errorf("%w: the asymptotic outage is infinite when a round is silent", ErrNoValue)
	}
	steps, err := logPhiSteps(s, c, len(d.Powers), d.Rate)
	if err != nil {
		return Outage{}, err
	}
	return asymptoticOutage(steps, d.Powers)
}

// asymptoticOutage accumulates ln p_l = Σ_(k≤l) (steps_k − ln P_k).
func asymptoticOutage(steps, powers []float64) (Outage, error) {
	out := Outage{Rounds: make([]float64, len(powers))}
	var sum float64
	for l, p := range powers {
		sum += steps[l] - math.Log(p)
		out.Rounds[l] = math.Exp(sum)
	}
	switch worst := slices.Max(out.Rounds); {
	case math.IsInf(worst, 1):
		return Outage{}, fmt.Errorf("%w: the asymptotic outage exceeds the largest float64", ErrNoValue)
	case worst > 1:
		out.Warnings = append(out.Warnings, warnAboveOne)
	}
	if slices.Min(out.Rounds) < 1e-300 {
		out.Warnings = append(out.Warnings, warnAsymptoticUnderflow)
	}
	return out, nil
}

// logPhiSteps returns ln(φ_l / φ_(l−1)) for l = 1 to rounds, where φ_0 = 1 and
//
//	φ_l = v_l / (ℓ(l, ρ)·σ_1²···σ_l²),
//
// with v_l = (2^R − 1)^l for Type I, that over l! for CC, and g_l(R) for IR.
// φ_l itself over- and underflows.
func logPhiSteps(s Scheme, c Channel, rounds int, rate float64) ([]float64, error) {
	steps, err := logVolumeSteps(s, rounds, rate)
	if err != nil {
		return nil, err
	}
	channel, err := logChannelSteps(c, rounds)
	if err != nil {
		return nil, err
	}
	for l := range steps {
		steps[l] -= channel[l]
	}
	return steps, nil
}

// logChannelSteps returns ln(σ_l²·ℓ(l, ρ) / ℓ(l−1, ρ)) for l = 1 to rounds.
// ℓ(l, ρ) is the determinant of the first l rounds' correlation matrix, so the
// ratio is the variance of round l given the rounds before it. This recursion
// avoids the ∞·0 of the printed formula.
func logChannelSteps(c Channel, rounds int) ([]float64, error) {
	channel, err := c.describe(rounds)
	if err != nil {
		return nil, err
	}
	if !channel.AsInPaper() {
		return nil, channel.Unsupported("the asymptotic model")
	}
	steps := make([]float64, rounds)
	for i, round := range fading.Innovations(channel.Correlation, rounds) {
		if math.IsInf(round.LogVariance, -1) {
			return nil, fmt.Errorf("%w: the asymptotic outage of several rounds is infinite at rho = 1", ErrNoValue)
		}
		steps[i] = round.LogVariance + math.Log(c.Gain(i))
	}
	return steps, nil
}

// logVolumeSteps returns ln(v_l / v_(l−1)) for l = 1 to rounds, where v_l is
// the volume of the SNRs (γ_1, ..., γ_l) at which the scheme fails.
func logVolumeSteps(s Scheme, rounds int, rate float64) ([]float64, error) {
	y := rate * math.Ln2
	if math.IsInf(math.Expm1(y), 1) {
		return nil, fmt.Errorf("2^R exceeds the largest float64 at rate %g", rate)
	}
	steps := make([]float64, rounds)
	previous := 1.0
	for i := range steps {
		l := float64(i + 1)
		switch s {
		case TypeI:
			steps[i] = math.Log(math.Expm1(y))
		case CC:
			steps[i] = math.Log(math.Expm1(y) / l)
		case IR:
			sum, err := scaledG(l, y)
			if err != nil {
				return nil, err
			}
			steps[i] = math.Log(y / l * (sum / previous))
			previous = sum
		}
	}
	return steps, nil
}

// scaledG returns g_l·l!/y^l = Σ_n l/(l+n)·yⁿ/n! for y = R·ln 2, where
// g_l = ∫₀^y eᵘ·u^(l−1)/(l−1)! du. The terms are positive, whereas those of
// the printed formula for g_l cancel at small R or large l.
func scaledG(l, y float64) (float64, error) {
	const maxTerms = 2000 // enough for every y with a finite e^y
	sum, term := 1.0, 1.0
	for n := 1.0; n <= maxTerms; n++ {
		term *= y / n
		sum += term * (l / (l + n))
		if n > y && term < 1e-17*sum {
			return sum, nil
		}
	}
	return 0, fmt.Errorf("the series for g_%g did not converge at R·ln 2 = %g", l, y)
}
