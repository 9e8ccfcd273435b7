package model

import (
	"context"
	"math"
	"slices"
)

// volumeStep is the step of the central differences of ln v_l, by ln R and by each
// ln b_k. Their relative error is about a sixth of its square, and a shorter one
// would magnify the error of a short packet's volume (TestAsymptoticDerivatives).
const volumeStep = 5e-4

// Derivatives implements [Differentiable]. A design with Lengths has no Hessians.
func (Asymptotic) Derivatives(ctx context.Context, s Scheme, c Channel, d Design, weights [][]float64) (Derivatives, error) {
	fades, steps, err := volumesOf(ctx, s, c, d)
	if err != nil {
		return Derivatives{}, err
	}
	// along returns the first two derivatives of each ln v_l by the logarithm of x,
	// which is a part of moved.
	moved := d
	along := func(x *float64) (first, second []float64, err error) {
		defer func(given float64) { *x = given }(*x)
		*x *= math.Exp(volumeStep)
		if first, err = moved.logVolumeSteps(ctx, s, fades.diversity); err != nil {
			return nil, nil, err
		}
		*x *= math.Exp(-2 * volumeStep)
		second, err = moved.logVolumeSteps(ctx, s, fades.diversity)
		var up, down float64
		for l := range second {
			up, down = up+(first[l]-steps[l]), down+(second[l]-steps[l])
			first[l], second[l] = (up-down)/(2*volumeStep), (up+down)/(volumeStep*volumeStep)
		}
		return first, second, err
	}
	slopes, bends, err := along(&moved.Rate)
	if err != nil {
		return Derivatives{}, err
	}

	// The rows are at first those of ∇ ln p_l.
	rounds := len(d.Powers)
	all := Derivatives{Gradient: zeros(rounds, 1+rounds+len(d.Lengths))}
	moved.Lengths = slices.Clone(d.Lengths)
	for k := range moved.Lengths {
		byLength, _, err := along(&moved.Lengths[k])
		if err != nil {
			return Derivatives{}, err
		}
		for l, slope := range byLength {
			all.Gradient[l][1+rounds+k] = slope
		}
	}
	law, err := fades.powerLaw(steps)
	if err != nil {
		return Derivatives{}, err
	}
	out, err := law.outage(d.Powers)
	if err != nil {
		return Derivatives{}, err
	}
	for l, row := range all.Gradient {
		row[0] = slopes[l]
		for k := range l + 1 {
			row[1+k] = -law.diversity
		}
		for v := range row {
			row[v] *= out.Rounds[l]
		}
	}
	for i := 0; i < len(weights) && d.Lengths == nil; i++ {
		all.Hessians = append(all.Hessians, law.hessian(weights[i], out.Rounds, slopes, bends))
	}
	return all, nil
}

// hessian returns Σ_l weights_l·∇²p_l, by ∇²p = p·(∇ ln p·∇ ln pᵀ + ∇² ln p). Only the
// rate bends ln p_l, with the given first and second derivatives.
func (law powerLaw) hessian(weights, outage, slopes, bends []float64) [][]float64 {
	h := zeros(1+len(outage), 1+len(outage))
	var plain, sloped float64 // sums over this round and the later ones
	for l, p := range slices.Backward(outage) {
		term := weights[l] * p
		plain, sloped = plain+term, sloped+term*slopes[l]
		h[0][0] += term * (slopes[l]*slopes[l] + bends[l])
		h[0][1+l], h[1+l][0] = -law.diversity*sloped, -law.diversity*sloped
		for k := range l + 1 {
			h[1+l][1+k], h[1+k][1+l] = law.diversity*law.diversity*plain, law.diversity*law.diversity*plain
		}
	}
	return h
}
