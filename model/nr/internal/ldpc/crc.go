package ldpc

import "harqlab/model/internal/link/crc"

// A checksum tests a CRC on the decisions of one group, which are packed one
// bit for each value rather than bit-sliced.
//
// The CRC holds if the block's polynomial leaves no remainder, and each bit of
// that remainder is the parity of a fixed subset of the block's bits. A wrong
// block has a 1 in each bit half of the time, so few of them are ever computed.
type checksum struct {
	layout
	code    *crc.Code
	length  int        // of a block, in bits
	subsets [][]uint32 // by bit of the remainder, packed like the decisions
}

func newChecksum(l layout, code *crc.Code, length int) checksum {
	degree := code.Bits()
	// The CRC of the single bit 1 is the generator without its leading term.
	one := make([]uint32, 1+degree)
	one[0] = 1
	code.Fill(one)
	var generator uint32
	for _, bit := range one {
		generator = generator<<1 | bit
	}

	subsets := make([][]uint32, degree)
	for j := range subsets {
		subsets[j] = make([]uint32, (length+l.groups-1)/l.groups)
	}
	everyBlock := ^uint32(0) >> (chunkSize - l.blocks)
	remainder := uint32(1) // of the power of x that bit i stands for
	for i := length - 1; i >= 0; i-- {
		word, bits := i/l.groups, everyBlock<<(i%l.groups*l.blocks)
		for j, subset := range subsets {
			subset[word] |= remainder >> j & 1 * bits
		}
		remainder <<= 1
		remainder ^= remainder >> degree * generator
	}
	return checksum{l, code, length, subsets}
}

// holds returns those of the candidates whose CRC holds.
func (c *checksum) holds(decisions []uint32, candidates blockSet) blockSet {
	for _, subset := range c.subsets {
		if candidates == 0 {
			break
		}
		var sum uint32
		for i, word := range decisions[:len(subset)] {
			sum ^= word & subset[i]
		}
		candidates &^= c.withOdd(sum)
	}
	return candidates
}
