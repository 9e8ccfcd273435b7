package ldpc

import (
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"harqlab/model/internal/link/batch/batchtest"
)

func TestLiftingSizes(t *testing.T) {
	var want []int
	for set, smallest := range []int{2, 3, 5, 7, 9, 11, 13, 15} {
		for z := smallest; z <= 384; z *= 2 {
			if got, ok := liftingSet(z); got != set || !ok {
				t.Errorf("%d is in set %d (%t), want %d", z, got, ok, set)
			}
			want = append(want, z)
		}
	}
	slices.Sort(want)
	if got := LiftingSizes(); len(got) != 51 || !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestNewRefusesWhatTheStandardLacks(t *testing.T) {
	for _, test := range [][2]int{{0, 2}, {3, 2}, {1, -2}, {1, 0}, {1, 1}, {2, 17}, {2, 34}, {1, 416}} {
		if _, err := New(Graph(test[0]), test[1]); err == nil {
			t.Errorf("graph %d with Z = %d is accepted", test[0], test[1])
		}
	}
}

// The digest is that of the tables in Sionna 1.2.1 and in R. G. Maunder's
// ldpc-3gpp-matlab, which are equal, written as below.
func TestBaseGraphsAreTheStandards(t *testing.T) {
	digest := sha256.New()
	for g, graph := range [][][]entry{graph1, graph2} {
		for r, row := range graph {
			for _, e := range row {
				fmt.Fprintln(digest, g+1, r, e.column, e.shifts)
			}
		}
	}
	if got, want := fmt.Sprintf("%x", digest.Sum(nil)[:8]), "f44f1f367d6f4d89"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestCodewordsSatisfyEveryCheck(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	eachCode(t, func(c *Code) {
		codeword := make([]uint32, c.N())
		for i := range codeword {
			codeword[i] = rng.Uint32()
		}
		message := slices.Clone(codeword[:c.K()])
		c.Encode(codeword)
		if batchtest.Differing(message, codeword) != 0 {
			t.Errorf("K = %d, Z = %d: the message has changed", c.K(), c.z)
		}
		for check := range len(c.rows) * c.z {
			var sum uint32
			for _, e := range c.rows[check/c.z] {
				sum ^= codeword[e.column*c.z+(check+e.shift)%c.z]
			}
			if sum != 0 {
				t.Fatalf("K = %d, Z = %d: check %d fails in lanes %#x", c.K(), c.z, check, sum)
			}
		}
	})
}
