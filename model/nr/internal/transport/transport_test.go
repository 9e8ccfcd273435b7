package transport

import (
	"slices"
	"testing"

	"harqlab/model/internal/link/batch"
	"harqlab/model/internal/link/chain"
	"harqlab/model/internal/link/crc"
	"harqlab/model/nr/internal/ldpc"
)

func at(rate float64) func(int) float64 { return func(int) float64 { return rate } }

// The expected blocks were worked out from TS 38.212 5.2.2 and 7.2.2, on either
// side of each limit.
func TestSegment(t *testing.T) {
	const one, two = ldpc.Graph1, ldpc.Graph2
	for _, c := range []struct {
		tbs  int
		rate float64
		want Segmentation
	}{
		{24, 0.2, Segmentation{two, 1, 40, 7}},
		{176, 0.5, Segmentation{two, 1, 192, 32}},
		{177, 0.5, Segmentation{two, 1, 193, 26}},
		{292, 0.9, Segmentation{two, 1, 308, 40}},
		{293, 0.9, Segmentation{one, 1, 309, 15}},
		{544, 0.5, Segmentation{two, 1, 560, 72}},
		{545, 0.5, Segmentation{two, 1, 561, 64}},
		{624, 0.5, Segmentation{two, 1, 640, 72}},
		{633, 0.5, Segmentation{two, 1, 649, 72}},
		{3824, 0.67, Segmentation{two, 1, 3840, 384}},
		{3824, 0.671, Segmentation{one, 1, 3840, 176}},
		{3825, 0.251, Segmentation{one, 1, 3849, 176}},
		{3826, 0.25, Segmentation{two, 2, 1949, 208}},
		{8424, 0.5, Segmentation{one, 1, 8448, 384}},
		{8426, 0.5, Segmentation{one, 2, 4249, 208}},
		{13064, 0.5, Segmentation{one, 2, 6568, 320}},
		{16824, 0.5, Segmentation{one, 2, 8448, 384}},
		{16827, 0.5, Segmentation{one, 3, 5641, 288}},
	} {
		if got, err := Segment(c.tbs, at(c.rate)); got != c.want || err != nil {
			t.Errorf("tbs %d at rate %g: got %+v and the error %v, want %+v", c.tbs, c.rate, got, err, c.want)
		}
	}
}

// codes returns some for both graphs, each with a whole lap of its buffer and 12 bits more.
func codes(t *testing.T) map[int]*Code {
	all := map[int]*Code{}
	for tbs, rate := range map[int]float64{1: 0.5, 500: 0.5, 700: 0.9, 3848: 0.2, 5000: 0.5, 16827: 0.5} {
		s, err := Segment(tbs, at(rate))
		if err != nil {
			t.Fatal(err)
		}
		if all[tbs], err = New(s, tbs, 0, 1); err != nil {
			t.Fatal(err)
		}
		c := all[tbs]
		c.symbols = c.Count * (c.ldpc.N() - 2*c.Lifting - (c.ldpc.K() - c.Size) + 12)
	}
	return all
}

func TestCodeBlocksHoldTheMessage(t *testing.T) {
	for tbs, c := range codes(t) {
		payload, codewords := make([]uint32, tbs), chain.Codewords(c)
		for i := range payload {
			payload[i] = uint32(i+1) * 2654435761
		}
		c.Encode(codewords, payload)
		var joined []uint32
		for r, codeword := range codewords {
			block := codeword[:c.Size]
			if c.Count > 1 {
				if crc.B.Holds(block) != batch.AllLanes {
					t.Errorf("tbs %d: block %d fails its CRC", tbs, r)
				}
				block = block[:c.Size-crc.B.Bits()]
			}
			joined = append(joined, block...)
		}
		if !slices.Equal(joined[:tbs], payload) || payloadCRC(tbs).Holds(joined) != batch.AllLanes {
			t.Errorf("tbs %d: the blocks do not join up to the payload and its CRC", tbs)
		}
	}
}

// With one bit in a symbol, the interleaver leaves the order as it is.
func TestSelectionGoesRoundEveryBitButTheFillersAndTheFirstColumns(t *testing.T) {
	for tbs, c := range codes(t) {
		var want []int32
		for p := 2 * c.Lifting; p < c.ldpc.N(); p++ {
			if p < c.Size || p >= c.ldpc.K() {
				want = append(want, int32(p))
			}
		}
		for rv := range chain.Versions {
			sent := c.Selection(0, rv)
			if lap := len(want); !slices.Equal(sent[lap:], sent[:12]) || !slices.Equal(slices.Sorted(slices.Values(sent[:lap])), want) {
				t.Errorf("tbs %d, rv %d: a lap does not send each bit once", tbs, rv)
			}
		}
	}
}

// Most of this block is fillers, and too few bits are sent to work them out.
func TestTheDecoderKnowsTheFillers(t *testing.T) {
	s, err := Segment(24, at(0.5))
	if err != nil {
		t.Fatal(err)
	}
	c, err := New(s, 24, 54, 2)
	if err != nil {
		t.Fatal(err)
	}
	codewords, soft := chain.Codewords(c), make([]batch.Soft, c.ldpc.N())
	c.Encode(codewords, slices.Repeat([]uint32{1, 0, 1}, 8))
	for _, p := range c.Selection(0, 0) {
		soft[p][0] = batch.MaxSoft * (1 - 2*int16(codewords[0][p]&1))
	}
	decisions, passed := c.NewDecoder(20).Decode(0, soft, 1)
	if passed != 1 || !slices.EqualFunc(decisions, codewords[0][:c.Size], func(a, b uint32) bool { return a&1 == b&1 }) {
		t.Errorf("passed %b, with the decisions %v", passed, decisions)
	}
}
