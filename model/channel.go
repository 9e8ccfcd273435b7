package model

import (
	"fmt"
	"math"
)

// Channel is the paper's time-correlated Rayleigh block fading. Counting
// rounds from i = 0,
//
//	h_i = σ_i·(√(1 − a_i²)·w_i + a_i·w),  a_i = ρ^(i+δ),
//
// where w and the w_i are independent CN(0, 1), and 0⁰ = 1. The channel is not
// stationary: rounds i ≠ j have correlation a_i·a_j.
type Channel struct {
	// Rho is ρ, from 0 to 1.
	Rho float64
	// Gains holds σ² > 0: none for unit gains, one for all rounds, or one for
	// each round.
	Gains []float64
	// Delay is δ ≥ 0. The paper has δ = 0, so that the first round sees w itself.
	Delay int
}

// Gain returns σ_i², the mean of |h_i|², counting rounds from 0.
func (c Channel) Gain(i int) float64 {
	switch len(c.Gains) {
	case 0:
		return 1
	case 1:
		return c.Gains[0]
	}
	return c.Gains[i]
}

// Correlation returns a_i = ρ^(i+δ), the correlation of round i with the
// common fade, counting rounds from 0.
func (c Channel) Correlation(i int) float64 {
	return math.Pow(c.Rho, float64(i+c.Delay))
}

// innovation returns 1 − a_i², the share of round i's variance that is its
// own, without cancellation near ρ = 1.
func (c Channel) innovation(i int) float64 {
	if i+c.Delay == 0 || c.Rho == 1 {
		return 0
	}
	return -math.Expm1(2 * float64(i+c.Delay) * math.Log(c.Rho))
}

func (c Channel) validate(rounds int) error {
	if !(c.Rho >= 0 && c.Rho <= 1) {
		return fmt.Errorf("rho %g is not between 0 and 1", c.Rho)
	}
	if c.Delay < 0 {
		return fmt.Errorf("delay %d is negative", c.Delay)
	}
	if n := len(c.Gains); n > 1 && n != rounds {
		return fmt.Errorf("%d gains for %d rounds", n, rounds)
	}
	for _, g := range c.Gains {
		if !positive(g) {
			return fmt.Errorf("gain %g is not a finite number above 0", g)
		}
	}
	return nil
}
