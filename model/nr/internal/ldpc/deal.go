package ldpc

import (
	"math/bits"
	"slices"

	"harqlab/model/internal/link/batch"
)

// This file converts between the lanes of a batch and the groups of a [layout].

// deal reorders each column of soft in place, so that it holds the soft bits of
// one group after another. Each unzipping doubles the number of groups.
func (d *Decoder) deal(soft []chunk) {
	for j := range d.heard {
		column := soft[j*d.z:][:d.z]
		if d.heard[j] = !silent(column); !d.heard[j] {
			continue
		}
		from, to := column, d.scratch
		for n := 1; n < d.groups; n *= 2 {
			d.kernels.unzip(to, from)
			from, to = to, from
		}
		if &from[0] != &column[0] {
			copy(column, from)
		}
	}
}

// silent reports whether all values are zero.
func silent(values []chunk) bool {
	for i := range values {
		if values[i] != (chunk{}) {
			return false
		}
	}
	return true
}

// gather turns the decisions of all groups into bit-sliced words, in place. It
// undoes for hard bits what dealing did for soft bits.
//
// Take one word from each group, all for the same chunk, and write a decision's
// address in binary: the index of its word, then its position there. The address
// reads (group, bit, block) and has to become (bit, block, group), which is a
// rotation of its digits. Each stage exchanges one digit of the position with
// one of the index, as in transposing a matrix of bits.
func (l layout) gather(words []uint32) {
	if l.groups == 1 {
		return
	}
	digit := 1 // the value of the index's digit that is exchanged next
	for stage, low := range [...]uint32{0x5555_5555, 0x3333_3333, 0x0f0f_0f0f, 0x00ff_00ff, 0x0000_ffff} {
		span := 1 << stage
		for i := 0; i < len(words); i = (i + digit + 1) &^ digit { // every index with that digit 0
			differ := (words[i]>>span ^ words[i+digit]) & low
			words[i] ^= differ << span
			words[i+digit] ^= differ
		}
		if digit *= 2; digit == l.groups {
			digit = 1
		}
	}
	if digit == 1 {
		return
	}
	// The positions are right now, but the index's digits are left rotated.
	var old [batch.Lanes]uint32
	for oneEach := range slices.Chunk(words, l.groups) {
		copy(old[:], oneEach)
		for i := range oneEach {
			oneEach[i] = old[i*digit&(l.groups-1)|i*digit>>bits.TrailingZeros(uint(l.groups))]
		}
	}
}
