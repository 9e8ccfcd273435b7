package nr

import (
	"fmt"
	"math"
	"slices"

	"harqlab/model/internal/link"
)

// maxPRBs is the number of resource blocks in the widest carrier.
const maxPRBs = 275

// Schedule returns the link for a modulation and coding scheme on 1 to 275 resource
// blocks (TS 38.214 5.1.3, one layer). Table 1 goes up to 64QAM and table 3 has
// lower rates, each with indices 0 to 28; table 2 goes up to 256QAM, with indices 0
// to 27. Each resource block has 144 elements for data. The versions are 0, 2, 3, 1,
// and the iterations 20.
func Schedule(table, mcs, prbs int) (Config, error) {
	if table < 1 || table > len(mcsTables) {
		return Config{}, fmt.Errorf("mcs_table %d is not from 1 to %d", table, len(mcsTables))
	}
	var entries []Config
	for _, r := range mcsTables[table-1] {
		for _, rate := range r.rates {
			entries = append(entries, Config{Modulation: r.modulation, TargetRate: rate / 1024})
		}
	}
	if err := link.CheckAllocation(fmt.Sprint("NR's table ", table), mcs, len(entries), prbs, maxPRBs); err != nil {
		return Config{}, err
	}
	c := entries[mcs]
	c.CodedBits, c.RV, c.Iterations = prbs*link.DataElements*int(c.Modulation), []int{0, 2, 3, 1}, 20
	c.TBS = blockSize(float64(c.CodedBits)*c.TargetRate, c.TargetRate)
	return c, nil
}

// blockSize rounds N_info, the bits that an allocation carries at its target code
// rate, to a transport block size (TS 38.214 5.1.3.2).
func blockSize(info, rate float64) int {
	const crcBits = 24
	if info <= float64(smallSizes[len(smallSizes)-1]) {
		step := math.Ldexp(1, max(3, math.Ilogb(info)-6))
		i, _ := slices.BinarySearch(smallSizes[:], int(step*math.Floor(info/step)))
		return smallSizes[i]
	}
	step := math.Ldexp(1, math.Ilogb(info-crcBits)-5)
	rounded := max(3840, int(step*math.Round((info-crcBits)/step)))
	blocks := 1
	if rate <= 0.25 {
		blocks = ceilDiv(rounded+crcBits, 3816)
	} else if rounded > 8424 {
		blocks = ceilDiv(rounded+crcBits, 8424)
	}
	return 8*blocks*ceilDiv(rounded+crcBits, 8*blocks) - crcBits
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
