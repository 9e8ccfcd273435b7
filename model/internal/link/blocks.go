package link

import (
	"context"
	"fmt"
	"math"

	"harqlab/model"
	"harqlab/model/internal/link/chain"
)

const maxBlocks = 1_000_000_000

// Encode returns the c.CodedBits bits that redundancy version rv sends of a
// payload of c.TBS bits, before scrambling. Both are packed with the most
// significant bit first, and padded with zeros to a whole byte. Encode ignores
// c.RV and c.Iterations.
func Encode(c Config, rv int, payload []byte) ([]byte, error) {
	code, err := c.newCode()
	if err != nil {
		return nil, err
	}
	if err := validateVersion(rv); err != nil {
		return nil, err
	}
	bits, err := unpack(payload, c.TBS)
	if err != nil {
		return nil, err
	}
	codewords := chain.Codewords(code)
	code.Encode(codewords, bits)
	packed, n := make([]byte, (c.CodedBits+7)/8), 0
	for r := range codewords {
		for _, position := range code.Selection(r, rv) {
			packed[n/8] |= byte(codewords[r][position]) << (7 - n%8)
			n++
		}
	}
	return packed, nil
}

// unpack spreads a payload over lane 0.
func unpack(payload []byte, tbs int) ([]uint32, error) {
	if want := (tbs + 7) / 8; len(payload) != want {
		return nil, fmt.Errorf("payload has %d bytes, but tbs %d needs %d", len(payload), tbs, want)
	}
	if payload[len(payload)-1]<<((tbs-1)%8+1) != 0 {
		return nil, fmt.Errorf("payload has bits beyond tbs %d: pad its last byte with zeros", tbs)
	}
	bits := make([]uint32, tbs)
	for i := range tbs {
		bits[i] = uint32(payload[i/8] >> (7 - i%8) & 1)
	}
	return bits, nil
}

// BlockErrors sends so many random transport blocks, up to 10⁹, and returns the
// number that are still undecoded after the last round. The receiver tries
// after every round. snr holds the linear Es/N0 of each round.
func BlockErrors(ctx context.Context, c Config, s model.Scheme, snr []float64, blocks int, seed uint64) (int, error) {
	ch, err := c.newChain(s, len(snr))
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
	failures, err := ch.Run(ctx, chain.Trials{Count: blocks, SNR: func(int) []float64 { return snr }, Seed: seed})
	if err != nil {
		return 0, err
	}
	return failures.Count(), nil
}
