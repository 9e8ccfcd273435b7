// Package transport turns a transport block into the coded bits of one
// transmission: CRC, segmentation, turbo coding and rate matching, after
// TS 36.212 sections 5.1.1 to 5.1.5, for one layer and a full soft buffer.
//
// Bits are bit-sliced, as in package turbo: bit l of a word belongs to lane l.
package transport

import (
	"slices"

	"harqlab/model/lte/internal/crc"
	"harqlab/model/lte/internal/turbo"
)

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
	total, count := tbs+crc.Bits, 1
	if total > turbo.MaxSize {
		count = ceilDiv(total, turbo.MaxSize-crc.Bits)
		total += count * crc.Bits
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

// An Encoder encodes transport blocks of one format. It is safe for concurrent
// use.
type Encoder struct {
	// Blocks and Codes describe each code block.
	Blocks []Block
	Codes  []*turbo.Code
	// CRC is the check that ends every code block.
	CRC *crc.Code
}

// NewEncoder returns the encoder for a result of [Segment].
func NewEncoder(blocks []Block) (*Encoder, error) {
	e := &Encoder{Blocks: blocks, Codes: make([]*turbo.Code, len(blocks)), CRC: crc.A}
	if len(blocks) > 1 {
		e.CRC = crc.B
	}
	for r, b := range blocks {
		if r > 0 && b.Size == blocks[r-1].Size {
			e.Codes[r] = e.Codes[r-1]
			continue
		}
		var err error
		if e.Codes[r], err = turbo.New(b.Size); err != nil {
			return nil, err
		}
	}
	return e, nil
}

// Codewords returns room for the codeword of each code block.
func (e *Encoder) Codewords() [][]uint32 {
	codewords := make([][]uint32, len(e.Blocks))
	for r, b := range e.Blocks {
		codewords[r] = make([]uint32, b.Length())
	}
	return codewords
}

// Encode fills a result of [Encoder.Codewords], so that each codeword starts
// with its code block. The message is the payload followed by room for its
// CRC, which Encode fills in.
func (e *Encoder) Encode(codewords [][]uint32, message []uint32) {
	crc.A.Fill(message)
	for r, b := range e.Blocks {
		block := codewords[r][:b.Size]
		if len(e.Blocks) == 1 {
			copy(block[b.Fillers:], message)
		} else {
			message = message[copy(block[b.Fillers:b.Size-crc.Bits], message):]
			crc.B.Fill(block)
		}
		e.Codes[r].Encode(Streams(codewords[r]), block)
	}
}
