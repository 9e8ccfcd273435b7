package ldpc

import (
	"math/bits"
	"math/rand/v2"
	"testing"

	"harqlab/model/internal/link/batch"
	"harqlab/model/internal/link/batch/batchtest"
	"harqlab/model/internal/link/crc"
)

// peel returns the lanes whose message sum-product decoding recovers when every
// bit is either certain or erased: a check with one erased bit restores it.
func peel(c *Code, soft []batch.Soft, iterations int) uint32 {
	erased := make([]uint32, len(soft))
	for i := range soft {
		for lane, v := range soft[i] {
			if v == 0 {
				erased[i] |= 1 << lane
			}
		}
	}
	for n := range iterations * len(c.rows) * c.z {
		row := c.rows[n/c.z%len(c.rows)]
		bit := func(e edge) *uint32 { return &erased[e.column*c.z+(n+e.shift)%c.z] }
		var one, two uint32 // the lanes with at least so many erased bits
		for _, e := range row {
			one, two = one|*bit(e), two|one&*bit(e)
		}
		for _, e := range row {
			*bit(e) &= two
		}
	}
	return ^batchtest.Differing(erased[:c.K()], make([]uint32, c.K()))
}

// At a very high SNR, a transmission is a stretch of certain bits among erased
// ones. Each lane has a longer stretch, from where a redundancy version starts.
func TestErasuresDecodeAsWithSumProduct(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for g, starts := range map[Graph][]int{Graph1: {0, 17, 33, 56}, Graph2: {0, 13, 25, 43}} {
		c := mustCode(t, g, 52)
		d, circle := c.NewDecoder(), c.N()-2*c.z
		for _, start := range starts {
			soft := send(noiseless, c, randomCodewords(c, c.K(), crc.A, rng))
			for lane := range batch.Lanes {
				for i := c.K() - c.z + (circle-c.K())*lane*lane/961; i < circle; i++ {
					soft[2*c.z+(start*c.z+i)%circle][lane] = 0
				}
			}
			for _, iterations := range []int{3, 20, 64} {
				_, passed := decode(d, c.K(), soft, Options{batch.AllLanes, iterations, crc.A})
				if want := peel(c, soft, iterations); passed != want || want == 0 || want == batch.AllLanes {
					t.Errorf("graph %d from column %d, %d iterations: lanes %#x passed, want %#x", g, start, iterations, passed, want)
				}
			}
		}
	}
}

// Combining rounds drives soft bits to full scale. A block that is right must
// then stay right for as long as the decoder runs.
func TestStrongSoftBitsDoNotSaturate(t *testing.T) {
	for _, g := range []Graph{Graph1, Graph2} {
		c, rng := mustCode(t, g, 48), rand.New(rand.NewPCG(1, 1))
		codeword := randomCodewords(c, c.K(), nil, rng)
		rareErrors := func(int) int16 {
			if rng.IntN(200) == 0 {
				return -batch.MaxSoft
			}
			return batch.MaxSoft
		}
		for n, ch := range []batchtest.Channel{batchtest.Gaussian(rng, 0, 1), rareErrors} {
			got, _ := decode(c.NewDecoder(), c.K(), send(ch, c, codeword), Options{Active: batch.AllLanes, Iterations: 64})
			if wrong := batchtest.Differing(got, codeword); wrong != 0 {
				t.Errorf("graph %d, channel %d: %d lanes are wrong", g, n, bits.OnesCount32(wrong))
			}
		}
	}
}
