package model

import (
	"context"

	"harqlab/model/internal/outage"
)

// Exact is the outage of the model itself, with no approximation of high SNR.
// It estimates its own relative error, and warns if that exceeds what its method
// promises: 1e-8 in general, 1e-6 at a finite blocklength, and 1e-3 for Type I
// and IR under [Jakes] or in Rician fading under [Markov].
//
// An outage that is within that error of 1 is given as 1. There is no value only
// far outside any physical range, such as at an SNR of 1500 dB.
type Exact struct{}

// Check implements [Checker].
func (Exact) Check(s Scheme, c Channel, d Design) error {
	_, _, err := exactMethod(s, c, d)
	return err
}

// Outage implements [OutageModel].
func (Exact) Outage(ctx context.Context, s Scheme, c Channel, d Design) (Outage, error) {
	method, packet, err := exactMethod(s, c, d)
	if err != nil {
		return Outage{}, err
	}
	var all outage.Result
	all.Rounds, err = d.everyRound(packet, func(p outage.Packet) ([]float64, error) {
		result, err := method.Checked(ctx, p)
		all.Error, all.Promise = max(all.Error, result.Error), max(all.Promise, result.Promise)
		return result.Rounds, err
	})
	if err != nil {
		return Outage{}, err
	}
	return assess(packet, all), nil
}

// Estimate implements [Differentiable].
func (Exact) Estimate(ctx context.Context, s Scheme, c Channel, d Design) ([]float64, error) {
	method, packet, err := exactMethod(s, c, d)
	if err != nil {
		return nil, err
	}
	rounds, err := d.everyRound(packet, func(p outage.Packet) ([]float64, error) { return method.Estimate(ctx, p) })
	roundToOne(rounds, finestPromise)
	return rounds, err
}
