// Package batchtest makes soft bits for the decoders' tests, without the modem.
package batchtest

import (
	"math"
	"math/rand/v2"

	"harqlab/model/internal/link/batch"
)

// A Channel returns the soft bit of a lane in which 0 was sent.
type Channel func(lane int) int16

// Send returns a soft bit from the channel for each hard bit, negated where
// that is 1.
func (ch Channel) Send(words []uint32) []batch.Soft {
	soft := make([]batch.Soft, len(words))
	for i, word := range words {
		for l := range batch.Lanes {
			soft[i][l] = ch(l) * (1 - 2*int16(word>>l&1))
		}
	}
	return soft
}

// Gaussian is BPSK in white noise, at an Es/N0 in dB that grows by slope from
// lane to lane.
func Gaussian(rng *rand.Rand, esN0, slope float64) Channel {
	var mean, deviation [batch.Lanes]float64
	for l := range batch.Lanes {
		mean[l] = 4 * math.Pow(10, (esN0+slope*float64(l))/10)
		deviation[l] = math.Sqrt(2 * mean[l])
	}
	return func(l int) int16 {
		llr := mean[l] + deviation[l]*rng.NormFloat64()
		return int16(max(min(math.RoundToEven(batch.SoftScale*llr), batch.MaxSoft), -batch.MaxSoft))
	}
}

// Differing returns the mask of the lanes in which a differs from the start of b.
func Differing(a, b []uint32) (mask uint32) {
	for i := range a {
		mask |= a[i] ^ b[i]
	}
	return mask
}
