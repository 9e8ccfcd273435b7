package transport

import (
	"slices"

	"harqlab/model/internal/link/batch"
	"harqlab/model/internal/link/chain"
	"harqlab/model/internal/link/crc"
	"harqlab/model/nr/internal/ldpc"
)

// A Code is NR's [chain.Code]. A codeword is that of the LDPC code: the code
// block, its fillers and the parity bits.
type Code struct {
	Segmentation
	ldpc        *ldpc.Code
	check       *crc.Code // that ends every block
	symbols, qm int
}

// New returns the code for a payload of tbs bits, cut as given, that is sent as
// so many coded bits, in symbols of qm bits.
func New(s Segmentation, tbs, codedBits, qm int) (*Code, error) {
	code, err := ldpc.New(s.Graph, s.Lifting)
	if err != nil {
		return nil, err
	}
	c := &Code{Segmentation: s, ldpc: code, check: payloadCRC(tbs), symbols: codedBits / qm, qm: qm}
	if s.Count > 1 {
		c.check = crc.B
	}
	return c, nil
}

// Lengths implements [chain.Code].
func (c *Code) Lengths() []int { return slices.Repeat([]int{c.ldpc.N()}, c.Count) }

// MessageBits implements [chain.Code].
func (c *Code) MessageBits() int { return c.Count * c.Size }

// Encode implements [chain.Code].
func (c *Code) Encode(codewords [][]uint32, payload []uint32) {
	check := payloadCRC(len(payload))
	message := slices.Concat(payload, make([]uint32, check.Bits()))
	check.Fill(message)
	piece := len(message) / c.Count
	for r, codeword := range codewords {
		copy(codeword, message[r*piece:][:piece])
		if c.Count > 1 {
			c.check.Fill(codeword[:c.Size])
		}
		clear(codeword[c.Size:c.ldpc.K()])
		c.ldpc.Encode(codeword)
	}
}

// starts holds k₀/Z, where each redundancy version starts in the circular buffer.
var starts = map[ldpc.Graph][chain.Versions]int{ldpc.Graph1: {0, 17, 33, 56}, ldpc.Graph2: {0, 13, 25, 43}}

// Selection implements [chain.Code] (TS 38.212 5.4.2). The circular buffer is the
// codeword less its first two columns, which are never sent. Fillers take places
// in it, but are passed over. The interleaver then deals the bits out so that
// the first of them become the most reliable bit of each symbol.
func (c *Code) Selection(block, rv int) []int32 {
	punctured, symbols := 2*c.Lifting, (c.symbols+block)/c.Count
	sent := make([]int32, symbols*c.qm)
	for k, n := starts[c.Graph][rv]*c.Lifting, 0; n < len(sent); k++ {
		if p := punctured + k%(c.ldpc.N()-punctured); p < c.Size || p >= c.ldpc.K() {
			sent[n%symbols*c.qm+n/symbols] = int32(p)
			n++
		}
	}
	return sent
}

// DecodingCost implements [chain.Code]. An iteration works on the bits of the
// codeword that were heard, which with IR is soon all of them.
func (c *Code) DecodingCost(iterations int) int {
	const bitsPerUnit = 3 // of the codeword, in an iteration
	return c.Count * c.ldpc.N() * (iterations + 2) / bitsPerUnit
}

// NewDecoder implements [chain.Code].
func (c *Code) NewDecoder(iterations int) chain.Decoder {
	return &decoder{Code: c, iterations: iterations, decoder: c.ldpc.NewDecoder(), decisions: make([]uint32, c.Size)}
}

type decoder struct {
	*Code
	iterations int
	decoder    *ldpc.Decoder
	decisions  []uint32
}

// Decode implements [chain.Decoder].
func (d *decoder) Decode(_ int, soft []batch.Soft, active uint32) (decisions []uint32, passed uint32) {
	filler := batch.Certain()
	for i := d.Size; i < d.ldpc.K(); i++ {
		soft[i] = filler
	}
	return d.decisions, d.decoder.Decode(d.decisions, soft, ldpc.Options{Active: active, Iterations: d.iterations, CRC: d.check})
}
