// Package transport turns a transport block into the coded bits of one
// transmission: CRC, segmentation, turbo coding and rate matching, after
// TS 36.212 sections 5.1.1 to 5.1.5, for one layer and a full soft buffer.
package transport

import (
	"slices"

	"harqlab/model/lte/internal/turbo"
)

// crcBits is the length of the CRCs of a transport block and of a code block.
const crcBits = 24

// A Block describes one code block of a transport block.
type Block struct {
	// Size is K, which counts the fillers and the CRC.
	Size int
	// Fillers is F, the number of zeros that the block starts with.
	Fillers int
	// Sent is E, the number of coded bits in one transmission.
	Sent int
}

// Segment returns the code blocks for a payload of tbs > 0 bits that is sent
// in so many symbols of qm bits.
func Segment(tbs, symbols, qm int) []Block {
	total, count := tbs+crcBits, 1
	if total > turbo.MaxSize {
		count = ceilDiv(total, turbo.MaxSize-crcBits)
		total += count * crcBits
	}
	sizes := turbo.Sizes()
	long, _ := slices.BinarySearch(sizes, ceilDiv(total, count))
	spare := count*sizes[long] - total
	blocks := make([]Block, count)
	for r := range blocks {
		blocks[r] = Block{Size: sizes[long], Sent: qm * ((symbols + r) / count)}
		if count > 1 && spare >= sizes[long]-sizes[long-1] {
			blocks[r].Size = sizes[long-1]
			spare -= sizes[long] - sizes[long-1]
		}
	}
	blocks[0].Fillers = spare
	return blocks
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// Length returns the number of bits in the block's codeword.
func (b Block) Length() int { return 3 * (b.Size + turbo.Tail) }

// Streams cuts a codeword into its systematic and two parity streams.
func Streams[T any](codeword []T) [3][]T {
	n := len(codeword) / 3
	return [3][]T{codeword[:n], codeword[n : 2*n], codeword[2*n:]}
}
