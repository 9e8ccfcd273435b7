// Package model describes HARQ over time-correlated fading, after
// Z. Shi, S. Ma, G. Yang and M.-S. Alouini, "Energy-Efficient Optimization for
// HARQ Schemes over Time-Correlated Fading Channels", IEEE Transactions on
// Vehicular Technology, 2018.
//
// A [Design] is a rate and one power for each round. An [OutageModel] gives its
// failure probability after each round, and all [Metrics] follow from the two.
// Powers are linear, relative to unit noise; rates are in bit/s/Hz. For powers
// in watts, divide the channel's gains by the noise power.
//
// The package does no I/O.
package model

import (
	"context"
	"errors"
	"fmt"
	"math"

	"harqlab/model/internal/outage"
)

// Scheme says how the receiver uses the rounds it has heard. With the SNR γ_l
// of round l, decoding fails after round L when the information given below is
// at most the rate.
type Scheme int

const (
	// TypeI decodes each round alone: log₂(1 + max γ_l).
	TypeI Scheme = iota + 1
	// CC is chase combining by maximum ratio: log₂(1 + Σ γ_l).
	CC
	// IR is incremental redundancy: Σ b_l·log₂(1 + γ_l), for the lengths b_l.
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
	// Rate is R > 0, in bit/s/Hz: the packet's bits over the channel uses of a
	// round of length 1.
	Rate float64
	// Lengths holds b_l > 0, the relative length of each round of IR. Nil gives
	// every round the length 1.
	Lengths []float64
	// Blocklength is n ≥ 1, the complex channel uses of a round of length 1.
	// Zero means infinitely many. Otherwise decoding fails with the probability
	// Q((I + t − R·ln 2)/√(W/n)) of the normal approximation, for the
	// information I in nats and its dispersion W.
	Blocklength float64
	// LogTerm sets t = ln(u)/(2n), for the u channel uses that are decoded
	// together. Otherwise t = 0. It needs a Blocklength.
	LogTerm bool
}

// Length returns b_l, counting rounds from 0.
func (d Design) Length(l int) float64 {
	if d.Lengths == nil {
		return 1
	}
	return d.Lengths[l]
}

// Outage holds the probability that decoding has still failed after each round.
type Outage struct {
	// Rounds has one entry for each round; the last is the outage probability.
	Rounds []float64
	// Low and High bound each entry with 95% confidence. They are nil unless
	// the model is a simulation.
	Low, High []float64
	// Error estimates the largest relative error in Rounds, for a model that
	// checks its own numerics. Otherwise it is 0.
	Error float64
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
var ErrNoValue = outage.ErrNoValue

// Validate reports the first of its arguments that lies outside the domain
// common to all outage models.
func Validate(s Scheme, c Channel, d Design) error {
	if err := d.validate(s); err != nil {
		return err
	}
	_, err := c.describe(len(d.Powers))
	return err
}

func (d Design) validate(s Scheme) error {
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
	return d.validateBlocks(s)
}

// validateBlocks checks the lengths and the blocklength.
func (d Design) validateBlocks(s Scheme) error {
	switch {
	case d.Lengths != nil && len(d.Lengths) != len(d.Powers):
		return fmt.Errorf("%d lengths for %d rounds", len(d.Lengths), len(d.Powers))
	case d.Blocklength != 0 && !(positive(d.Blocklength) && d.Blocklength >= 1):
		return fmt.Errorf("blocklength %g is not a finite number of 1 or more", d.Blocklength)
	case d.LogTerm && d.Blocklength == 0:
		return errors.New("log_term needs a blocklength")
	}
	for l, b := range d.Lengths {
		if !positive(b) {
			return fmt.Errorf("length %g of round %d is not a finite number above 0", b, l+1)
		}
		if b != 1 && s != IR {
			return fmt.Errorf("lengths other than 1 have no meaning for scheme %v, whose rounds repeat one another", s)
		}
	}
	return nil
}

// positive reports whether 0 < x < ∞.
func positive(x float64) bool { return x > 0 && !math.IsInf(x, 1) }
