package ldpc

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"harqlab/model/internal/link/batch"
	"harqlab/model/internal/link/batch/batchtest"
	"harqlab/model/internal/link/crc"
)

func reportRate(b *testing.B, c *Code) {
	b.ReportMetric(float64(b.N*batch.Lanes*c.K())/b.Elapsed().Seconds()/1e6, "Mbit/s")
}

// BenchmarkDecode runs six iterations with no early stop. The time includes a
// copy of the soft bits, which decoding overwrites.
func BenchmarkDecode(b *testing.B) {
	for _, test := range []struct {
		graph     Graph
		z, nOverK int
	}{{Graph1, 384, 3}, {Graph1, 384, 2}, {Graph2, 72, 3}, {Graph2, 16, 5}} {
		b.Run(fmt.Sprintf("graph=%d/Z=%d/rate=1:%d", test.graph, test.z, test.nOverK), func(b *testing.B) {
			c, rng := mustCode(b, test.graph, test.z), rand.New(rand.NewPCG(1, 1))
			codeword := randomCodewords(c, c.K(), nil, rng)
			heard := send(batchtest.Gaussian(rng, 0.4, 0), c, codeword)
			clear(heard[2*c.z+test.nOverK*c.K():])
			soft := slices.Clone(heard)
			for _, p := range paths {
				b.Run(p.name, func(b *testing.B) {
					d := c.newDecoder(p)
					for b.Loop() {
						copy(soft, heard)
						d.Decode(codeword[:c.K()], soft, Options{Active: batch.AllLanes, Iterations: 6})
					}
					reportRate(b, c)
				})
			}
		})
	}
}

func BenchmarkEncode(b *testing.B) {
	c := mustCode(b, Graph1, maxLifting)
	codeword := randomCodewords(c, c.K(), crc.B, rand.New(rand.NewPCG(1, 1)))
	for b.Loop() {
		c.Encode(codeword)
	}
	reportRate(b, c)
}
