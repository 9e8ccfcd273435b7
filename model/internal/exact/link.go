// Package exact computes the outage of HARQ over correlated Rayleigh fading by
// deterministic numerics. docs/exact-outage.md derives the methods.
//
// Given the power t of the common fade, the rounds are independent and Rician.
// Type I integrates the product of their distribution functions over t. Chase
// combining and incremental redundancy add up what the rounds contribute, so
// they multiply Laplace transforms instead, and invert the product.
package exact

import (
	"errors"
	"math"
)

// Combining says what must exceed the threshold for decoding to succeed.
type Combining int

const (
	// Selection is Type I: max γ_l against 2^R − 1.
	Selection Combining = iota + 1
	// Chase is chase combining: Σ γ_l against 2^R − 1.
	Chase
	// Incremental is incremental redundancy: Σ ln(1 + γ_l) against R·ln 2.
	Incremental
)

// Round is a round that is not silent. Its SNR is γ = SNR·|√Shared·w + √Own·w′|²,
// where the common fade w and the round's own fade w′ are CN(0, 1).
type Round struct {
	// SNR is the mean of γ, above 0.
	SNR float64
	// Shared and Own add up to 1. Either may be tiny, so both are kept.
	Shared, Own float64
}

// NewRound returns a round whose correlation with the common fade is ρ^lag.
func NewRound(snr, rho, lag float64) Round {
	if lag == 0 || rho == 1 {
		return Round{SNR: snr, Shared: 1}
	}
	exponent := 2 * lag * math.Log(rho)
	return Round{SNR: snr, Shared: math.Exp(exponent), Own: -math.Expm1(exponent)}
}

// Link is a design on a channel, less its silent rounds. Either every round has
// Own = 0, or at most the first has.
type Link struct {
	Combining Combining
	Rounds    []Round
	// Nats is R·ln 2.
	Nats float64
}

// ErrRange is the error for a link on which the methods would overflow.
var ErrRange = errors.New("the exact outage needs 2^R − 1 between 1e-100 and 1e100, and each SNR within a factor of 1e150 of it")

func (k Link) inRange() bool {
	x := k.threshold()
	for _, r := range k.Rounds {
		if !(r.SNR > 1e-150*x && r.SNR < 1e150*x) {
			return false
		}
	}
	return x > 1e-100 && x < 1e100
}

// threshold returns 2^R − 1, the SNR at which a single round is decoded.
func (k Link) threshold() float64 { return math.Expm1(k.Nats) }

// firstOutage returns the outage of the first round, which is Rayleigh.
func (k Link) firstOutage() float64 { return -math.Expm1(-k.threshold() / k.Rounds[0].SNR) }

// Static reports whether a single fade decides every round.
func (k Link) Static() bool { return len(k.Rounds) == 1 || k.Rounds[1].Own == 0 }

// Integrals leave out what weighs less than e^(−tail), such as a fade whose
// amplitude lies further than reach from its mean. Outage only falls as a fade
// grows, so this bounds the relative error however small the outage is.
const (
	reach = 5.3
	tail  = reach * reach
)

func square(x float64) float64 { return x * x }
