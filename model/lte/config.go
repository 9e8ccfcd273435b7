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
	"errors"
	"fmt"
	"math"

	"harqlab/model"
	"harqlab/model/lte/internal/fading"
	"harqlab/model/lte/internal/link"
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
const MaxRounds = fading.MaxRounds

const (
	maxCodedBits  = 1 << 18 // twice what one layer of the widest carrier holds
	maxIterations = 32
	maxVersion    = 3
)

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

// Validate reports the first field, or combination, that is impossible.
func (c Config) Validate() error {
	if err := c.validateTransmitter(); err != nil {
		return err
	}
	if len(c.RV) == 0 {
		return errors.New("rv needs at least one redundancy version")
	}
	for _, rv := range c.RV {
		if err := validateVersion(rv); err != nil {
			return err
		}
	}
	if c.Iterations < 1 || c.Iterations > maxIterations {
		return fmt.Errorf("iterations %d is not from 1 to %d", c.Iterations, maxIterations)
	}
	return nil
}

func (c Config) validateTransmitter() error {
	switch qm := int(c.Modulation); {
	case c.Modulation != QPSK && c.Modulation != QAM16 && c.Modulation != QAM64:
		return fmt.Errorf("modulation has %d bits per symbol, not 2 (qpsk), 4 (16qam) or 6 (64qam)", qm)
	case c.TBS < 1 || c.TBS > maxCodedBits:
		return fmt.Errorf("tbs %d is not from 1 to %d", c.TBS, maxCodedBits)
	case c.CodedBits < 1 || c.CodedBits > maxCodedBits:
		return fmt.Errorf("coded_bits %d is not from 1 to %d", c.CodedBits, maxCodedBits)
	case c.CodedBits%qm != 0:
		return fmt.Errorf("coded_bits %d is not a multiple of the modulation's %d bits per symbol", c.CodedBits, qm)
	}
	needed := 0
	for _, b := range c.blocks() {
		needed += b.Size - b.Fillers
	}
	if c.CodedBits < needed {
		return fmt.Errorf("coded_bits %d cannot carry tbs %d, which is %d bits with CRC: the code rate is above 1",
			c.CodedBits, c.TBS, needed)
	}
	return nil
}

func validateVersion(rv int) error {
	if rv < 0 || rv > maxVersion {
		return fmt.Errorf("rv %d is not from 0 to %d", rv, maxVersion)
	}
	return nil
}

// Rate returns TBS × bits per symbol / CodedBits, in bit/s/Hz.
func (c Config) Rate() float64 {
	return float64(c.TBS) * float64(c.Modulation) / float64(c.CodedBits)
}

func (c Config) blocks() []transport.Block {
	return transport.Segment(c.TBS, c.CodedBits/int(c.Modulation), int(c.Modulation))
}

// versions returns the redundancy version of each round of a scheme.
func (c Config) versions(s model.Scheme, rounds int) []int {
	versions := make([]int, max(rounds, 0))
	for i := 0; s == model.IR && len(c.RV) > 0 && i < rounds; i++ {
		versions[i] = c.RV[i%len(c.RV)]
	}
	return versions
}

// newLink checks its arguments, and returns the link for so many rounds.
func (c Config) newLink(s model.Scheme, rounds int) (*link.Link, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	if s < model.TypeI || s > model.IR {
		return nil, fmt.Errorf("unknown scheme %v", s)
	}
	if rounds < 1 || rounds > MaxRounds {
		return nil, fmt.Errorf("%d rounds: the LTE link takes 1 to %d", rounds, MaxRounds)
	}
	return link.New(link.Format{
		TBS: c.TBS, CodedBits: c.CodedBits, Qm: int(c.Modulation),
		Iterations: c.Iterations, Scheme: s, RV: c.versions(s, rounds),
	})
}

// validateDesign checks the arguments of an outage model whose link fixes the rate.
func validateDesign(s model.Scheme, c model.Channel, d model.Design, rate float64) error {
	if err := model.Validate(s, c, d); err != nil {
		return err
	}
	if math.Abs(d.Rate-rate) > 1e-9*rate {
		return fmt.Errorf("rate %g differs from the LTE link's, which is tbs × bits per symbol / coded_bits = %g", d.Rate, rate)
	}
	return nil
}
