package turbo

import (
	"math/rand/v2"
	"testing"

	"harqlab/model/internal/link/batch/batchtest"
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

// send passes the three streams through a channel.
func send(ch batchtest.Channel, d [3][]uint32) [3][]Soft {
	return [3][]Soft{ch.Send(d[0]), ch.Send(d[1]), ch.Send(d[2])}
}

// decode returns the decisions and the lanes that passed.
func decode(dec *Decoder, soft [3][]Soft, opt Options) ([]uint32, uint32) {
	block := make([]uint32, len(soft[0])-Tail)
	return block, dec.Decode(block, soft, opt)
}

func eachPath(t *testing.T, test func(*testing.T, path)) {
	for _, p := range paths {
		t.Run(p.name, func(t *testing.T) { test(t, p) })
	}
}
