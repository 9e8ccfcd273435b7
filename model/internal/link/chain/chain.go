// Package chain simulates HARQ bit for bit at given signal-to-noise ratios: a
// standard's [Code], the modem, the combining of rounds and the decoder.
package chain

import (
	"context"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"harqlab/model"
	"harqlab/model/internal/link/batch"
	"harqlab/model/internal/link/modem"
)

// Versions is the number of redundancy versions.
const Versions = 4

// Noiseless is an Es/N0, 60 dB, at which noise no longer matters.
const Noiseless = 1e6

// cinit starts the scrambling sequence of every round. It is LTE's for RNTI 500,
// codeword 0, subframe 0 and cell 10. Error rates do not depend on it.
const cinit = 500<<14 + 10

// Format is what both ends of a link agree on. The fields must be valid.
type Format struct {
	// Code is made for the three sizes below.
	Code Code
	// TBS is the payload, and CodedBits one transmission, in bits.
	TBS, CodedBits int
	// Qm is the number of bits in a symbol.
	Qm int
	// Iterations limits the decoder.
	Iterations int
	// Scheme says how rounds are combined.
	Scheme model.Scheme
	// RV holds the redundancy version of each round, and repeats cyclically.
	RV []int
}

// A Chain is a transmitter and a receiver. It is safe for concurrent use.
type Chain struct {
	Format
	taps [Versions][][]modem.Tap // by redundancy version and code block
	// idle keeps the simulators between runs. A sync.Pool would hold one for each
	// processor, however few workers there are.
	idle chan *simulator
}

// New returns the chain of the given format.
func New(f Format) *Chain {
	c := &Chain{Format: f}
	c.idle = make(chan *simulator, c.maxWorkers())
	sequence := modem.Gold(cinit, f.CodedBits)
	for _, rv := range f.RV {
		if c.taps[rv] != nil {
			continue
		}
		scrambling := sequence
		for block := range f.Code.Lengths() {
			sent := f.Code.Selection(block, rv)
			c.taps[rv] = append(c.taps[rv], modem.Taps(sent, scrambling, f.Qm))
			scrambling = scrambling[len(sent):]
		}
	}
	return c
}

// Trials describes independent transport blocks, each with its own random
// payload and noise.
type Trials struct {
	// Count is the number of transport blocks.
	Count int
	// SNR returns the linear Es/N0 of each round of a trial. All trials have
	// the same number of rounds. It is called from several goroutines.
	SNR func(trial int) []float64
	// Once has the receiver decode after the last round only, not after each.
	Once bool
	// Seed fixes payloads and noise.
	Seed uint64
}

// Run simulates the trials on up to GOMAXPROCS goroutines, whose number does
// not affect the result. It is fastest when neighbouring trials fare alike.
func (c *Chain) Run(ctx context.Context, t Trials) (batch.Failures, error) {
	failures := batch.NewFailures(t.Count)
	var taken atomic.Int64
	var workers errgroup.Group
	for range min(runtime.GOMAXPROCS(0), cap(c.idle), len(failures)) {
		workers.Go(func() (err error) {
			s := c.take()
			defer c.putBack(s)
			for err == nil {
				i := int(taken.Add(1)) - 1
				if i >= len(failures) {
					break
				}
				failures[i], err = s.run(ctx, t, i*batch.Lanes, rand.NewPCG(t.Seed, mix(uint64(i))))
			}
			return err
		})
	}
	return failures, workers.Wait()
}

func (c *Chain) take() *simulator {
	select {
	case s := <-c.idle:
		return s
	default:
		return newSimulator(c)
	}
}

func (c *Chain) putBack(s *simulator) {
	select {
	case c.idle <- s:
	default: // concurrent runs have made more than are kept
	}
}

// Sender returns a function that runs trials with seeds from rng. For once, see
// [Trials].
func (c *Chain) Sender(ctx context.Context, once bool, rng *rand.Rand) batch.Sender {
	return func(snr [][]float64) (batch.Failures, error) {
		return c.Run(ctx, Trials{Count: len(snr), SNR: func(i int) []float64 { return snr[i] }, Once: once, Seed: rng.Uint64()})
	}
}

// maxWorkers bounds the memory of a run. A worker takes 250 to 400 bytes for
// each bit of the longest codeword, so that all of them stay below 100 MB.
func (c *Chain) maxWorkers() int {
	const most, codewordBits = 16, 210_000
	return min(most, codewordBits/slices.Max(c.Code.Lengths()))
}

// mix spreads a small number over all 64 bits. Generators whose states share
// their low half would otherwise be related.
func mix(n uint64) uint64 { return rand.NewPCG(n, n).Uint64() }
