package lte

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"harqlab/model"
	"harqlab/model/lte/internal/fading"
	"harqlab/model/lte/internal/importance"
	"harqlab/model/lte/internal/link"
)

// Direct is the outage model lte-direct, for 1 to 16 rounds. It draws fades by
// importance sampling and runs the link on each, so it is slow, but makes no
// approximation, and an outage of 1e-6 costs no more than one of 0.1.
type Direct struct {
	Config Config
	// Samples is the number of transport blocks behind the outage of each
	// round, up to 10⁹. Zero chooses a number that takes a few seconds.
	Samples int
	// Seed fixes fades, payloads and noise.
	Seed uint64
}

// Outage implements [model.OutageModel], with an interval for every round.
// The design's rate must be that of the link.
func (m Direct) Outage(ctx context.Context, s model.Scheme, c model.Channel, d model.Design) (model.Outage, error) {
	l, err := m.Config.newLink(s, len(d.Powers))
	if err != nil {
		return model.Outage{}, err
	}
	if err := validateDesign(s, c, d, m.Config.Rate()); err != nil {
		return model.Outage{}, err
	}
	if m.Samples < 0 || m.Samples > maxBlocks {
		return model.Outage{}, fmt.Errorf("samples %d is not from 0 to %d", m.Samples, maxBlocks)
	}
	rng := newRand(m.Seed)
	estimates, err := importance.Sampler{
		Link:     sender(ctx, l, false, rng),
		Critical: 1.5 * math.Expm1(d.Rate*math.Ln2), // a little above Shannon's limit
		Trials:   m.trials(len(d.Powers)),
		Rand:     rng,
	}.Outage(fading.Rounds(c, d.Powers))
	if err != nil {
		return model.Outage{}, err
	}
	var o model.Outage
	for _, e := range estimates {
		o.Rounds, o.Low, o.High = append(o.Rounds, e.Value), append(o.Low, e.Low), append(o.High, e.High)
	}
	if slices.ContainsFunc(estimates, func(e importance.Estimate) bool { return e.Thin }) {
		o.Warnings = []string{warnThin}
	}
	return o, ctx.Err()
}

// trials returns the number of blocks for each round.
func (m Direct) trials(rounds int) int {
	if m.Samples > 0 {
		return m.Samples
	}
	return m.Config.affordable(100_000/(rounds*(rounds+1)/2), 1024, 65536)
}

// affordable returns how many blocks, within bounds, cost about as much as so
// many of 12960 bits at code rate 1/2 and 6 iterations.
func (c Config) affordable(blocks, least, most int) int {
	cost := func(tbs, codedBits, iterations int) int { return (tbs+100)*(iterations+2) + codedBits }
	return min(max(blocks*cost(12960, 25920, 6)/cost(c.TBS, c.CodedBits, c.Iterations), least), most)
}

func newRand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0x4c5445)) }

// sender returns a function that sends one block at each of the given SNRs, with
// fresh noise at every call.
func sender(ctx context.Context, l *link.Link, once bool, rng *rand.Rand) func(snr [][]float64) (link.Failures, error) {
	return func(snr [][]float64) (link.Failures, error) {
		return l.Run(ctx, link.Trials{Count: len(snr), SNR: func(i int) []float64 { return snr[i] }, Once: once, Seed: rng.Uint64()})
	}
}
