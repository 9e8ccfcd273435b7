package chain

import (
	"context"
	"math/rand/v2"
	"slices"

	"harqlab/model"
	"harqlab/model/internal/link/batch"
	"harqlab/model/internal/link/modem"
)

// A simulator is the working memory for one batch of trials, one in each lane.
type simulator struct {
	*Chain
	payload   []uint32
	codewords [][]uint32
	receiver  *modem.Receiver
	buffer    []modem.Row // the soft buffer of the code block in hand
	soft      []batch.Soft
	decoder   Decoder
}

// A round is the state of one HARQ round of a batch.
type round struct {
	snr [batch.Lanes]float64
	// hopeful is the mask of the lanes in which every code block so far was
	// decoded after this round.
	hopeful uint32
}

func newSimulator(c *Chain) *simulator {
	longest := slices.Max(c.Code.Lengths())
	return &simulator{
		Chain:     c,
		payload:   make([]uint32, c.TBS),
		codewords: Codewords(c.Code),
		receiver:  modem.NewReceiver(c.Qm),
		buffer:    make([]modem.Row, longest),
		soft:      make([]batch.Soft, longest),
		decoder:   c.Code.NewDecoder(c.Iterations),
	}
}

// run simulates the batch that starts at the given trial, and returns the mask
// of the lanes that no round decoded. It takes each code block through all
// rounds before the next, so that one soft buffer is enough.
func (s *simulator) run(ctx context.Context, t Trials, first int, rng *rand.PCG) (failed uint32, err error) {
	rounds := make([]round, len(t.SNR(first)))
	for lane := range min(batch.Lanes, t.Count-first) {
		failed |= 1 << lane
		for i, snr := range t.SNR(first + lane) {
			rounds[i].snr[lane] = snr
			if t.Once && i == len(rounds)-1 || !t.Once && snr > 0 {
				rounds[i].hopeful |= 1 << lane
			}
		}
	}
	for i := range s.payload {
		s.payload[i] = uint32(rng.Uint64())
	}
	s.Code.Encode(s.codewords, s.payload)
	for block := range s.codewords {
		for len(rounds) > 0 && rounds[len(rounds)-1].hopeful == 0 {
			rounds = rounds[:len(rounds)-1]
		}
		for i := range rounds {
			if err := ctx.Err(); err != nil {
				return 0, err
			}
			s.receive(block, i, &rounds[i], rng)
			if rounds[i].hopeful != 0 {
				rounds[i].hopeful = s.decode(block, rounds[i].hopeful)
			}
		}
	}
	for _, r := range rounds {
		failed &^= r.hopeful
	}
	return failed, nil
}

// receive brings the soft buffer up to date with round i of a code block, unless
// nothing will read it. IR adds soft bits to the buffer; CC adds symbols and
// demaps their sum afresh; Type I keeps nothing.
func (s *simulator) receive(block, i int, r *round, rng *rand.PCG) {
	if s.Scheme == model.TypeI && r.hopeful == 0 {
		return
	}
	taps := s.taps[s.RV[i%len(s.RV)]][block]
	if i == 0 || s.Scheme != model.CC {
		s.receiver.Reset(len(taps))
	}
	s.receiver.Hear(s.codewords[block], taps, &r.snr, rng)
	if s.Scheme == model.CC && r.hopeful == 0 {
		return
	}
	buffer := s.buffer[:len(s.codewords[block])]
	if i == 0 || s.Scheme != model.IR {
		clear(buffer)
	}
	s.receiver.Demap(buffer, taps)
}

// decode returns the mask of the active lanes in which the soft buffer yields
// the code block that was sent. A wrong block that passes its CRC is an error.
func (s *simulator) decode(block int, active uint32) uint32 {
	sent := s.codewords[block]
	s.receiver.Quantize(s.soft, s.buffer[:len(sent)])
	decisions, passed := s.decoder.Decode(block, s.soft[:len(sent)], active)
	for i, word := range decisions {
		passed &^= word ^ sent[i]
	}
	return passed
}
