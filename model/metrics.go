package model

import (
	"cmp"
	"fmt"
	"slices"

	"harqlab/model/internal/formula"
)

// Radio is what transmitting costs beyond the radiated power. The zero Radio is
// the paper's, which costs nothing more.
type Radio struct {
	// CircuitPower is P_c ≥ 0, spent in every slot that a packet takes, silent or not.
	CircuitPower float64
	// AmplifierEfficiency is ζ, above 0 and up to 1. Zero means 1.
	AmplifierEfficiency float64
}

// Metrics are the long-run figures of merit of a design. Below, p_l is the
// outage after round l, p_0 = 1, and b_l is the length of round l.
type Metrics struct {
	// AveragePower is P̄ = Σ p_(l−1)·b_l·P_l, which a packet radiates.
	AveragePower float64
	// Goodput is R·(1 − p_L), in bit/s/Hz.
	Goodput float64
	// EnergyEfficiency is η = Goodput / ConsumedPower, in bit/J at unit noise
	// density. It is NaN if nothing is consumed.
	EnergyEfficiency float64
	// SpectralEfficiency is ξ = Goodput / MeanLength, in bit/s/Hz. Most papers
	// call it throughput.
	SpectralEfficiency float64
	// MeanRounds is Σ p_(l−1), and MeanLength is Σ p_(l−1)·b_l.
	MeanRounds, MeanLength float64
	// ConsumedPower is P̄/ζ + P_c·MeanLength.
	ConsumedPower float64
	// LongTermPower is P̄ / MeanLength.
	LongTermPower float64
}

// Metrics returns the figures of merit on the zero [Radio], given the outage
// after each round.
func (d Design) Metrics(outage []float64) Metrics { return Radio{}.Metrics(d, outage) }

// unitLengths spares most designs an allocation. It is never changed.
var unitLengths = slices.Repeat([]float64{1}, ManyRounds)

// Metrics returns a design's figures of merit, given the outage after each round.
func (r Radio) Metrics(d Design, outage []float64) Metrics {
	lengths := d.Lengths
	if lengths == nil && len(d.Powers) <= len(unitLengths) {
		lengths = unitLengths[:len(d.Powers)]
	} else if lengths == nil {
		lengths = slices.Repeat([]float64{1}, len(d.Powers))
	}
	return Metrics(formula.Compute(formula.Floats{}, formula.Packet[float64]{
		Rate: d.Rate, Powers: d.Powers, Lengths: lengths, Outage: outage,
		CircuitPower: r.CircuitPower, AmplifierEfficiency: cmp.Or(r.AmplifierEfficiency, 1),
	}))
}

func (r Radio) validate() error {
	switch {
	case r.CircuitPower != 0 && !positive(r.CircuitPower):
		return fmt.Errorf("circuit_power %g is not a finite number of 0 or more", r.CircuitPower)
	case !(r.AmplifierEfficiency >= 0 && r.AmplifierEfficiency <= 1):
		return fmt.Errorf("amplifier_efficiency %g is not above 0 and up to 1", r.AmplifierEfficiency)
	}
	return nil
}
