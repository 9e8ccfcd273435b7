package fading

import (
	"math"

	"harqlab/model/internal/root"
)

// Matched returns the parameters under another process, with the same
// correlation of the powers of rounds 0 and 1. Two rounds are then the same
// channel under both. Of the Dopplers that match, it takes the lowest.
func Matched(p Parameters, process Process) (Parameters, error) {
	// firstZero is a little past the first zero of J₀(2π·Doppler).
	const firstZero = 0.383
	correlation, err := p.correlation()
	if err != nil || correlation.String() == string(process) {
		return p, err
	}
	p.Process, p.Rho, p.Delay, p.Doppler = process, math.Abs(correlation.Between(0, 1)), 0, 0
	switch {
	case process != JakesProcess:
	case p.Rho == 1: // a static channel has no Doppler, and is the same under every process
		p.Process = MarkovProcess
	default:
		p.Doppler, err = root.Bisect(func(doppler float64) float64 { return p.Rho - Jakes{doppler}.Between(0, 1) }, 0, firstZero)
		p.Rho = 0
	}
	return p, err
}
