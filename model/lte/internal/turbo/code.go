// Package turbo is the turbo code of TS 36.212 section 5.1.3.2, with a scaled
// max-log-MAP decoder. It is made for Monte Carlo work: every call handles
// [Lanes] independent blocks of one size, and no lane affects another.
//
// Package batch describes how hard and soft bits are laid out.
//
// A codeword is the standard's three streams d0 (systematic), d1 and d2
// (parity), each K + [Tail] long. The caller encodes fillers as 0, and gives
// them to the decoder as +[MaxSoft] in d0 and d1.
package turbo

import (
	"fmt"
	"slices"

	"harqlab/model/internal/link/batch"
)

const (
	// Lanes is the number of blocks in a batch.
	Lanes = batch.Lanes
	// AllLanes is the mask of a full batch.
	AllLanes = batch.AllLanes
	// Tail is the number of termination bits at the end of each stream.
	Tail = 4
	// MaxSize is the largest block size.
	MaxSize = 6144

	memory = 3 // delays in a constituent encoder, and so steps that terminate it
	states = 1 << memory
)

// Sizes returns the 188 legal block sizes in increasing order.
func Sizes() []int {
	sizes := make([]int, len(qppTable))
	for i, q := range qppTable {
		sizes[i] = q.k
	}
	return sizes
}

// A Code is the turbo code of one block size. It is safe for concurrent use.
type Code struct {
	pi []uint16 // the second encoder's input i is bit pi[i] of the block
}

// New returns the code for blocks of k bits, where k is one of [Sizes].
func New(k int) (*Code, error) {
	i := slices.IndexFunc(qppTable[:], func(q qpp) bool { return q.k == k })
	if i < 0 {
		return nil, fmt.Errorf("the LTE turbo code has no block size of %d bits", k)
	}
	return &Code{pi: qppTable[i].permutation()}, nil
}

// K returns the block size in bits.
func (c *Code) K() int { return len(c.pi) }

// Encode writes the codewords of block, K words, to the streams d, each of
// K + [Tail] words. It panics on other lengths.
func (c *Code) Encode(d [3][]uint32, block []uint32) {
	k := c.K()
	checkLengths(k, block, d)
	copy(d[0], block)
	var first, second encoder
	for i, j := range c.pi {
		first, d[1][i] = first.step(block[i])
		second, d[2][i] = second.step(block[j])
	}
	for n, e := range [...]encoder{first, second} {
		for step := range memory {
			u, p := tailBits(d, n, step)
			*u = e.s2 ^ e.s3
			e, *p = e.step(*u)
		}
	}
}

// An encoder is the state of a constituent encoder, s1 being the newest bit.
type encoder struct{ s1, s2, s3 uint32 }

// step feeds u through the feedback 1 + D² + D³ and the forward 1 + D + D³.
func (e encoder) step(u uint32) (next encoder, parity uint32) {
	t := u ^ e.s2 ^ e.s3
	return encoder{t, e.s1, e.s2}, t ^ e.s1 ^ e.s3
}

// tailBits locates the input and the parity of a termination step of encoder
// n, 0 or 1. The twelve tail bits are dealt to the three streams in turn.
func tailBits[T any](d [3][]T, n, step int) (input, parity *T) {
	at := func(i int) *T { return &d[i%3][len(d[0])-Tail+i/3] }
	i := 2 * (n*memory + step)
	return at(i), at(i + 1)
}

func checkLengths[T any](k int, block []uint32, d [3][]T) {
	if n := k + Tail; len(block) != k || len(d[0]) != n || len(d[1]) != n || len(d[2]) != n {
		panic(fmt.Sprintf("turbo: a block of %d and streams of %d, %d and %d bits do not fit K = %d",
			len(block), len(d[0]), len(d[1]), len(d[2]), k))
	}
}
