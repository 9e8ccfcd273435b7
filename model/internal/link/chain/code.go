package chain

import "harqlab/model/internal/link/batch"

// A Code is all that a standard contributes to a link, for one size of
// transport block and of transmission: CRCs, segmentation into code blocks, the
// channel code and rate matching. It is safe for concurrent use.
//
// Bits come 32 transport blocks at a time, as package batch describes.
type Code interface {
	// Lengths returns the number of bits in the codeword of each code block.
	// Bits that are never sent count too.
	Lengths() []int
	// MessageBits returns the size of the payload with all its CRCs.
	MessageBits() int
	// Encode writes the codeword of each code block of a payload.
	Encode(codewords [][]uint32, payload []uint32)
	// Selection returns the positions in a block's codeword of the bits that
	// redundancy version rv sends, in the order of transmission.
	Selection(block, rv int) []int32
	// NewDecoder returns a decoder that runs at most so many iterations.
	NewDecoder(iterations int) Decoder
	// DecodingCost returns roughly how long a transport block that needs all
	// its iterations takes to decode, in units of the time that the modem
	// spends on one coded bit. It sets the default numbers of trials.
	DecodingCost(iterations int) int
}

// A Decoder holds the working memory for decoding the blocks of one [Code]. It
// serves one goroutine at a time.
type Decoder interface {
	// Decode takes a soft bit for each position in a block's codeword, 0 where
	// nothing was heard, and may overwrite them. It returns the decisions on
	// the first bits of the codeword, which hold the message and last until the
	// next call, and the mask of the active lanes in which they pass the CRC.
	Decode(block int, soft []batch.Soft, active uint32) (decisions []uint32, passed uint32)
}

// Codewords returns room for the codeword of each code block.
func Codewords(c Code) [][]uint32 {
	var codewords [][]uint32
	for _, length := range c.Lengths() {
		codewords = append(codewords, make([]uint32, length))
	}
	return codewords
}
