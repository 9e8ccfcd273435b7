package ldpc

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"harqlab/model/internal/link/batch"
	"harqlab/model/internal/link/crc"
)

func mustCode(t testing.TB, g Graph, z int) *Code {
	t.Helper()
	c, err := New(g, z)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// eachCode calls test with both graphs at every lifting size.
func eachCode(t *testing.T, test func(*Code)) {
	for _, g := range []Graph{Graph1, Graph2} {
		for _, z := range LiftingSizes() {
			test(mustCode(t, g, z))
		}
	}
}

func eachPath(t *testing.T, test func(*testing.T, *kernels)) {
	for _, p := range paths {
		t.Run(p.name, func(t *testing.T) { test(t, p) })
	}
}

// randomCodewords returns codewords whose first length bits end with a CRC, and
// whose other message bits are fillers.
func randomCodewords(c *Code, length int, check *crc.Code, rng *rand.Rand) []uint32 {
	codeword := make([]uint32, c.N())
	for i := range length {
		codeword[i] = rng.Uint32()
	}
	if check != nil {
		check.Fill(codeword[:length])
	}
	c.Encode(codeword)
	return codeword
}

// A channel returns the soft bit of a lane in which 0 was sent.
type channel func(lane int) int16

// send passes all but the first two columns of a codeword through the channel,
// negating the soft bit where the codeword has a 1.
func (ch channel) send(c *Code, codeword []uint32) []batch.Soft {
	soft := make([]batch.Soft, c.N())
	for i := 2 * c.z; i < len(codeword); i++ {
		for l := range batch.Lanes {
			soft[i][l] = ch(l) * (1 - 2*int16(codeword[i]>>l&1))
		}
	}
	return soft
}

// gaussian is BPSK in white noise, at an Es/N0 in dB that grows by slope from lane to lane.
func gaussian(rng *rand.Rand, esN0, slope float64) channel {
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

// extreme gives each lane its own kind of input: full scale with more and more
// wrong signs, any value at all, near-erasure, puncturing and a waterfall.
func extreme(rng *rand.Rand) channel {
	return func(l int) int16 {
		random := int(rng.Uint32() >> 1)
		switch l % 5 {
		case 0:
			if random%128 < l {
				return -batch.MaxSoft
			}
			return batch.MaxSoft
		case 1:
			return int16(random%(2*batch.MaxSoft+1) - batch.MaxSoft)
		case 2:
			return int16(random%4 - 1)
		case 3:
			return int16(random % 2 * batch.MaxSoft)
		}
		return int16(random&63 + random>>6&63 - 50 + l)
	}
}

// decode returns the first length decisions and the lanes that passed, and
// leaves soft as it is.
func decode(d *Decoder, length int, soft []batch.Soft, opt Options) ([]uint32, uint32) {
	block := make([]uint32, length)
	return block, d.Decode(block, slices.Clone(soft), opt)
}

// differing returns the mask of the lanes in which a differs from the start of b.
func differing(a, b []uint32) (mask uint32) {
	for i := range a {
		mask |= a[i] ^ b[i]
	}
	return mask
}
