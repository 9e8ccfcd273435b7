package turbo

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"harqlab/model/lte/internal/crc"
)

func TestDecodesNoisyBlocks(t *testing.T) {
	c, _ := New(1024)
	rng := rand.New(rand.NewPCG(1, 2))
	block := make([]uint32, c.K())
	for i := range block {
		block[i] = rng.Uint32()
	}
	crc.A.Fill(block)
	var d [3][]uint32
	var soft [3][]Soft
	for n := range d {
		d[n], soft[n] = make([]uint32, c.K()+Tail), make([]Soft, c.K()+Tail)
	}
	c.Encode(d, block)
	for n := range d {
		for i, w := range d[n] {
			for l := range Lanes {
				soft[n][i][l] = int16(math.Round(2 * SoftScale * (1 - 2*float64(w>>l&1) + rng.NormFloat64())))
			}
		}
	}
	got := make([]uint32, c.K())
	passed := c.NewDecoder().Decode(got, soft, Options{Active: AllLanes, Iterations: 6, CRC: crc.A})
	if passed != AllLanes || !slices.Equal(got, block) {
		t.Errorf("passed %#x, or wrong bits", passed)
	}
}
