// Package nr is the bit-level downlink shared channel of 5G NR with HARQ, and two
// outage models built on it. It has the form of package lte, with the LDPC code
// of TS 38.212 in place of the turbo code.
//
// [Schedule] gives the link of an MCS. [Encode] is its transmitter, and
// [BlockErrors] runs it at fixed signal-to-noise ratios. Under fading, [Direct]
// simulates it, and [Calibrate] returns a [Model] that is fast enough to optimise.
package nr

import (
	"cmp"
	"context"
	"fmt"

	"harqlab/model"
	"harqlab/model/internal/link"
	"harqlab/model/internal/link/chain"
	"harqlab/model/nr/internal/transport"
)

// Modulation is a constellation of TS 38.211 section 5.1, as the number of bits
// in its symbols.
type Modulation int

// The constellations.
const (
	QPSK Modulation = 2 * (iota + 1)
	QAM16
	QAM64
	QAM256
)

// MaxRounds is the most rounds of a packet.
const MaxRounds = link.MaxRounds

// Config describes a link.
type Config struct {
	// TBS is the payload of a transport block, in bits. With its CRC, it must
	// divide evenly among the code blocks.
	TBS        int
	Modulation Modulation
	// CodedBits is the length of one transmission: a whole number of symbols,
	// enough for the payload and its CRCs, and at most 524288.
	CodedBits int
	// TargetRate is the code rate of the MCS, below 1, which with TBS chooses the
	// base graph. Zero means TBS/CodedBits.
	TargetRate float64
	// RV holds the redundancy version, 0 to 3, of each round of IR, and repeats
	// cyclically. Type I and CC send version 0 in every round.
	RV []int
	// Iterations, from 1 to 64, limits those of the layered decoder.
	Iterations int
}

const standardName = "NR"

func (c Config) link() link.Config {
	standard := link.Standard{
		Name:          standardName,
		Variant:       fmt.Sprintf("graph=%d", transport.ChooseGraph(c.TBS, c.codeRate(c.TBS))),
		MaxQm:         int(QAM256),
		MaxCodedBits:  1 << 19, // above what one layer of the widest carrier holds
		MaxIterations: 64,
		MaxCodeRate:   0.95, // TS 38.214 5.1.3
		Explore:       true, // the LDPC code has a sharp waterfall, and long arms
		NewCode:       c.newCode,
	}
	return link.Config{Standard: standard, TBS: c.TBS, Qm: int(c.Modulation), CodedBits: c.CodedBits, RV: c.RV, Iterations: c.Iterations}
}

// codeRate returns the rate that would choose the graph for a payload of tbs bits.
func (c Config) codeRate(tbs int) float64 {
	return cmp.Or(c.TargetRate, float64(tbs)/float64(c.CodedBits))
}

func (c Config) newCode(tbs, codedBits, qm int) (chain.Code, error) {
	if !(c.TargetRate >= 0 && c.TargetRate < 1) {
		return nil, fmt.Errorf("the target code rate %g is not from 0 to below 1", c.TargetRate)
	}
	blocks, err := transport.Segment(tbs, c.codeRate)
	if err != nil {
		return nil, err
	}
	return transport.New(blocks, tbs, codedBits, qm)
}

// Validate reports the first field, or combination, that is impossible. For a TBS
// that cannot be cut into code blocks, it names the nearest that can.
func (c Config) Validate() error { return c.link().Validate() }

// Rate returns TBS × bits per symbol / CodedBits, in bit/s/Hz.
func (c Config) Rate() float64 { return c.link().Rate() }

// Encode returns the c.CodedBits bits that redundancy version rv sends of a payload
// of c.TBS bits, after interleaving and before scrambling. Both have their first bit
// highest, and zeros up to a whole byte. It ignores c.RV and c.Iterations.
func Encode(c Config, rv int, payload []byte) ([]byte, error) {
	return link.Encode(c.link(), rv, payload)
}

// BlockErrors returns how many of so many random transport blocks, up to 10⁹, no
// round decodes. snr holds the linear Es/N0 of each round.
func BlockErrors(ctx context.Context, c Config, s model.Scheme, snr []float64, blocks int, seed uint64) (int, error) {
	return link.BlockErrors(ctx, c.link(), s, snr, blocks, seed)
}

// Warnings returns what is amiss with a link that sends the rounds whose powers
// are above 0: a code rate above 0.95, or redundancy versions that do not decode
// even without noise. Both outage models give these warnings too.
func Warnings(ctx context.Context, c Config, s model.Scheme, powers []float64) ([]string, error) {
	return link.Warnings(ctx, c.link(), s, powers)
}
