package transport

import (
	"math/bits"

	"harqlab/model/lte/internal/turbo"
)

// columns is the width of the sub-block interleaver.
const columns = 32

// A Position names one of the 3·(K+4) bits that the turbo encoder puts out:
// bit i of stream s has position s·(K+4) + i.
type Position = int32

// null marks a place in the circular buffer that is counted but never sent.
const null Position = -1

// Selection returns the positions of the bits that redundancy version rv, from
// 0 to 3, sends of the block, in order (TS 36.212 5.1.4.1, full soft buffer).
// Positions repeat if the block sends more bits than its code has.
func (b Block) Selection(rv int) []Position {
	buffer := b.circularBuffer()
	rows := len(buffer) / (3 * columns)
	sent := make([]Position, 0, b.Sent)
	for k := rows * (24*rv + 2); len(sent) < b.Sent; k++ {
		if p := buffer[k%len(buffer)]; p != null {
			sent = append(sent, p)
		}
	}
	return sent
}

// circularBuffer returns the interleaved systematic stream, followed by the
// two interleaved parity streams in alternation.
func (b Block) circularBuffer() []Position {
	length := b.Size + turbo.Tail
	rows := ceilDiv(length, columns)
	padded := rows * columns
	position := func(stream, n int) Position {
		i := n - (padded - length)
		if i < 0 || stream < 2 && i < b.Fillers {
			return null
		}
		return Position(stream*length + i)
	}
	buffer := make([]Position, 3*padded)
	for k := range padded {
		column := int(bits.Reverse8(uint8(k/rows)) >> 3)
		n := column + columns*(k%rows)
		buffer[k] = position(0, n)
		buffer[padded+2*k] = position(1, n)
		buffer[padded+2*k+1] = position(2, (n+1)%padded)
	}
	return buffer
}
