package modem

import (
	"math"
	"math/rand/v2"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"

	"harqlab/model/internal/link/batch"
)

// poolSize is small enough for the pool to stay in the first-amplitude cache.
const poolSize = 1 << 13

// A pool holds the quantiles of N(0, ½) in shuffled order, and then its first
// entries again. A noise sample is the sum of two entries, so it takes 2²⁵
// values up to 5.4 standard deviations. A draw is two random offsets, in the
// halves of a uint32, and lane l reads l entries beyond them: the samples of a
// lane are independent, at the cost of one random number for a whole row.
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

// drawNoise fills draws, of which there is an even number.
func drawNoise(draws []uint32, rng *rand.PCG) {
	for i := 0; i < len(draws); i += 2 {
		offsets := rng.Uint64() & ((poolSize - 1) * 0x0001_0001_0001_0001)
		draws[i], draws[i+1] = uint32(offsets), uint32(offsets>>32)
	}
}
