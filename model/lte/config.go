// Package lte is a bit-level LTE downlink with HARQ, and two outage models
// built on it.
//
// [Encode] is the transmitter of TS 36.212, and [BlockErrors] runs the whole
// link at fixed signal-to-noise ratios. Under fading, [Direct] estimates the
// outage by decoding, with a confidence interval, while a [Model] from
// [Calibrate] has learned where the link decodes, and is smooth and fast enough
// to optimise.
//
// The receiver knows the channel exactly, and each round sees one flat fade.
// Results depend on the seed alone, not on the number of goroutines.
package lte

import (
	"context"

	"harqlab/model"
	"harqlab/model/internal/link"
	"harqlab/model/internal/link/chain"
	"harqlab/model/lte/internal/transport"
)

// Modulation is a constellation. Its value is the number of bits in a symbol.
type Modulation int

// The constellations of TS 36.211 section 7.1.
const (
	QPSK  Modulation = 2
	QAM16 Modulation = 4
	QAM64 Modulation = 6
)

// MaxRounds is the most rounds that the link and its outage models take.
const MaxRounds = link.MaxRounds

var standard = link.Standard{
	Name:          "LTE",
	MaxQm:         int(QAM64),
	MaxCodedBits:  1 << 18, // twice what one layer of the widest carrier holds
	MaxIterations: 32,
	MaxCodeRate:   0.93, // TS 36.213 7.1.7
	NewCode:       func(tbs, codedBits, qm int) (chain.Code, error) { return transport.New(tbs, codedBits, qm), nil },
}

// Config describes a link.
type Config struct {
	// TBS is the payload of a transport block, in bits.
	TBS int
	// Modulation is QPSK, QAM16 or QAM64.
	Modulation Modulation
	// CodedBits is the length of one transmission: a whole number of symbols,
	// enough for the payload and its CRCs, and at most 262144.
	CodedBits int
	// RV holds the redundancy version, 0 to 3, of each round of IR, and repeats
	// cyclically. Type I and CC send version 0 in every round.
	RV []int
	// Iterations, from 1 to 32, limits the full iterations of the turbo decoder.
	Iterations int
}

func (c Config) link() link.Config {
	return link.Config{Standard: standard, TBS: c.TBS, Qm: int(c.Modulation), CodedBits: c.CodedBits, RV: c.RV, Iterations: c.Iterations}
}

// Validate reports the first field, or combination, that is impossible.
func (c Config) Validate() error { return c.link().Validate() }

// Rate returns TBS × bits per symbol / CodedBits, in bit/s/Hz.
func (c Config) Rate() float64 { return c.link().Rate() }

// Encode returns the c.CodedBits bits that redundancy version rv sends of a
// payload of c.TBS bits, before scrambling. Both are packed with the most
// significant bit first, and padded with zeros to a whole byte. Encode ignores
// c.RV and c.Iterations.
func Encode(c Config, rv int, payload []byte) ([]byte, error) {
	return link.Encode(c.link(), rv, payload)
}

// BlockErrors sends so many random transport blocks, up to 10⁹, and returns the
// number that are still undecoded after the last round. The receiver tries
// after every round. snr holds the linear Es/N0 of each round.
func BlockErrors(ctx context.Context, c Config, s model.Scheme, snr []float64, blocks int, seed uint64) (int, error) {
	return link.BlockErrors(ctx, c.link(), s, snr, blocks, seed)
}

// Warnings returns what is amiss with a link that sends the rounds whose powers
// are above 0: a code rate above 0.93, or redundancy versions that do not decode
// even without noise. Both outage models give these warnings too.
func Warnings(ctx context.Context, c Config, s model.Scheme, powers []float64) ([]string, error) {
	return link.Warnings(ctx, c.link(), s, powers)
}
