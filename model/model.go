// Package model describes HARQ over time-correlated Rayleigh fading, after
// Z. Shi, S. Ma, G. Yang and M.-S. Alouini, "Energy-Efficient Optimization for
// HARQ Schemes over Time-Correlated Fading Channels", IEEE Transactions on
// Vehicular Technology, 2018.
//
// A [Design] is a rate and one power for each round. An [OutageModel] gives its
// failure probability after each round, and all [Metrics] follow from the two.
// Powers are linear, relative to unit noise; rates are in bit/s/Hz.
//
// The package does no I/O.
package model

import (
	"context"
	"errors"
	"fmt"
	"math"
)

// Scheme says how the receiver uses the rounds it has heard. With
// γ_l = P_l·|h_l|², decoding fails after round L when the information given
// below is at most the rate.
type Scheme int

const (
	// TypeI decodes each round alone: log₂(1 + max γ_l).
	TypeI Scheme = iota + 1
	// CC is chase combining by maximum ratio: log₂(1 + Σ γ_l).
	CC
	// IR is incremental redundancy: Σ log₂(1 + γ_l).
	IR
)

// String returns "type1", "cc" or "ir".
func (s Scheme) String() string {
	switch s {
	case TypeI:
		return "type1"
	case CC:
		return "cc"
	case IR:
		return "ir"
	}
	return fmt.Sprintf("Scheme(%d)", int(s))
}

func (s Scheme) validate() error {
	if s < TypeI || s > IR {
		return fmt.Errorf("unknown scheme %v", s)
	}
	return nil
}

// Design is what the transmitter chooses.
type Design struct {
	// Powers holds P_l ≥ 0 for each round. A round with zero power is silent,
	// and still takes its time slot.
	Powers []float64
	// Rate is R > 0, in bit/s/Hz.
	Rate float64
}

// Outage holds the probability that decoding has still failed after each round.
type Outage struct {
	// Rounds has one entry for each round; the last is the outage probability.
	Rounds []float64
	// Low and High bound each entry with 95% confidence. They are nil unless
	// the model is a simulation.
	Low, High []float64
	// Warnings says why the values may mislead. A warning's text depends on its
	// cause alone, so that a report can count the points that share it.
	Warnings []string
}

// OutageModel gives the outage of a design after each round. Implementations
// are deterministic and safe for concurrent use, and return ctx.Err() promptly
// once ctx is done.
type OutageModel interface {
	Outage(ctx context.Context, s Scheme, c Channel, d Design) (Outage, error)
}

// ErrNoValue is wrapped by the error for a valid input at which a method has
// no answer, such as the asymptotic outage at ρ = 1.
var ErrNoValue = errors.New("no value")

// Validate reports the first of its arguments that lies outside the domain
// common to all outage models.
func Validate(s Scheme, c Channel, d Design) error {
	if err := s.validate(); err != nil {
		return err
	}
	if len(d.Powers) == 0 {
		return errors.New("a design needs at least one round")
	}
	for l, p := range d.Powers {
		if p != 0 && !positive(p) {
			return fmt.Errorf("power %g of round %d is not a finite number of 0 or more", p, l+1)
		}
	}
	if !positive(d.Rate) {
		return fmt.Errorf("rate %g is not a finite number above 0", d.Rate)
	}
	return c.validate(len(d.Powers))
}

// positive reports whether 0 < x < ∞.
func positive(x float64) bool { return x > 0 && !math.IsInf(x, 1) }
