package modem

import (
	"math"
	"math/rand/v2"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"

	"harqlab/model/internal/link/batch"
)

// poolSize is the number of distinct entries in the pool. More would reach further
// into the tails (see TestNoiseIsGaussian), but leave the first-level cache.
const poolSize = 1 << 13

// A pool makes Gaussian noise from one random number for a whole row.
//
// It holds evenly spaced quantiles of N(0, ½) in shuffled order. A noise sample
// is the sum of two entries, so it takes 2²⁵ values, up to 5.4 standard
// deviations. A draw is two random offsets, in the halves of a uint32, and lane l
// reads l entries beyond each. Every lane so gets independent samples. The first
// entries are repeated at the end, for the lanes that read beyond it.
type pool = [poolSize + batch.Lanes]float32

var noisePool = sync.OnceValue(func() *pool {
	quantiles := make([]float64, poolSize)
	for i, rank := range rand.New(rand.NewPCG(1, 1)).Perm(poolSize) {
		quantiles[i] = mathext.NormalQuantile((float64(rank) + 0.5) / poolSize)
	}
	scale := math.Sqrt(poolSize/2) / floats.Norm(quantiles, 2)
	var p pool
	for i := range p {
		p[i] = float32(scale * quantiles[i%poolSize])
	}
	return &p
})

// drawNoise makes a random draw for each real sample. They come in pairs, I and Q.
func drawNoise(draws []uint32, rng *rand.PCG) {
	for i := 0; i < len(draws); i += 2 {
		offsets := rng.Uint64() & ((poolSize - 1) * 0x0001_0001_0001_0001)
		draws[i], draws[i+1] = uint32(offsets), uint32(offsets>>32)
	}
}
