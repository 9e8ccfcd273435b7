package model

import "harqlab/model/internal/fading"

// Process says how the fading of the rounds is correlated in time.
type Process = fading.Process

// The processes. Each gives the correlation C of the complex gains of rounds
// k ≠ l, counted from 0. In Rayleigh fading their powers have the correlation C².
const (
	// Paper has C = ρ^(k+δ)·ρ^(l+δ), with 0⁰ = 1. It is not stationary: late
	// rounds are nearly independent. The empty Process is the same.
	Paper = fading.PaperProcess
	// Markov is Gauss–Markov fading, with C = ρ^|k−l|.
	Markov = fading.MarkovProcess
	// Jakes is isotropic scattering, with C = J₀(2π·Doppler·|k−l|).
	Jakes = fading.JakesProcess
)

// Channel is time-correlated block fading. Round l has the SNR
// γ_l = P_l·σ_l²·Σ|h_l|², summed over the receive antennas, each of which has
// E|h_l|² = 1. The zero Channel is independent Rayleigh fading at one antenna.
//
// A field that the process does not use must be 0.
type Channel struct {
	// Rho is ρ, from 0 to 1, for [Paper] and [Markov].
	Rho float64
	// Gains holds σ² > 0: none for unit gains, one for all rounds, or one for
	// each round.
	Gains []float64
	// Delay is δ ≥ 0, for [Paper]. The paper itself has δ = 0.
	Delay int
	// Process is the correlation in time.
	Process Process
	// Doppler is the largest Doppler shift times the time between rounds,
	// above 0, for [Jakes].
	Doppler float64
	// NakagamiM is the shape m of the gamma law of |h|², from 0.5 to 50. Zero
	// means 1, which is Rayleigh fading. Under [Jakes], 2·m·Antennas must be whole.
	NakagamiM float64
	// RicianK is the power of the line of sight over that of the scattered
	// paths, linear, from 0 to 1000. Above 0 it needs m = 1.
	RicianK float64
	// Antennas is the number of receive antennas, up to 64, which fade
	// independently and are combined by maximum ratio. Zero means 1.
	Antennas int
}

// Gain returns σ_i², the mean gain at one antenna, counting rounds from 0.
func (c Channel) Gain(i int) float64 { return fading.AntennaGain(c.Gains, i) }

// Correlation returns ρ^(i+δ), counting rounds from 0. Under [Paper] that is the
// correlation of round i with a fade that is common to all rounds.
func (c Channel) Correlation(i int) float64 {
	return fading.Paper{Rho: c.Rho, Delay: c.Delay}.Common(i)
}

// Matched returns the channel under another process, with the same correlation
// between the first two rounds. Of the Dopplers that match, it takes the lowest.
func (c Channel) Matched(p Process) (Channel, error) {
	matched, err := fading.Matched(fading.Parameters(c), p)
	return Channel(matched), err
}

// describe checks the channel of so many rounds, and returns it as methods take it.
func (c Channel) describe(rounds int) (fading.Channel, error) {
	return fading.New(fading.Parameters(c), rounds)
}
