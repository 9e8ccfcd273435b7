package turbo

import (
	"math/rand/v2"
	"testing"

	"harqlab/model/internal/link/batch/batchtest"
	"harqlab/model/internal/link/crc"
)

const benchSize = 4352

func reportRate(b *testing.B, k int) {
	b.ReportMetric(float64(b.N)*Lanes*float64(k)/b.Elapsed().Seconds()/1e6, "Mbit/s")
}

func benchmarkDecode(b *testing.B, k int, esN0 float64, check *crc.Code) {
	c, rng := mustCode(b, k), rand.New(rand.NewPCG(1, 1))
	block, d := randomCodewords(c, rng)
	soft := send(batchtest.Gaussian(rng, esN0, 0), d)
	for _, p := range paths {
		b.Run(p.name, func(b *testing.B) {
			dec := p.newDecoder(c)
			for b.Loop() {
				dec.Decode(block, soft, Options{Active: AllLanes, Iterations: 6, CRC: check})
			}
			reportRate(b, k)
		})
	}
}

// BenchmarkDecode runs six full iterations with no early stop.
func BenchmarkDecode(b *testing.B) { benchmarkDecode(b, benchSize, -4.2, nil) }

// BenchmarkShortBlock does likewise with a block that is quick under an emulator.
func BenchmarkShortBlock(b *testing.B) { benchmarkDecode(b, 512, -4.2, nil) }

// BenchmarkWaterfall stops on the CRC, where some blocks need all six iterations.
func BenchmarkWaterfall(b *testing.B) { benchmarkDecode(b, benchSize, -4.2, crc.A) }

// BenchmarkClean stops on the CRC after one iteration.
func BenchmarkClean(b *testing.B) { benchmarkDecode(b, benchSize, 10, crc.A) }

func BenchmarkEncode(b *testing.B) {
	c := mustCode(b, benchSize)
	block, d := randomCodewords(c, rand.New(rand.NewPCG(1, 1)))
	for b.Loop() {
		crc.A.Fill(block)
		c.Encode(d, block)
	}
	reportRate(b, benchSize)
}
