// Package markov computes the exact outage of Type I and IR under Gauss–Markov
// fading with a gamma law, for long and short packets and rounds of any length.
//
// The amplitudes of the rounds form a Markov chain. So the mean of a product
// with one factor for each round takes one matrix product for each round, once
// the amplitudes are on grids. For Type I the factors are the probabilities of
// failure. For IR they are the Laplace transforms of the rounds' information,
// and the product is inverted at the rate. docs/markov-outage.md has the whole.
package markov

import (
	"context"
	"errors"
	"math"
	"sync"

	"harqlab/model/internal/dense"
	"harqlab/model/internal/fading"
	"harqlab/model/internal/outage"
)

// Method is the [outage.Method] of this package.
type Method struct{}

const (
	maxRounds = 32
	// The promised relative errors, for long and for short packets.
	longPromise  = 1e-8
	shortPromise = 1e-6
	// Checked raises the level until two agree to agreement times the promise,
	// or it reaches topLevel.
	agreement = 0.25
	topLevel  = 4
	// floor is the least outage whose error is checked. Below it terms underflow.
	floor = 1e-280
)

// MaxRounds implements [outage.Method]. At ρ = 1 the channel is the paper's,
// and is left to the method for that.
func (Method) MaxRounds(p outage.Packet) int {
	correlation, markov := p.Channel.Correlation.(fading.Markov)
	if _, gamma := p.Channel.Law.(fading.Gamma); !markov || !gamma || correlation.Rho == 1 || p.Combining == outage.Chase {
		return 0
	}
	return maxRounds
}

// Checked implements [outage.Method].
func (Method) Checked(ctx context.Context, p outage.Packet) (outage.Result, error) {
	return refine(ctx, p, 0, topLevel)
}

// refine raises the level from first, until two levels agree or it reaches last.
func refine(ctx context.Context, p outage.Packet, first, last level) (outage.Result, error) {
	result := outage.Result{Error: math.Inf(1), Promise: longPromise}
	if p.Blocklength > 0 {
		result.Promise = shortPromise
	}
	for v := first; v <= last && !(result.Error <= agreement*result.Promise); v++ {
		finer, err := evaluate(ctx, p, v, nil)
		if v > first+1 && errors.Is(err, errRange) {
			break // the last result stands, with its error
		}
		if err != nil {
			return outage.Result{}, err
		}
		if v > first {
			result.Error = difference(result.Rounds, finer)
		}
		result.Rounds = finer
	}
	return result, nil
}

// difference returns the largest relative difference between two lists of outages.
func difference(a, b []float64) (most float64) {
	for l := range a {
		if larger := max(a[l], b[l]); larger > floor {
			most = max(most, math.Abs(a[l]-b[l])/larger)
		}
	}
	return most
}

// Estimate implements [outage.Method].
func (Method) Estimate(ctx context.Context, p outage.Packet) ([]float64, error) {
	return evaluate(ctx, p, 0, nil)
}

// Derivatives implements [outage.Method].
func (Method) Derivatives(ctx context.Context, p outage.Packet, byLengths bool, weights [][]float64) (outage.Derivatives, error) {
	x := newExpansion(len(p.Rounds), byLengths, weights)
	if _, err := evaluate(ctx, p, 0, x); err != nil {
		return outage.Derivatives{}, err
	}
	return x.Derivatives, nil
}

var arenas = sync.Pool{New: func() any { return new(dense.Arena) }}

// evaluate returns the outage at one level, and adds its derivatives to x
// unless that is nil.
func evaluate(ctx context.Context, p outage.Packet, v level, x *expansion) ([]float64, error) {
	arena := arenas.Get().(*dense.Arena)
	defer arenas.Put(arena)
	defer arena.Release(dense.Mark{})
	k, err := newLink(ctx, p, arena)
	if err != nil {
		return nil, err
	}
	k.level = v
	rounds := make([]float64, len(p.Rounds))
	if p.Combining == outage.Selection {
		err = k.selectionOutage(rounds, x)
	} else {
		err = k.incrementalOutage(rounds, x)
	}
	if err != nil {
		return nil, err
	}
	for l, value := range rounds {
		if math.IsNaN(value) || math.IsInf(value, 0) {
			return nil, errRange
		}
		rounds[l] = min(max(value, 0), 1)
	}
	return rounds, nil
}
