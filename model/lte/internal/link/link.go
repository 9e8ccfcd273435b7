// Package link simulates HARQ on the LTE downlink shared channel, bit for bit,
// at given signal-to-noise ratios.
package link

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"runtime"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"harqlab/model"
	"harqlab/model/lte/internal/modem"
	"harqlab/model/lte/internal/transport"
	"harqlab/model/lte/internal/turbo"
)

// cinit starts the scrambling sequence of every round: RNTI 500, codeword 0,
// subframe 0, cell 10. Error rates do not depend on it.
const cinit = 500<<14 + 10

// Format is what both ends of a link agree on. The fields must be valid.
type Format struct {
	// TBS is the payload, and CodedBits one transmission, in bits.
	TBS, CodedBits int
	// Qm is the number of bits in a symbol.
	Qm int
	// Iterations limits the turbo decoder.
	Iterations int
	// Scheme says how rounds are combined.
	Scheme model.Scheme
	// RV holds the redundancy version of each round, and repeats cyclically.
	RV []int
}

// A Link is a transmitter and a receiver. It is safe for concurrent use.
type Link struct {
	Format
	encoder *transport.Encoder
	taps    [4][][]modem.Tap // by redundancy version and code block
	idle    sync.Pool        // of *simulator
}

// New returns the link of the given format.
func New(f Format) (*Link, error) {
	encoder, err := transport.NewEncoder(transport.Segment(f.TBS, f.CodedBits/f.Qm, f.Qm))
	if err != nil {
		return nil, err
	}
	l := &Link{Format: f, encoder: encoder}
	l.idle.New = func() any { return newSimulator(l) }
	sequence := modem.Gold(cinit, f.CodedBits)
	for _, rv := range f.RV {
		scrambling := sequence
		for _, b := range encoder.Blocks[len(l.taps[rv]):] {
			l.taps[rv] = append(l.taps[rv], modem.Taps(b.Selection(rv), scrambling, f.Qm))
			scrambling = scrambling[b.Sent:]
		}
	}
	return l, nil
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

// Failures is the set of the trials that were never decoded.
type Failures []uint32

// Has reports whether a trial failed.
func (f Failures) Has(trial int) bool { return f[trial/turbo.Lanes]>>(trial%turbo.Lanes)&1 != 0 }

// Count returns the number of trials that failed.
func (f Failures) Count() (n int) {
	for _, batch := range f {
		n += bits.OnesCount32(batch)
	}
	return n
}

// Run simulates the trials on up to GOMAXPROCS goroutines, whose number does
// not affect the result. It is fastest when neighbouring trials fare alike.
func (l *Link) Run(ctx context.Context, t Trials) (Failures, error) {
	failures := make(Failures, (t.Count+turbo.Lanes-1)/turbo.Lanes)
	var taken atomic.Int64
	var workers errgroup.Group
	for range min(runtime.GOMAXPROCS(0), maxWorkers, len(failures)) {
		workers.Go(func() (err error) {
			s := l.idle.Get().(*simulator)
			defer l.idle.Put(s)
			for err == nil {
				batch := int(taken.Add(1)) - 1
				if batch >= len(failures) {
					break
				}
				failures[batch], err = s.run(ctx, t, batch*turbo.Lanes, rand.NewPCG(t.Seed, mix(uint64(batch))))
			}
			return err
		})
	}
	return failures, workers.Wait()
}

// maxWorkers bounds the memory of a run: a worker takes about 5 MB.
const maxWorkers = 16

// mix spreads a small number over all 64 bits. Generators whose states share
// their low half would otherwise be related.
func mix(n uint64) uint64 { return rand.NewPCG(n, n).Uint64() }
