// Package ldpc is the LDPC code of TS 38.212 section 5.3.2, with a layered
// decoder that comes close to sum-product decoding. It is made for Monte Carlo
// work: every call handles a batch of independent blocks of one size, laid out
// as package batch describes, and no lane affects another.
//
// The code is a base graph lifted by a size Z. Each column of the graph stands
// for Z bits and each row for Z parity checks. Where they meet in an entry with
// shift s, check i of the row includes bit (i + s) mod Z of the column.
//
// The first four rows are the core. Their columns hold the systematic bits and
// the first 4Z parity bits. Every later row is an extension row, and adds a column
// of its own that no other row includes.
package ldpc

import (
	"fmt"
	"math/bits"
	"slices"
)

// A Graph names one of the two base graphs.
type Graph int

const (
	// Graph1 has 22 systematic columns out of 68, for long blocks at high rates.
	Graph1 Graph = 1
	// Graph2 has 10 systematic columns out of 52, for short blocks and low rates.
	Graph2 Graph = 2
)

const (
	coreRows   = 4
	maxLifting = 384
)

// An entry is a place in a row of a base graph, as the standard lists it.
type entry struct {
	column int
	shifts shifts
}

// shifts holds an entry's shift, before reduction modulo Z, for each set of
// lifting sizes.
type shifts [8]int16

// liftingSet returns the index of the set that z belongs to (table 5.3.2-1).
// Set i holds 2i + 1 times the powers of two.
func liftingSet(z int) (set int, ok bool) {
	if z < 2 || z > maxLifting {
		return 0, false
	}
	set = z >> bits.TrailingZeros(uint(z)) / 2
	return set, set < len(shifts{})
}

// LiftingSizes returns the 51 lifting sizes in increasing order.
func LiftingSizes() []int {
	var sizes []int
	for z := range maxLifting + 1 {
		if _, ok := liftingSet(z); ok {
			sizes = append(sizes, z)
		}
	}
	return sizes
}

// An edge is an entry of the base graph for one lifting size.
type edge struct{ column, shift int }

// A Code is one base graph with one lifting size. It is safe for concurrent use.
type Code struct {
	z                 int
	systematicColumns int
	rows              [][]edge // each in the order of its columns
}

// New returns the code of graph g lifted by z, which is one of [LiftingSizes].
func New(g Graph, z int) (*Code, error) {
	c := &Code{z: z}
	var table [][]entry
	switch g {
	case Graph1:
		table, c.systematicColumns = graph1, 22
	case Graph2:
		table, c.systematicColumns = graph2, 10
	default:
		return nil, fmt.Errorf("the NR LDPC code has no base graph %d", g)
	}
	set, ok := liftingSet(z)
	if !ok {
		return nil, fmt.Errorf("the NR LDPC code has no lifting size %d", z)
	}
	c.rows = make([][]edge, len(table))
	for r, entries := range table {
		c.rows[r] = make([]edge, len(entries))
		for i, e := range entries {
			c.rows[r][i] = edge{e.column, int(e.shifts[set]) % z}
		}
	}
	return c, nil
}

// K returns the number of systematic bits, fillers included: 22Z or 10Z.
func (c *Code) K() int { return c.systematicColumns * c.z }

// N returns the length of a codeword, 68Z or 52Z. That includes its first 2Z
// bits, which are never sent.
func (c *Code) N() int { return (c.systematicColumns + len(c.rows)) * c.z }

// Encode fills in the parity bits of a bit-sliced codeword whose first K words
// hold the systematic bits. It panics unless the codeword has N words.
func (c *Code) Encode(codeword []uint32) {
	if len(codeword) != c.N() {
		panic(fmt.Sprintf("ldpc: a codeword of %d bits does not fit N = %d", len(codeword), c.N()))
	}
	column := func(j int) []uint32 { return codeword[j*c.z:][:c.z] }
	clear(codeword[c.K():])

	// In the sum of the core rows, all parity bits cancel but for one rotated
	// copy of the first parity column.
	first, back := c.systematicColumns, c.z-c.firstParityShift()
	for _, row := range c.rows[:coreRows] {
		for _, e := range row {
			if e.column < first {
				addRotated(column(first), column(e.column), (e.shift+back)%c.z)
			}
		}
	}
	// Taken in order, each row now has one unknown column: its last, with shift
	// 0. The last core row has none.
	for r, row := range c.rows {
		if last := len(row) - 1; r != coreRows-1 {
			for _, e := range row[:last] {
				addRotated(column(row[last].column), column(e.column), e.shift)
			}
		}
	}
}

// firstParityShift returns the shift with which the first parity column
// remains in the sum of the core rows. It occurs in three of them, and the
// first and the last cancel.
func (c *Code) firstParityShift() int {
	between := slices.Concat(c.rows[1 : coreRows-1]...)
	return between[slices.IndexFunc(between, func(e edge) bool { return e.column == c.systematicColumns })].shift
}

// addRotated adds bit (i + shift) mod Z of from to bit i of sum.
func addRotated(sum, from []uint32, shift int) {
	add := func(sum, from []uint32) {
		for i, word := range from[:len(sum)] {
			sum[i] ^= word
		}
	}
	wrap := len(sum) - shift
	add(sum[:wrap], from[shift:])
	add(sum[wrap:], from)
}
