package lte

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"harqlab/model"
	"harqlab/model/search"
)

// A scenario is a channel and the powers of a design.
type scenario struct {
	channel model.Channel
	powers  []float64
}

// scenarios suits a link of rate 2, and spans outages from 1 to below 1e-6.
var scenarios = []scenario{
	{paperChannel, []float64{30, 30, 30, 30}},
	{paperChannel, []float64{0.3, 100, 3, 30}},
	{paperChannel, []float64{0, 0, 300, 300}},
	{model.Channel{}, []float64{4, 4, 4, 4}},
	{model.Channel{}, []float64{3000, 1, 0.3, 10}},
	{model.Channel{Rho: 0.5}, []float64{0, 3000, 0, 1}},
	{model.Channel{Rho: 0.9}, []float64{1, 1, 1, 3000}},
	{model.Channel{Rho: 0.9, Delay: 2, Gains: []float64{1, 4, 0.25, 2}}, []float64{100, 100, 100, 100}},
	{model.Channel{Rho: 0.99}, []float64{3, 30, 300, 3000}},
	{model.Channel{Rho: 1}, []float64{100, 10, 200, 50}},
	{paperChannel, []float64{1, 3000, 3000, 1}},
	{paperChannel, []float64{10, 1e5, 10, 10}},
}

// An agreement sums up how a Model compares with Direct, round by round.
type agreement struct {
	lowest float64   // outage
	gaps   []float64 // between the two, relative to Direct
	beyond []float64 // the part of each gap that lies outside Direct's interval
	widths []float64 // half the interval, relative
}

// compare adds every round that is not silent, and fails where the Model lies
// more than 10% from Direct's interval.
func (a *agreement) compare(t *testing.T, c Config, s model.Scheme, sc scenario, samples int) {
	got := outage(t, calibrated(t, c, s, len(sc.powers)), c, s, sc.channel, sc.powers...)
	want := outage(t, Direct{Config: c, Samples: samples, Seed: 2}, c, s, sc.channel, sc.powers...)
	const tolerance = 0.1
	for l, p := range got.Rounds {
		beyond := max(p/want.High[l]-1, 1-p/want.Low[l], 0)
		if !(beyond <= tolerance) {
			t.Errorf("%v, %v, %v, round %d: lte gives %.3g, and lte-direct %.3g to %.3g", c, s, sc, l+1, p, want.Low[l], want.High[l])
		}
		if q := want.Rounds[l]; sc.powers[l] > 0 && q < 0.5 {
			if len(a.gaps) == 0 || q < a.lowest {
				a.lowest = q
			}
			a.gaps, a.beyond = append(a.gaps, math.Abs(p/q-1)), append(a.beyond, beyond)
			a.widths = append(a.widths, (want.High[l]-want.Low[l])/(2*q))
		}
	}
}

// String returns the cells of a row of the table in docs/lte-outage.md.
func (a *agreement) String() string {
	median := func(x []float64) float64 { return slices.Sorted(slices.Values(x))[len(x)/2] }
	return fmt.Sprintf("%d | %.0e | ±%.1f%% | %.1f%% | %.1f%%",
		len(a.gaps), a.lowest, 100*median(a.widths), 100*median(a.gaps), 100*slices.Max(a.beyond))
}

func TestModelAgreesWithDirect(t *testing.T) {
	for _, s := range schemes {
		var a agreement
		for _, sc := range scenarios[:3] {
			a.compare(t, shortLink, s, sc, 3000)
		}
		if widest := slices.Max(a.widths); widest > 0.15 {
			t.Errorf("%v: an interval of ±%.0f%% tests little", s, 100*widest)
		}
	}
}

// At code rate 3/4, version 2 cannot decode however strong it is, so the outage
// rests on what the weak rounds must add to a saturated one.
func TestModelFollowsASaturatedRound(t *testing.T) {
	c := Config{TBS: 600, Modulation: QAM16, CodedBits: 832, RV: []int{0, 2, 3, 1}, Iterations: 6}
	new(agreement).compare(t, c, model.IR, scenario{paperChannel, []float64{20, 2e5, 20, 20}}, 8000)
}

func TestValidatePaperLink(t *testing.T) {
	needFullValidation(t)
	for _, s := range schemes {
		var figure, optimised, others agreement
		for _, eps := range []float64{1e-4, 1e-3, 1e-2, 1e-1} {
			solution, err := model.ClosedForm(model.Problem{Scheme: s, Channel: paperChannel, Rounds: 4, MaxOutage: eps, MinGoodput: 2})
			check(t, err)
			figure.compare(t, paperLink, s, scenario{paperChannel, solution.Design.Powers}, 0)
		}
		// A search would find, and lean on, any place where the model is too hopeful.
		for _, rho := range []float64{0.5, 0.95} {
			for _, eps := range []float64{1e-6, 1e-3, 1e-1} {
				p := model.Problem{Scheme: s, Channel: model.Channel{Rho: rho}, Rounds: 4, MaxOutage: eps, Rate: paperLink.Rate()}
				solution, err := search.Optimize(t.Context(), p, calibrated(t, paperLink, s, 4))
				check(t, err)
				optimised.compare(t, paperLink, s, scenario{p.Channel, solution.Design.Powers}, 0)
			}
		}
		for _, sc := range scenarios {
			others.compare(t, paperLink, s, sc, 0)
		}
		t.Logf("| %v, powers of fig10 | %v |", s, &figure)
		t.Logf("| %v, optimised for the link | %v |", s, &optimised)
		t.Logf("| %v, other designs | %v |", s, &others)
	}
}

func TestValidateOtherLinks(t *testing.T) {
	needFullValidation(t)
	usual := paperLink.RV
	for _, v := range []struct {
		link   Config
		rounds int
	}{
		{Config{16, QPSK, 120, usual, 6}, 4},
		{Config{1000, QPSK, 12000, usual, 6}, 4},
		{Config{1500, QAM16, 3000, []int{1, 3, 2, 0}, 8}, 4},
		{Config{1500, QAM16, 3000, []int{0}, 3}, 4},
		{Config{1500, QAM64, 2400, usual, 6}, 4},
		{Config{1000, QAM16, 2000, usual, 6}, 8},
		{Config{1500, QAM16, 2000, []int{2, 1, 3, 0}, 6}, 4},
		{Config{1500, QAM64, 1680, usual, 6}, 4},
		{Config{3000, QAM16, 4680, usual, 6}, 4},
		{Config{3000, QPSK, 4000, usual, 6}, 4},
	} {
		c, a := v.link, agreement{}
		// The powers keep their distance from Shannon's limit, and their total.
		scale := (math.Exp2(float64(c.TBS+24)/float64(c.TBS)*c.Rate()) - 1) / 3 * 4 / float64(v.rounds)
		for _, s := range schemes {
			for _, sc := range scenarios {
				sc.powers = slices.Repeat(sc.powers, v.rounds/4)
				sc.channel.Gains = slices.Repeat(sc.channel.Gains, v.rounds/4)
				floats.Scale(scale, sc.powers)
				a.compare(t, c, s, sc, 10000)
			}
		}
		t.Logf("| %d | %d | %d | %v | %d | %d | %v |", c.TBS, c.Modulation, c.CodedBits, c.RV, c.Iterations, v.rounds, &a)
	}
}
