package link

import (
	"math/rand/v2"

	"harqlab/model/internal/link/chain"
)

// A budget trades time against noise. A short block is cheap and has a wide
// waterfall, so it both affords and needs more trials.
type budget struct {
	// blocks is the number of trials for a block of the reference cost.
	blocks int
	// least and most bound the number of trials for any block.
	least, most int
}

// referenceCost is that of the paper's link: LTE with 12960 bits at code rate
// 1/2 and 6 iterations. See [chain.Code] for the unit.
const referenceCost = 130_400

// The budgets of a calibration leave the outage a noise of 1 to 2%.
// TestModelAgreesWithDirect, in the packages of the standards, would notice more.
var (
	// waterfallBudget is for each point of the waterfall.
	waterfallBudget = budget{blocks: 320, least: 128, most: 16384}
	// boundaryBudget is for the fit of IR's boundary.
	boundaryBudget = budget{blocks: 16384, least: 8192, most: 65536}
	// exploringBudget takes its place for [Standard.Explore]. That fit has more
	// terms, and with short blocks would cost more than the decoding.
	exploringBudget = budget{blocks: 16384, least: 8192, most: 32768}
)

// directBudget is for each round's estimate in [Direct]. That of round l sends
// up to l rounds of each block.
func directBudget(rounds int) budget {
	return budget{blocks: 100_000 / (rounds * (rounds + 1) / 2), least: 1024, most: 65536}
}

// trials returns the number of blocks that the budget affords on a chain.
func (b budget) trials(ch *chain.Chain) int {
	cost := ch.Code.DecodingCost(ch.Iterations) + ch.CodedBits
	return min(max(b.blocks*referenceCost/cost, b.least), b.most)
}

func newRand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0x4c5445)) }
