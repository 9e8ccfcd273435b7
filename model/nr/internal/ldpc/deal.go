package ldpc

// This file converts between the lanes of a batch and the groups of a [layout].

// deal reorders each column of soft so that it holds the soft bits of one group
// after another. Each unzipping doubles the number of groups. It moves a column
// back and forth between its place and a free one, and leaves it where it ends.
func (d *Decoder) deal(soft []chunk) {
	free := d.scratch
	for j := range d.dealt {
		column := soft[j*d.z:][:d.z]
		if j >= d.systematicColumns+coreRows && silent(column) {
			d.dealt[j] = nil
			continue
		}
		for n := 1; n < d.groups; n *= 2 {
			d.kernels.unzip(free, column)
			column, free = free, column
		}
		d.dealt[j] = column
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

// gather writes the active lanes of a bit-sliced block, from the decisions of
// each group, which it overwrites. It undoes for hard bits what dealing did for
// soft bits.
//
// Take the word of each group for one chunk, and write a decision's address in
// binary: the index of its word, then its position there. The address reads
// (group, bit, block) and has to become (bit, block, group), which is a rotation
// of its digits. Each stage exchanges one digit of the position with one of the
// index, as in transposing a matrix of bits.
func (l layout) gather(block []uint32, active uint32, decisions [][]uint32) {
	digit := 1 // the value of the index's digit that is exchanged next
	for stage, low := range [...]uint32{0x5555_5555, 0x3333_3333, 0x0f0f_0f0f, 0x00ff_00ff, 0x0000_ffff} {
		for i := range l.groups - digit {
			if i&digit == 0 {
				exchange(decisions[i], decisions[i+digit], 1<<stage, low)
			}
		}
		if digit *= 2; digit >= l.groups {
			digit = 1
		}
	}
	// The positions are right now, but the index's digits are still rotated.
	for i := range l.groups {
		words := decisions[i*digit%l.groups+i*digit/l.groups]
		for c, bit := 0, i; bit < len(block); c, bit = c+1, bit+l.groups {
			block[bit] = block[bit]&^active | words[c]&active
		}
	}
}

// exchange swaps the bits of b in the mask low with the bits of a that lie span
// positions higher.
func exchange(a, b []uint32, span uint, low uint32) {
	for c, word := range b[:len(a)] {
		differ := (a[c]>>(span%32) ^ word) & low
		a[c], b[c] = a[c]^differ<<(span%32), word^differ
	}
}
