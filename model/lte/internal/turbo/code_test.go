package turbo

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestSizes(t *testing.T) {
	want := []int{40}
	for _, r := range []struct{ step, last int }{{8, 512}, {16, 1024}, {32, 2048}, {64, MaxSize}} {
		for k := want[len(want)-1] + r.step; k <= r.last; k += r.step {
			want = append(want, k)
		}
	}
	if got := Sizes(); len(got) != 188 || !slices.Equal(got, want) {
		t.Errorf("Sizes() = %v, want %v", got, want)
	}
	for _, k := range []int{-40, 0, 32, 41, 520, 6208} {
		if _, err := New(k); err == nil || !strings.Contains(err.Error(), "no block size") {
			t.Errorf("New(%d): error %v", k, err)
		}
	}
}

// The second difference of a quadratic is constant, which gives π without products.
func TestInterleavers(t *testing.T) {
	for _, q := range qppTable {
		seen := make([]bool, q.k)
		want, difference := 0, q.f1+q.f2
		for i, got := range q.permutation() {
			if int(got) != want || seen[got] {
				t.Fatalf("K = %d: π(%d) = %d, want %d, for the first time", q.k, i, got, want)
			}
			seen[got] = true
			want, difference = (want+difference)%q.k, difference+2*q.f2
		}
	}
}

// trellises sorts a codeword into each encoder's K+3 inputs and parities, with
// the tails as TS 36.212 section 5.1.3.2.2 lists them.
func trellises[T any](c *Code, d [3][]T) (inputs, parities [2][]T) {
	k := c.K()
	inputs[0] = slices.Clone(d[0][:k])
	for _, j := range c.pi {
		inputs[1] = append(inputs[1], d[0][j])
	}
	for n, i := range []int{k, k + 2} {
		inputs[n] = append(inputs[n], d[0][i], d[2][i], d[1][i+1])
		parities[n] = append(slices.Clone(d[1+n][:k]), d[1][i], d[0][i+1], d[2][i+1])
	}
	return inputs, parities
}

// times multiplies p by the sum of the given powers of D, none above memory.
func times(p []uint32, powers ...int) []uint32 {
	product := make([]uint32, len(p)+memory)
	for _, power := range powers {
		for i, w := range p {
			product[i+power] ^= w
		}
	}
	return product
}

// A terminated trellis satisfies parity·feedback = input·forward exactly.
func TestEncodeSatisfiesParityChecks(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, k := range Sizes() {
		c := mustCode(t, k)
		block, d := randomCodewords(c, rng)
		if !slices.Equal(d[0][:k], block) {
			t.Errorf("K = %d: d0 is not the block", k)
		}
		inputs, parities := trellises(c, d)
		for n := range inputs {
			if !slices.Equal(times(parities[n], 0, 2, 3), times(inputs[n], 0, 1, 3)) {
				t.Errorf("K = %d: encoder %d breaks its parity checks", k, n+1)
			}
		}
	}
}
