package link

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"harqlab/model"
	"harqlab/model/internal/inorder"
	"harqlab/model/internal/link/average"
	"harqlab/model/internal/link/importance"
)

// Direct is an outage model that draws fades by importance sampling, and runs
// the link on each. The public packages document the fields.
type Direct struct {
	Config  Config
	Samples int
	Seed    uint64
}

// strengths gives the SNR of one round that is worth as much to an ideal code as
// the given rounds together.
var strengths = map[model.Scheme]func(snr []float64) float64{
	model.TypeI: floats.Max,
	model.CC:    inorder.Sum,
	model.IR: func(snr []float64) float64 {
		var nats float64
		for _, x := range snr {
			nats += math.Log1p(x)
		}
		return math.Expm1(nats)
	},
}

// Outage implements [model.OutageModel], with an interval for every round.
// The design's rate must be that of the link.
func (m Direct) Outage(ctx context.Context, s model.Scheme, c model.Channel, d model.Design) (model.Outage, error) {
	ch, err := m.Config.newChain(s, len(d.Powers))
	if err != nil {
		return model.Outage{}, err
	}
	standard := m.Config.Standard.Name
	channel, err := validateDesign(standard, m.Config.Rate(), s, c, d)
	if err != nil {
		return model.Outage{}, err
	}
	if m.Samples < 0 || m.Samples > maxBlocks {
		return model.Outage{}, fmt.Errorf("samples %d is not from 0 to %d", m.Samples, maxBlocks)
	}
	rng := newRand(m.Seed)
	estimates, err := importance.Sampler{
		Send:     ch.Sender(ctx, false, rng),
		Critical: 1.5 * shannonSNR(d.Rate), // a real code needs about 2 dB more
		Strength: strengths[s],
		Trials:   cmp.Or(m.Samples, directBudget(len(d.Powers)).trials(ch)),
		Rand:     rng,
	}.Outage(channel, average.MeanSNRs(channel, d.Powers))
	if err != nil {
		return model.Outage{}, err
	}
	var o model.Outage
	for _, e := range estimates {
		o.Rounds, o.Low, o.High = append(o.Rounds, e.Value), append(o.Low, e.Low), append(o.High, e.High)
	}
	if slices.ContainsFunc(estimates, func(e importance.Estimate) bool { return e.Thin }) {
		o.Warnings = append(o.Warnings, named(standard, warnThin))
	}
	if o.Rounds[len(o.Rounds)-1] == 1 {
		o.Warnings = append(o.Warnings, named(standard, warnAllLost))
	}
	ofLink, err := m.Config.probe(ctx, ch, d.Powers)
	if err != nil {
		return model.Outage{}, err
	}
	o.Warnings = append(o.Warnings, ofLink...)
	return o, ctx.Err()
}
