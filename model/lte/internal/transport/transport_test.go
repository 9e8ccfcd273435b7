package transport

import (
	"slices"
	"testing"

	"harqlab/model/internal/link/chain"
	"harqlab/model/internal/link/crc"
	"harqlab/model/lte/internal/turbo"
)

// The expected blocks were worked out from TS 36.212 5.1.2 and 5.1.4.1.2.
func TestSegment(t *testing.T) {
	for _, c := range []struct {
		tbs, symbols, qm int
		want             []Block
	}{
		{1, 20, 2, []Block{{40, 15, 40}}},
		{132, 100, 2, []Block{{160, 4, 200}}},
		{6120, 3000, 4, []Block{{6144, 0, 12000}}},
		{6121, 3001, 4, []Block{{3072, 15, 6000}, {3136, 0, 6004}}},
		{12960, 6480, 4, []Block{{4352, 0, 8640}, {4352, 0, 8640}, {4352, 0, 8640}}},
		{13000, 6500, 6, []Block{{4352, 24, 12996}, {4352, 0, 13002}, {4416, 0, 13002}}},
	} {
		if got := Segment(c.tbs, c.symbols, c.qm); !slices.Equal(got, c.want) {
			t.Errorf("tbs %d: got %v, want %v", c.tbs, got, c.want)
		}
	}
}

func TestCodeBlocksHoldTheMessage(t *testing.T) {
	for tbs := 1; tbs < 80000; tbs += 1 + tbs/7 {
		e := New(tbs, 2*tbs, 2)
		message, codewords := make([]uint32, tbs), chain.Codewords(e)
		for i := range message {
			message[i] = uint32(i) * 2654435761
		}
		e.Encode(codewords, message)
		var joined []uint32
		for r, b := range e.blocks {
			block := codewords[r][:b.Size]
			if e.check.Holds(block) != turbo.AllLanes {
				t.Errorf("tbs %d: block %d fails its CRC", tbs, r)
			}
			if len(e.blocks) > 1 {
				block = block[:b.Size-crcBits]
			}
			joined = append(joined, block[b.Fillers:]...)
		}
		if !slices.Equal(joined[:len(joined)-crcBits], message) || crc.A.Holds(joined) != turbo.AllLanes {
			t.Errorf("tbs %d: the blocks do not join up to the message and its CRC", tbs)
		}
	}
}

func TestSelectionGoesRoundEveryBitButTheFillers(t *testing.T) {
	for i, size := range turbo.Sizes() {
		b := Block{Size: size, Fillers: i % 8}
		lap := b.Length() - 2*b.Fillers
		b.Sent = lap + 10
		sent := b.Selection(i % 4)
		if !slices.Equal(sent[lap:], sent[:10]) {
			t.Errorf("K = %d: the second lap differs from the first", size)
		}
		var want []Position
		for p := range b.Length() {
			if length := size + turbo.Tail; p >= 2*length || p%length >= b.Fillers {
				want = append(want, Position(p))
			}
		}
		if !slices.Equal(slices.Sorted(slices.Values(sent[:lap])), want) {
			t.Errorf("K = %d: a lap does not send each bit once", size)
		}
	}
}
