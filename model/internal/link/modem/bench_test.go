package modem

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"harqlab/model/internal/link/batch"
)

// BenchmarkRound takes one transmission from coded bits to soft bits.
func BenchmarkRound(b *testing.B) {
	const bits = 4800
	positions := make([]int32, bits)
	for i := range positions {
		positions[i] = int32(i)
	}
	codeword, buffer, soft := make([]uint32, bits), make([]Row, bits), make([]batch.Soft, bits)
	snr, rng := [batch.Lanes]float64(slices.Repeat([]float64{10}, batch.Lanes)), rand.NewPCG(1, 1)
	noisePool()
	for depth := 1; depth <= maxDepth; depth++ {
		for _, p := range paths(depth) {
			b.Run(fmt.Sprintf("qm=%d/%s", 2*depth, p.name), func(b *testing.B) {
				r, taps := &Receiver{kernels: p.kernels, depth: depth}, Taps(positions, Gold(1, bits), 2*depth)
				for b.Loop() {
					clear(buffer)
					r.Reset(bits)
					r.Hear(codeword, taps, &snr, rng)
					r.Demap(buffer, taps)
					r.Quantize(soft, buffer)
				}
				b.ReportMetric(float64(b.N)*batch.Lanes*bits/b.Elapsed().Seconds()/1e6, "Mbit/s")
			})
		}
	}
}
