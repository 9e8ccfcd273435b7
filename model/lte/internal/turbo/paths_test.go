package turbo

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"harqlab/model/internal/link/batch/batchtest"
	"harqlab/model/internal/link/crc"
)

// hostile gives each lane its own kind of input: a waterfall, full scale with
// more and more wrong signs, any int16 at all, near-erasure and puncturing.
func hostile(rng *rand.Rand) batchtest.Channel {
	waterfall := batchtest.Gaussian(rng, -6, 0.15)
	return func(l int) int16 {
		switch l % 8 {
		case 0, 1:
			if rng.IntN(100) < l {
				return -MaxSoft
			}
			return MaxSoft
		case 2:
			return int16(rng.Uint32())
		case 3:
			return [...]int16{math.MinInt16, 0, math.MaxInt16}[rng.IntN(3)]
		case 4:
			return int16(rng.IntN(4) - 1)
		case 5:
			return 4 * waterfall(l) * int16(rng.IntN(2))
		}
		return waterfall(l)
	}
}

func TestPathsAgreeForEverySize(t *testing.T) {
	if len(paths) == 1 {
		t.Skip("this processor has only the portable path")
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for n, k := range Sizes() {
		c := mustCode(t, k)
		_, d := randomCodewords(c, rng)
		soft := send(hostile(rng), d)
		opt := Options{Active: AllLanes, Iterations: 1 + n%5, CRC: []*crc.Code{crc.A, nil}[n%2]}
		want, wantPassed := decode(paths[len(paths)-1].newDecoder(c), soft, opt)
		for _, p := range paths[:len(paths)-1] {
			if got, passed := decode(p.newDecoder(c), soft, opt); passed != wantPassed || !slices.Equal(got, want) {
				t.Errorf("K = %d: %s passes lanes %#x, portable %#x; bits differ in %#x",
					k, p.name, passed, wantPassed, batchtest.Differing(got, want))
			}
		}
	}
}
