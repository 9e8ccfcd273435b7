package lte

import (
	"context"
	"fmt"
	"math"

	"harqlab/model"
	"harqlab/model/lte/internal/crc"
	"harqlab/model/lte/internal/link"
	"harqlab/model/lte/internal/transport"
)

const maxBlocks = 1_000_000_000

// Encode returns the c.CodedBits bits that redundancy version rv sends of a
// payload of c.TBS bits, before scrambling. Both are packed with the most
// significant bit first, and padded with zeros to a whole byte. Encode ignores
// c.RV and c.Iterations.
func Encode(c Config, rv int, payload []byte) ([]byte, error) {
	if err := c.validateTransmitter(); err != nil {
		return nil, err
	}
	if err := validateVersion(rv); err != nil {
		return nil, err
	}
	message, err := unpack(payload, c.TBS)
	if err != nil {
		return nil, err
	}
	encoder, err := transport.NewEncoder(c.blocks())
	if err != nil {
		return nil, err
	}
	codewords := encoder.Codewords()
	encoder.Encode(codewords, message)
	packed, n := make([]byte, (c.CodedBits+7)/8), 0
	for r, b := range encoder.Blocks {
		for _, position := range b.Selection(rv) {
			packed[n/8] |= byte(codewords[r][position]) << (7 - n%8)
			n++
		}
	}
	return packed, nil
}

// unpack spreads a payload over lane 0, and leaves room for its CRC.
func unpack(payload []byte, tbs int) ([]uint32, error) {
	if want := (tbs + 7) / 8; len(payload) != want {
		return nil, fmt.Errorf("payload has %d bytes, but tbs %d needs %d", len(payload), tbs, want)
	}
	if payload[len(payload)-1]<<((tbs-1)%8+1) != 0 {
		return nil, fmt.Errorf("payload has bits beyond tbs %d: pad its last byte with zeros", tbs)
	}
	message := make([]uint32, tbs+crc.Bits)
	for i := range tbs {
		message[i] = uint32(payload[i/8] >> (7 - i%8) & 1)
	}
	return message, nil
}

// BlockErrors sends so many random transport blocks, up to 10⁹, and returns the
// number that are still undecoded after the last round. The receiver tries
// after every round. snr holds the linear Es/N0 of each round.
func BlockErrors(ctx context.Context, c Config, s model.Scheme, snr []float64, blocks int, seed uint64) (int, error) {
	l, err := c.newLink(s, len(snr))
	if err != nil {
		return 0, err
	}
	for i, x := range snr {
		if !(x >= 0) || math.IsInf(x, 1) {
			return 0, fmt.Errorf("SNR %g of round %d is not a finite number of 0 or more", x, i+1)
		}
	}
	if blocks < 1 || blocks > maxBlocks {
		return 0, fmt.Errorf("blocks %d is not from 1 to %d", blocks, maxBlocks)
	}
	failures, err := l.Run(ctx, link.Trials{Count: blocks, SNR: func(int) []float64 { return snr }, Seed: seed})
	if err != nil {
		return 0, err
	}
	return failures.Count(), nil
}
