package ldpc

import (
	"math"

	"harqlab/model/internal/link/batch"
)

// This file defines the decoder's arithmetic. All values are log-likelihood
// ratios in steps of 1/16 nat, as in package batch. A bit's posterior is its
// soft bit plus the latest message from each of its checks. Its input to a check
// is its posterior less that check's own message.
//
// Sum-product decoding has a check send each of its bits the "box-plus" of the
// other bits' inputs. For magnitudes a and b that is
//
//	a ⊞ b = min(a, b) − f(|a − b|) + f(a + b),  f(x) = ln(1 + e⁻ˣ).
//
// The decoder follows the rule known as approximate-min*, which needs one ⊞ for
// each bit where sum-product needs three. The least reliable bit gets the ⊞ of
// the others, as it should. The others all get the ⊞ of every bit: their own
// share is small beside that of the least reliable one.

const (
	// coarseOffset is c in f(x) ≈ max(0, c − x/2). Too low a value makes the
	// checks overconfident, like min-sum, and too high a value slows the
	// decoder at low rates. TestThresholds notices either.
	coarseOffset = 12
	// fineReach is r in f(x) ≈ max(0, r − x)²/256, which is then within 0.09 nat.
	// It trades off as coarseOffset does. TestBoxPlus holds it to the formula.
	fineReach = 50
	// coreLimit bounds the messages of the core rows, and so prevents overflow.
	// It is twice a soft bit's limit, so that one check can overrule a wrong bit.
	// An extension row's messages are at most its own bit, so at most
	// batch.MaxSoft. A column meets at most 4 core rows and 26 others, so no
	// posterior exceeds 4·coreLimit + 27·MaxSoft = 17885 and nothing saturates.
	// TestPosteriorsFitSixteenBits recomputes that bound.
	coreLimit = 2 * batch.MaxSoft
)

// coarsePlus approximates a ⊞ b in four vector instructions. It leaves out
// f(a + b), which matters only if both are small.
func coarsePlus(a, b int32) int32 { return min(a, b, max((a+b+1)>>1-coarseOffset, 0)) }

// finePlus approximates low ⊞ high where low ≤ high. It is 0 if low is.
func finePlus(low, high int32) int32 {
	near, far := max(fineReach-(high-low), 0), max(fineReach-(high+low), 0)
	return low - (near*near-far*far+128)>>8
}

// updateCheck takes the inputs of a parity check, and writes its messages.
// The check's own bit, whose soft bit is own, gets none.
func updateCheck(messages, inputs []int32, own int32) {
	// least is the smallest magnitude so far. The others are combined in two
	// halves, so that a processor can work on both at once.
	parity, least := own, abs(own)
	halves := [2]int32{math.MaxInt16, math.MaxInt16} // certain, which ⊞ ignores
	for i, q := range inputs {
		parity ^= q
		least, halves[i&1] = min(least, abs(q)), coarsePlus(halves[i&1], max(least, abs(q)))
	}
	rest := coarsePlus(halves[0], halves[1])
	all := finePlus(min(least, rest), max(least, rest))
	for i, q := range inputs {
		magnitude := all
		if abs(q) == least {
			magnitude = rest
		}
		negative := (parity ^ q) >> 31
		messages[i] = magnitude ^ negative - negative
	}
}

func abs(x int32) int32 { return max(x, -x) }
