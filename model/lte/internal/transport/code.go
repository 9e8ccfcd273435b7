package transport

import (
	"slices"
	"sync"

	"harqlab/model/internal/link/batch"
	"harqlab/model/internal/link/chain"
	"harqlab/model/internal/link/crc"
	"harqlab/model/lte/internal/turbo"
)

// A Code is LTE's [chain.Code]. A codeword is the three streams of the turbo
// code, one after the other, so it starts with its code block.
type Code struct {
	blocks []Block
	turbo  func() map[int]*turbo.Code // by size
	check  *crc.Code                  // that ends every block
	tbs    int
}

// New returns the code for a payload of tbs > 0 bits that is sent as so many
// coded bits, in symbols of qm bits. It is cheap, since it builds no interleaver.
func New(tbs, codedBits, qm int) *Code {
	c := &Code{blocks: Segment(tbs, codedBits/qm, qm), check: crc.A, tbs: tbs}
	if len(c.blocks) > 1 {
		c.check = crc.B
	}
	c.turbo = sync.OnceValue(c.newTurboCodes)
	return c
}

func (c *Code) newTurboCodes() map[int]*turbo.Code {
	codes := map[int]*turbo.Code{}
	for _, b := range c.blocks {
		if codes[b.Size] == nil {
			var err error
			if codes[b.Size], err = turbo.New(b.Size); err != nil {
				panic(err) // Segment gives only the turbo code's sizes
			}
		}
	}
	return codes
}

// Lengths implements [chain.Code].
func (c *Code) Lengths() (lengths []int) {
	for _, b := range c.blocks {
		lengths = append(lengths, b.Length())
	}
	return lengths
}

// MessageBits implements [chain.Code].
func (c *Code) MessageBits() (bits int) {
	for _, b := range c.blocks {
		bits += b.Size - b.Fillers
	}
	return bits
}

// Encode implements [chain.Code].
func (c *Code) Encode(codewords [][]uint32, payload []uint32) {
	message := slices.Concat(payload, make([]uint32, crcBits))
	crc.A.Fill(message)
	for r, b := range c.blocks {
		block := codewords[r][:b.Size]
		if len(c.blocks) == 1 {
			copy(block[b.Fillers:], message)
		} else {
			message = message[copy(block[b.Fillers:b.Size-crcBits], message):]
			c.check.Fill(block)
		}
		c.turbo()[b.Size].Encode(Streams(codewords[r]), block)
	}
}

// Selection implements [chain.Code].
func (c *Code) Selection(block, rv int) []Position { return c.blocks[block].Selection(rv) }

// DecodingCost implements [chain.Code]. An iteration over one bit costs about as
// much as the modem's work on one; the rest is overhead for each bit and block.
func (c *Code) DecodingCost(iterations int) int { return (c.tbs + 100) * (iterations + 2) }

// NewDecoder implements [chain.Code].
func (c *Code) NewDecoder(iterations int) chain.Decoder {
	d := &decoder{
		Code:       c,
		iterations: iterations,
		bySize:     map[int]*turbo.Decoder{},
		decisions:  make([]uint32, c.blocks[len(c.blocks)-1].Size), // the longest
	}
	for size, code := range c.turbo() {
		d.bySize[size] = code.NewDecoder()
	}
	return d
}

type decoder struct {
	*Code
	iterations int
	bySize     map[int]*turbo.Decoder
	decisions  []uint32
}

// Decode implements [chain.Decoder]. Fillers, and the first encoder's parity
// bits for them, are known to be 0.
func (d *decoder) Decode(block int, soft []batch.Soft, active uint32) (decisions []uint32, passed uint32) {
	b, streams := d.blocks[block], Streams(soft)
	for i := range b.Fillers {
		streams[0][i], streams[1][i] = batch.Certain(), batch.Certain()
	}
	decisions = d.decisions[:b.Size]
	return decisions, d.bySize[b.Size].Decode(decisions, streams, turbo.Options{Active: active, Iterations: d.iterations, CRC: d.check})
}
