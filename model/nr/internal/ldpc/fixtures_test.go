package ldpc

import (
	"math/rand/v2"
	"slices"
	"testing"

	"harqlab/model/internal/link/batch"
	"harqlab/model/internal/link/batch/batchtest"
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
func randomCodewords(c *Code, length int, ending *crc.Code, rng *rand.Rand) []uint32 {
	codeword := make([]uint32, c.N())
	for i := range length {
		codeword[i] = rng.Uint32()
	}
	if ending != nil {
		ending.Fill(codeword[:length])
	}
	c.Encode(codeword)
	return codeword
}

// send passes a codeword through a channel, but for its first two columns.
func send(ch batchtest.Channel, c *Code, codeword []uint32) []batch.Soft {
	return append(make([]batch.Soft, 2*c.z), ch.Send(codeword[2*c.z:])...)
}

// extreme gives each lane its own kind of input: full scale with more and more
// wrong signs, any value at all, near-erasure, puncturing and a waterfall.
func extreme(rng *rand.Rand) batchtest.Channel {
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
