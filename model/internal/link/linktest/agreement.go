package linktest

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"harqlab/model"
	"harqlab/model/internal/link"
)

// A Case is a channel and the powers of a design.
type Case struct {
	Channel model.Channel
	Powers  []float64
}

// PaperCases suits a link of rate 2, and spans outages from 1 to below 1e-6.
var PaperCases = []Case{
	{PaperChannel, []float64{30, 30, 30, 30}},
	{PaperChannel, []float64{0.3, 100, 3, 30}},
	{PaperChannel, []float64{0, 0, 300, 300}},
	{model.Channel{}, []float64{4, 4, 4, 4}},
	{model.Channel{}, []float64{3000, 1, 0.3, 10}},
	{model.Channel{Rho: 0.5}, []float64{0, 3000, 0, 1}},
	{model.Channel{Rho: 0.9}, []float64{1, 1, 1, 3000}},
	{model.Channel{Rho: 0.9, Delay: 2, Gains: []float64{1, 4, 0.25, 2}}, []float64{100, 100, 100, 100}},
	{model.Channel{Rho: 0.99}, []float64{3, 30, 300, 3000}},
	{model.Channel{Rho: 1}, []float64{100, 10, 200, 50}},
	{PaperChannel, []float64{1, 3000, 3000, 1}},
	{PaperChannel, []float64{10, 1e5, 10, 10}},
}

// ChannelCases is the like for the other channels.
var ChannelCases = []Case{
	{model.Channel{Process: model.Markov, Rho: 0.9}, []float64{10, 30, 100, 1000}},
	{model.Channel{Process: model.Markov, Rho: 0.5, NakagamiM: 0.6}, []float64{1000, 0, 30, 1e4}},
	{model.Channel{Process: model.Markov, Rho: 0.8, Antennas: 2}, []float64{10, 10, 10, 10}},
	{model.Channel{Process: model.Markov, Rho: 0.7, RicianK: 3}, []float64{2, 100, 3, 10}},
	{model.Channel{Process: model.Jakes, Doppler: 0.02}, []float64{300, 300, 300, 300}},
	{model.Channel{Process: model.Jakes, Doppler: 0.15, NakagamiM: 1.5}, []float64{20, 0, 0, 200}},
	{model.Channel{Process: model.Jakes, Doppler: 0.1, RicianK: 1, Antennas: 2}, []float64{3, 3, 10, 30}},
	{model.Channel{Rho: 0.5, NakagamiM: 2.5}, []float64{10, 5, 5, 10}},
	{model.Channel{Rho: 0.9, RicianK: 10}, []float64{5, 10, 0, 5}},
	{model.Channel{Rho: 0.9, Antennas: 8}, []float64{0.5, 1, 0.3, 0.5}},
}

// An Agreement sums up how a Model compares with Direct, round by round.
type Agreement struct {
	// Excuse lets the Model be off at designs where it warns that it may be.
	Excuse bool
	warned int       // designs
	lowest float64   // outage
	gaps   []float64 // between the two, relative to Direct
	beyond []float64 // the part of each gap that lies outside Direct's interval
	widths []float64 // half the interval, relative
}

// Compare adds every round that is not silent, and fails where the Model lies
// more than 10% from Direct's interval.
func (a *Agreement) Compare(t *testing.T, c link.Config, s model.Scheme, sc Case, samples int) {
	got := Outage(t, Calibrated(t, c, s, len(sc.Powers)), c, s, sc.Channel, sc.Powers...)
	want := Outage(t, link.Direct{Config: c, Samples: samples, Seed: 2}, c, s, sc.Channel, sc.Powers...)
	const tolerance = 0.1
	warned := slices.ContainsFunc(got.Warnings, func(w string) bool { return strings.Contains(w, "check the design with") })
	if warned {
		a.warned++
	}
	for l, p := range got.Rounds {
		beyond := max(p/want.High[l]-1, 1-p/want.Low[l], 0)
		report := t.Errorf
		if warned && a.Excuse {
			report = t.Logf
		}
		if !(beyond <= tolerance) {
			report("tbs %d, %v, %+v, round %d: the model gives %.3g, and simulation %.3g to %.3g", c.TBS, s, sc, l+1, p, want.Low[l], want.High[l])
		}
		if q := want.Rounds[l]; sc.Powers[l] > 0 && q < 0.5 {
			if len(a.gaps) == 0 || q < a.lowest {
				a.lowest = q
			}
			a.gaps, a.beyond = append(a.gaps, math.Abs(p/q-1)), append(a.beyond, beyond)
			a.widths = append(a.widths, (want.High[l]-want.Low[l])/(2*q))
		}
	}
}

// String returns the cells of a row of the table in docs/link-outage.md.
func (a *Agreement) String() string {
	median := func(x []float64) float64 { return slices.Sorted(slices.Values(x))[len(x)/2] }
	return fmt.Sprintf("%d | %d | %.0e | ±%.1f%% | %.1f%% | %.1f%%",
		a.warned, len(a.gaps), a.lowest, 100*median(a.widths), 100*median(a.gaps), 100*slices.Max(a.beyond))
}

// Widest returns half the widest interval of Direct, relative to its value.
func (a *Agreement) Widest() float64 { return slices.Max(a.widths) }

// For returns the case for a link of another rate, and a multiple of its rounds.
// The powers keep their distance from Shannon's limit, and their total.
func (sc Case) For(c link.Config, rounds int) Case {
	const crcBits = 24
	times := rounds / len(sc.Powers)
	scale := (math.Exp2(float64(c.TBS+crcBits)/float64(c.TBS)*c.Rate()) - 1) / 3 / float64(times)
	sc.Powers, sc.Channel.Gains = slices.Repeat(sc.Powers, times), slices.Repeat(sc.Channel.Gains, times)
	for i := range sc.Powers {
		sc.Powers[i] *= scale
	}
	return sc
}
