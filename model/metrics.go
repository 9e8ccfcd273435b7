package model

// Metrics are the long-run figures of merit of a design. Below, p_l is the
// outage after round l, and p_0 = 1.
type Metrics struct {
	// AveragePower is P̄ = Σ p_(l−1)·P_l, relative to unit noise.
	AveragePower float64
	// Goodput is R·(1 − p_L), in bit/s/Hz.
	Goodput float64
	// EnergyEfficiency is η = Goodput / P̄, in bit/J at unit noise density.
	// It is NaN if every round is silent.
	EnergyEfficiency float64
	// SpectralEfficiency is ξ = Goodput / Σ p_(l−1), in bit/s/Hz.
	SpectralEfficiency float64
}

// Metrics returns the figures of merit, given the outage after each round.
func (d Design) Metrics(outage []float64) Metrics {
	var power, slots float64
	reach := 1.0
	for l, p := range d.Powers {
		power += reach * p
		slots += reach
		reach = outage[l]
	}
	goodput := d.Rate * (1 - reach)
	return Metrics{
		AveragePower:       power,
		Goodput:            goodput,
		EnergyEfficiency:   goodput / power,
		SpectralEfficiency: goodput / slots,
	}
}
