package ldpc

import "harqlab/model/internal/link/batch"

// A chunk is the unit of the decoder's memory: 32 values, or one AVX-512 vector.
type chunk = batch.Soft

const chunkSize = len(chunk{})

// minColumnChunks is the least length of a column, if the batch is large enough.
// A longer column gives the processor more independent checks to overlap. A
// shorter one lets blocks stop in smaller groups. Only speed depends on it:
// see BenchmarkDecode.
const minColumnChunks = 8

// A layout says where the bits of a group of blocks lie while they are decoded.
//
// The messages of a whole batch would take up to 7 MB. So the decoder takes one
// group of blocks through all its iterations before the next, and a vector
// holds neighbouring checks of a row. A group is as few blocks as fill whole
// chunks: one at Z = 384, and all 32 at Z = 7. Its memory stays under 400 kB,
// within the second-level cache, and it stops without waiting for the others.
//
// Block b of group g is lane b·groups + g of the batch. Its bit i of a column
// is the column's value i·blocks + b, so that a shift of the graph is a rotation
// of the column. A spare chunk on either side continues the column cyclically,
// which lets a vector reach across its end.
type layout struct {
	blocks int // in a group
	groups int // in a batch
	chunks int // in a column
}

func newLayout(z int) layout {
	blocks := 1
	for blocks < batch.Lanes && (z*blocks%chunkSize != 0 || z*blocks < minColumnChunks*chunkSize) {
		blocks *= 2
	}
	return layout{blocks, batch.Lanes / blocks, z * blocks / chunkSize}
}

// start returns the index of the first chunk of a column.
func (l layout) start(column int) int { return column*(l.chunks+2) + 1 }

// places lists where a row finds its bits, as indices of values, for vectors of
// the given width. Each vector of checks in turn has a place for each edge. The
// last places are the lowest that each edge has.
func (l layout) places(edges []edge, width int) []uint16 {
	length := l.chunks * chunkSize
	places := make([]uint16, 0, (length/width+1)*len(edges))
	for check := 0; check < length; check += width {
		for _, e := range edges {
			places = append(places, uint16(l.start(e.column)*chunkSize+(check+e.shift*l.blocks)%length))
		}
	}
	for _, e := range edges {
		places = append(places, uint16(l.start(e.column)*chunkSize+e.shift*l.blocks%width))
	}
	return places
}

// A blockSet is a set of a group's blocks. It repeats through the word, so that
// it selects their bits from a word with one bit for each value of a chunk.
type blockSet = uint32

// only returns the set of block b.
func (l layout) only(b int) blockSet { return uint32((1<<chunkSize-1)/(uint64(1)<<l.blocks-1)) << b }

// blocksOf returns the blocks of a group whose lanes are in the mask.
func (l layout) blocksOf(lanes uint32, group int) (set blockSet) {
	for b := range l.blocks {
		if lanes>>(b*l.groups+group)&1 != 0 {
			set |= l.only(b)
		}
	}
	return set
}

// lanesOf returns the mask of the lanes of some blocks of a group.
func (l layout) lanesOf(set blockSet, group int) (lanes uint32) {
	for b := range l.blocks {
		lanes |= set >> b & 1 << (b*l.groups + group)
	}
	return lanes
}

// withAny returns the blocks that have a bit set in a word.
func (l layout) withAny(word uint32) blockSet {
	for span := l.blocks; span < chunkSize; span *= 2 {
		word |= word<<span | word>>(chunkSize-span)
	}
	return word
}

// withOdd returns the blocks that have an odd number of bits set in a word.
func (l layout) withOdd(word uint32) blockSet {
	for span := l.blocks; span < chunkSize; span *= 2 {
		word ^= word<<span | word>>(chunkSize-span)
	}
	return word
}
