package ldpc

import (
	"math/rand/v2"
	"testing"

	"harqlab/model/internal/link/batch"
	"harqlab/model/internal/link/crc"
)

// The sizes give groups of every number of blocks.
func TestPassedLanesAreRight(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for n, z := range []int{7, 16, 32, 64, 128, 256} {
		c, check := mustCode(t, Graph2, z), []*crc.Code{crc.Short, crc.A, crc.B}[n%3]
		length := c.K() - 3
		codeword := randomCodewords(c, length, check, rng)
		soft := gaussian(rng, -10, 0.3).send(c, codeword)
		got, passed := decode(c.NewDecoder(), length, soft, Options{batch.AllLanes, 8, check})
		if right := ^differing(got, codeword); passed != right || passed&0xf != 0 || passed>>24 != 0xff {
			t.Errorf("Z = %d: lanes %#x passed and %#x are right", z, passed, right)
		}
	}
}
