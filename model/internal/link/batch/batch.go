// Package batch is the form in which every stage of a link hands on its bits:
// 32 independent transport blocks at once, one in each lane.
//
// Hard bits are bit-sliced: bit l of word i is bit i of the block in lane l.
// Soft bits are interleaved likewise: element l of [Soft] i belongs to bit i of
// the block in lane l. A set of lanes is a mask with bit l set for lane l.
package batch

import "math/bits"

const (
	// Lanes is the number of blocks in a batch.
	Lanes = 32
	// AllLanes is the mask of a full batch.
	AllLanes uint32 = 1<<Lanes - 1
)

// A Soft holds one soft bit for each lane: the log-likelihood ratio
// ln P(0)/P(1) times [SoftScale], rounded. Positive means 0, and zero means
// that nothing is known.
type Soft = [Lanes]int16

const (
	// SoftScale is the number of steps of a soft bit in one nat.
	SoftScale = 16
	// MaxSoft is the magnitude of a certain bit, about 32 nats.
	MaxSoft = 511
)

// Certain returns a soft bit that is certainly 0 in every lane, as a filler is.
func Certain() (s Soft) {
	for lane := range s {
		s[lane] = MaxSoft
	}
	return s
}

// Failures is the set of the trials that were never decoded, as one mask for
// each batch. Trial i ran in lane i mod 32 of batch i/32.
type Failures []uint32

// NewFailures returns the empty set of so many trials.
func NewFailures(trials int) Failures { return make(Failures, (trials+Lanes-1)/Lanes) }

// Add records that a trial failed.
func (f Failures) Add(trial int) { f[trial/Lanes] |= 1 << (trial % Lanes) }

// Has reports whether a trial failed.
func (f Failures) Has(trial int) bool { return f[trial/Lanes]>>(trial%Lanes)&1 != 0 }

// Count returns the number of trials that failed.
func (f Failures) Count() (n int) {
	for _, mask := range f {
		n += bits.OnesCount32(mask)
	}
	return n
}

// A Sender runs one trial for each entry of snr, which holds the linear Es/N0
// of each round, with fresh payloads and noise at every call.
type Sender func(snr [][]float64) (Failures, error)
