package ldpc

import (
	"math/rand/v2"
	"testing"

	"harqlab/model/internal/link/batch"
)

// plainDecode returns the posteriors of one lane. It applies updateCheck to one
// check after another, with no layout, no rows left out and no 16-bit limit.
func plainDecode(c *Code, soft []batch.Soft, lane, iterations int) []int32 {
	posteriors := make([]int32, len(soft))
	for i := range soft {
		posteriors[i] = int32(soft[i][lane])
	}
	messages := make([][maxDegree]int32, len(c.rows)*c.z)
	for range iterations {
		for check := range messages {
			r, i := check/c.z, check%c.z
			bit := func(e edge) *int32 { return &posteriors[e.column*c.z+(i+e.shift)%c.z] }
			edges, own := c.rows[r], int32(coreLimit)
			if last := len(edges) - 1; r >= coreRows {
				edges, own = edges[:last], *bit(edges[last])
			}
			var inputs [maxDegree]int32
			for n, e := range edges {
				inputs[n] = *bit(e) - messages[check][n]
			}
			updateCheck(messages[check][:], inputs[:len(edges)], own)
			for n, e := range edges {
				*bit(e) = inputs[n] + messages[check][n]
			}
		}
	}
	return posteriors
}

// Every path must give the plain decoder's posteriors, not only its decisions.
// The last group's are still there after decoding.
func TestPathsMatchPlainDecoder(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	eachCode(t, func(c *Code) {
		soft := send(extreme(rng), c, randomCodewords(c, c.K(), nil, rng))
		silence := c.systematicColumns + coreRows + rng.IntN(20)
		clear(soft[silence*c.z:][:rng.IntN(15*c.z)])
		lane, iterations := rng.IntN(batch.Lanes), 1+rng.IntN(5)
		want := plainDecode(c, soft, lane, iterations)
		for _, p := range paths {
			d := c.newDecoder(p)
			block, _ := decode(d, c.K(), soft, Options{Active: 1 << lane, Iterations: iterations})
			for i, posterior := range want[:c.K()+coreRows*c.z] {
				got := *value(d.posteriors, uint(d.start(i/c.z)*chunkSize+i%c.z*d.blocks+lane/d.groups))
				if int32(got) != posterior || i < c.K() && block[i] != uint32(posterior)>>31<<lane {
					t.Fatalf("%s, K = %d, Z = %d, lane %d: bit %d has the posterior %d, want %d, or a wrong decision",
						p.name, c.K(), c.z, lane, i, got, posterior)
				}
			}
		}
	})
}
