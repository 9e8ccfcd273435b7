// Package outage is the contract between model.Exact and the numerical methods
// behind it: what a method is asked, and what it answers.
package outage

import (
	"context"
	"errors"

	"harqlab/model/internal/fading"
)

// Combining says how the receiver uses the rounds that it has heard.
type Combining int

const (
	// Selection is Type I: each round is decoded alone.
	Selection Combining = iota + 1
	// Chase is chase combining: the SNRs of the rounds add up.
	Chase
	// Incremental is incremental redundancy: their information adds up.
	Incremental
)

// Round is a round that is not silent.
type Round struct {
	// Slot is its place in time, counted from 0 with the silent rounds.
	Slot int
	// SNR is its mean SNR γ over all antennas, above 0.
	SNR float64
	// Length is b, its length relative to the blocklength. It is 1 but for IR.
	Length float64
	// Credit is t, the nats that the logarithmic term of the normal
	// approximation adds to the information when decoding after this round.
	// It is 0 at an infinite blocklength, and equal in all rounds but for IR.
	Credit float64
}

// Packet is a design on a channel, less its silent rounds. It has at least one
// round. With V(γ) = 1 − (1 + γ)^−2, a decoder with the information I and the
// dispersion W fails with the probability Q((I + t − Nats)/√(W/Blocklength)),
// or at an infinite blocklength exactly if I ≤ Nats:
//
//	Selection    I = ln(1 + γ_l)        W = V(γ_l), and every round so far must fail
//	Chase        I = ln(1 + Σ γ_k)      W = V(Σ γ_k)
//	Incremental  I = Σ b_k·ln(1 + γ_k)  W = Σ b_k·V(γ_k)
type Packet struct {
	Combining Combining
	// Channel gives the joint law of the fades. Its gains are part of each SNR.
	Channel fading.Channel
	Rounds  []Round
	// Nats is the rate R·ln 2.
	Nats float64
	// Blocklength is n, in complex channel uses, or 0 for an infinite one.
	Blocklength float64
}

// Result is the outage after each of a packet's rounds, with its error check.
type Result struct {
	Rounds []float64
	// Error estimates the largest relative error of a round. Promise is what
	// the method's documentation allows; an Error above it earns a warning.
	Error, Promise float64
}

// Derivatives are those of the outage p_l after each of a packet's n rounds.
// Variable 0 is ln Nats at fixed credits, and variable 1 + k is ln SNR of round
// k. If the lengths are asked for, variable 1 + n + k is ln Length of round k.
type Derivatives struct {
	// Gradient[l][v] is ∂p_l/∂x_v.
	Gradient [][]float64
	// Hessians[i] is the symmetric matrix Σ_l weights[i][l]·∇²p_l. It is nil if
	// the method has no second derivatives for this packet.
	Hessians [][][]float64
}

// Method computes the outage of some kinds of packet. It is safe for concurrent
// use, and returns ctx.Err() promptly once ctx is done. An input outside its
// numerical range gives an error that wraps [ErrNoValue].
type Method interface {
	// MaxRounds returns the most rounds that the method takes of this kind of
	// packet, or 0 if it takes none. It looks at the combining, the channel and
	// whether the blocklength is finite, and not at the rounds.
	MaxRounds(p Packet) int
	// Checked returns the outage with an estimate of its error.
	Checked(ctx context.Context, p Packet) (Result, error)
	// Estimate returns the outage as cheaply as a search can use it: with no
	// check of its error, and smooth in the SNRs, the rate and the lengths.
	Estimate(ctx context.Context, p Packet) ([]float64, error)
	// Derivatives returns those of Estimate, given some lists of a weight for
	// each round. Its error wraps errors.ErrUnsupported if the method has none
	// for this packet, and a search then takes finite differences.
	Derivatives(ctx context.Context, p Packet, byLengths bool, weights [][]float64) (Derivatives, error)
}

// ErrNoValue is model.ErrNoValue.
var ErrNoValue = errors.New("no value")
