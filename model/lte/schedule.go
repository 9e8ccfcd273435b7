package lte

import (
	"fmt"

	"harqlab/model/internal/link"
)

// Schedule returns the link for a modulation and coding scheme, from 0 to 28, on 1
// to 110 resource blocks (TS 36.213 7.1.7, one layer). Each resource block has 144
// elements for data. The versions are 0, 2, 3, 1, and the iterations 6.
func Schedule(mcs, prbs int) (Config, error) {
	// The first indices of 16QAM and of 64QAM each repeat the size of the one before.
	const entries, first16QAM, first64QAM = 29, 10, 17
	if err := link.CheckAllocation("LTE's table", mcs, entries, prbs, len(blockSizes[0])); err != nil {
		return Config{}, err
	}
	modulation, row := QPSK, mcs
	if mcs >= first64QAM {
		modulation, row = QAM64, mcs-2
	} else if mcs >= first16QAM {
		modulation, row = QAM16, mcs-1
	}
	c := Config{
		TBS: int(blockSizes[row][prbs-1]), Modulation: modulation, CodedBits: prbs * link.DataElements * int(modulation),
		RV: []int{0, 2, 3, 1}, Iterations: 6,
	}
	if err := c.Validate(); err != nil { // the table has 328 bits at index 6 on one resource block
		return Config{}, fmt.Errorf("mcs %d on prbs %d: %w", mcs, prbs, err)
	}
	return c, nil
}
