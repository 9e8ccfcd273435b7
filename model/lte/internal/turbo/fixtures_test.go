package turbo

import (
	"math"
	"math/rand/v2"
	"testing"

	"harqlab/model/internal/link/crc"
)

func mustCode(t testing.TB, k int) *Code {
	t.Helper()
	c, err := New(k)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func newStreams[T any](k int) [3][]T {
	return [3][]T{make([]T, k+Tail), make([]T, k+Tail), make([]T, k+Tail)}
}

// randomCodewords returns blocks that end with CRC24A, and their codewords.
func randomCodewords(c *Code, rng *rand.Rand) (block []uint32, d [3][]uint32) {
	block = make([]uint32, c.K())
	for i := range block {
		block[i] = rng.Uint32()
	}
	crc.A.Fill(block)
	d = newStreams[uint32](c.K())
	c.Encode(d, block)
	return block, d
}

// A channel returns the soft bit of a lane in which 0 was sent.
type channel func(lane int) int16

// send passes d through the channel, negating the soft bit where d has a 1.
func (ch channel) send(d [3][]uint32) [3][]Soft {
	soft := newStreams[Soft](len(d[0]) - Tail)
	for n := range d {
		for i, w := range d[n] {
			for l := range Lanes {
				soft[n][i][l] = ch(l) * (1 - 2*int16(w>>l&1))
			}
		}
	}
	return soft
}

// gaussian is BPSK in white noise, at an Es/N0 in dB that grows by slope from lane to lane.
func gaussian(rng *rand.Rand, esN0, slope float64) channel {
	var mean, deviation [Lanes]float64
	for l := range Lanes {
		mean[l] = 4 * math.Pow(10, (esN0+slope*float64(l))/10)
		deviation[l] = math.Sqrt(2 * mean[l])
	}
	return func(l int) int16 {
		llr := mean[l] + deviation[l]*rng.NormFloat64()
		return int16(min(math.RoundToEven(SoftScale*llr), math.MaxInt16))
	}
}

// decode returns the decisions and the lanes that passed.
func decode(dec *Decoder, soft [3][]Soft, opt Options) ([]uint32, uint32) {
	block := make([]uint32, len(soft[0])-Tail)
	return block, dec.Decode(block, soft, opt)
}

// differing returns the mask of the lanes in which a and b differ.
func differing(a, b []uint32) (mask uint32) {
	for i := range a {
		mask |= a[i] ^ b[i]
	}
	return mask
}

func eachPath(t *testing.T, test func(*testing.T, path)) {
	for _, p := range paths {
		t.Run(p.name, func(t *testing.T) { test(t, p) })
	}
}
