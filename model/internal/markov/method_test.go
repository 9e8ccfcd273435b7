package markov

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"harqlab/model/internal/dense"
	"harqlab/model/internal/fading"
	"harqlab/model/internal/outage"
)

// Estimate has no check of its own, so this holds the tuned constants. It also
// compares the route of mild packets with the general one, which takes every
// packet above mildLevel.
func TestEstimateIsCloseToChecked(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 1))
	eachKind(t, func(t *testing.T, combining outage.Combining, short bool) {
		var errors []float64
		for range 16 {
			d := randomDesign(rng, combining, short, 5)
			estimate, err := Method{}.Estimate(t.Context(), d.packet())
			if err != nil {
				t.Fatalf("%v: %v", d, err)
			}
			finest, err := evaluate(t.Context(), d.packet(), mildLevel+1, nil)
			if err != nil {
				t.Fatalf("%v: %v", d, err)
			}
			expect(t, d, estimate, finest, 1e-7)
			errors = append(errors, difference(estimate, finest))
		}
		if slices.Sort(errors); !(errors[len(errors)/2] < 1e-9) {
			t.Errorf("the median error is %g", errors[len(errors)/2])
		}
	})
}

// The speed of a search rests on this.
func TestUsualDesignsAreMildWithShortSeries(t *testing.T) {
	for _, d := range usualDesigns[:2] {
		k, err := newLink(t.Context(), d.packet(), new(dense.Arena))
		bands := k.mildBands()
		if err != nil || len(bands) != 1 || bands[0].frequencies > 36 {
			t.Fatalf("%v has the bands %v, %v", d, bands, err)
		}
		c := k.newMildChain(&bands[0])
		for l := 1; l < len(k.rounds); l++ {
			if terms, nodes := c.terms(l), len(c.grids[l].nodes); terms == 0 || terms > 16 || nodes > 52 {
				t.Errorf("%v: round %d has %d terms and %d nodes", d, l, terms, nodes)
			}
		}
	}
}

func TestCheckedRaisesTheLevelAndStatesItsError(t *testing.T) {
	// Two coarse levels have errors far above the promise, which must show.
	d := usualDesigns[2]
	want := d.checked(t)
	coarse, err := refine(t.Context(), d.packet(), -3, -2)
	if err != nil {
		t.Fatal(err)
	}
	if actual := difference(coarse.Rounds, want); !(actual > 1e-9 && coarse.Error >= actual && coarse.Error > coarse.Promise) {
		t.Errorf("the error is %g, and is stated as %g", actual, coarse.Error)
	}
	refined, err := refine(t.Context(), d.packet(), -3, topLevel)
	if err != nil || !(refined.Error <= refined.Promise) {
		t.Errorf("error %g, %v", refined.Error, err)
	}
	expect(t, d, refined.Rounds, want, 1e-9)
}

func TestOutagesThatAreCertainOrUnderflow(t *testing.T) {
	eachKind(t, func(t *testing.T, combining outage.Combining, short bool) {
		for _, rho := range []float64{0.5, 1 - 1e-9} {
			d := design{combining, 3200, rho, 2, []float64{1e-6, 1e-3, 1e4, 1e-6}, nil, 0, false}
			if short {
				d.blocklength = 1000
			}
			expect(t, d, d.checked(t), []float64{1, 1, 0, 0}, 1e-9)
			x, err := Method{}.Derivatives(t.Context(), d.packet(), false, [][]float64{{1, 1, 1, 1}})
			if err != nil || !(math.Abs(x.Gradient[1][0])+math.Abs(x.Gradient[3][3])+math.Abs(x.Hessians[0][0][0]) < 1e-9) {
				t.Errorf("%v: derivatives %v, %v", d, x, err)
			}
		}
	})
}

// A search shrinks a round that it does not want.
func TestVanishingRoundIsSilent(t *testing.T) {
	d := usualDesigns[0]
	d.snrs = []float64{2, 0, 3, 6, 37}
	want := d.checked(t)
	for _, shrunk := range []struct{ snr, length float64 }{{1e-12, 1}, {5, 1e-12}} {
		d.snrs[1], d.lengths = shrunk.snr, []float64{1, shrunk.length, 1, 1, 1}
		expect(t, d, d.checked(t)[1:], want, 1e-9)
	}
}

func TestPacketsOutOfRangeHaveNoValue(t *testing.T) {
	for _, d := range []design{
		{outage.Selection, 1, 0.5, 2, []float64{1, 1e200}, nil, 0, false},
		{outage.Selection, 1, 0.5, 2, []float64{1e-200, 1}, nil, 0, false},
		{outage.Incremental, 1, 0.5, 400, []float64{1, 1}, nil, 0, false},
		{outage.Incremental, 1, 0.5, 1e-200, []float64{1, 1}, nil, 0, false},
	} {
		if _, err := (Method{}).Checked(t.Context(), d.packet()); !errors.Is(err, outage.ErrNoValue) {
			t.Errorf("%v: %v", d, err)
		}
	}
}

func TestCancelledContextStopsEveryRoute(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, d := range usualDesigns {
		_, checkedErr := Method{}.Checked(ctx, d.packet())
		_, derivativesErr := Method{}.Derivatives(ctx, d.packet(), false, nil)
		if !errors.Is(checkedErr, context.Canceled) || !errors.Is(derivativesErr, context.Canceled) {
			t.Errorf("%v: %v and %v", d, checkedErr, derivativesErr)
		}
	}
}

func TestMaxRoundsLeavesOtherPacketsToOtherMethods(t *testing.T) {
	if got := (Method{}).MaxRounds(usualDesigns[0].packet()); got != 32 {
		t.Errorf("MaxRounds = %d", got)
	}
	for name, change := range map[string]func(*outage.Packet){
		"chase":  func(p *outage.Packet) { p.Combining = outage.Chase },
		"static": func(p *outage.Packet) { p.Channel.Correlation = fading.Markov{Rho: 1} },
		"paper":  func(p *outage.Packet) { p.Channel.Correlation = fading.Paper{Rho: 0.5} },
		"rice":   func(p *outage.Packet) { p.Channel.Law = fading.Rice{K: 1, Antennas: 1} },
	} {
		p := usualDesigns[0].packet()
		if change(&p); (Method{}).MaxRounds(p) != 0 {
			t.Errorf("takes %s", name)
		}
	}
}

// usualDesigns are near the optima of five rounds at an outage of 1e-4.
var usualDesigns = []design{
	{outage.Incremental, 1, 0.5, 2, []float64{2.06, 1.76, 2.6, 6.16, 37.1}, nil, 0, false},
	{outage.Incremental, 1, 0.9, 2, []float64{3.83, 3.99, 8.2, 20.5, 110}, nil, 0, false},
	{outage.Incremental, 2, 0.5, 2, []float64{1.17, 0.92, 1.02, 1.76, 7.74}, nil, 0, false},
	{outage.Incremental, 64, 0.5, 2, []float64{0.5, 0.4, 0.3, 0.3, 0.5}, nil, 0, false},
	{outage.Incremental, 1, 0.999999, 2, []float64{12, 40, 200, 850, 3300}, nil, 0, false},
	{outage.Incremental, 1, 0.5, 2, []float64{2.06, 1.76, 2.6, 6.16, 37.1}, nil, 100, false},
	{outage.Selection, 1, 0.5, 2, []float64{5.69, 8.3, 13.8, 32.5, 154}, nil, 0, false},
	{outage.Selection, 1, 0.5, 2, []float64{5.69, 8.3, 13.8, 32.5, 154}, nil, 100, false},
}
