package importance

import "math"

// A sieve saves decoding, which costs far more than drawing. It lets through only
// some of the draws whose weight is small, or which look too strong to fail; those
// that pass stand for the others by a larger weight. The zero sieve passes all.
type sieve struct {
	strength func(snr []float64) float64
	// strongest is the highest strength that failed in a pilot.
	strongest float64
	// typical is the weight of the failures that make up most of the outage.
	typical float64
}

const (
	// leastChance bounds both the draws for each block and the growth of a weight.
	leastChance = 1.0 / 16
	// sieveOrder is the power of the strength with which a draw's chance falls
	// beyond the strongest failure. A higher one saves more blocks, and gives a
	// larger weight to a failure far down the waterfall.
	// TestIntervalsCoverTheOutageOnEveryChannel would notice a poor value.
	sieveOrder = 12
)

// learn takes in the failures of a pilot.
func (s *sieve) learn(strength func(snr []float64) float64, failed []trial, pilot tally) {
	for _, f := range failed {
		s.strongest = max(s.strongest, strength(f.snr))
	}
	// Before the tilts have arrived, the failures seen say little about the rest.
	if s.strength = nil; pilot.effective() >= adapted {
		s.strength, s.typical = strength, pilot.sum/pilot.effective()
	}
}

// chance returns the probability with which a draw passes.
func (s *sieve) chance(snr []float64, weight float64) float64 {
	if s.strength == nil {
		return 1
	}
	chance := weight / s.typical
	if strength := s.strength(snr); strength > s.strongest {
		chance *= math.Pow(s.strongest/strength, sieveOrder)
	}
	return min(max(chance, leastChance), 1)
}
