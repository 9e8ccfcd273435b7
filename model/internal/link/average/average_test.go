package average

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"

	"harqlab/model"
	"harqlab/model/internal/fading"
	"harqlab/model/internal/link/waterfall"
)

var (
	channels = []model.Channel{{}, {Rho: 0.5}, {Rho: 0.9, Delay: 2, Gains: []float64{3}}, {Rho: 0.9999}, {Rho: 1}}
	designs  = [][]float64{
		{10, 10, 10, 10}, {1e9, 1e9, 1e9}, {0.3, 0.5, 0.4, 1}, {0.2, 300, 3, 30}, {0, 20, 0, 5},
		{1.3, 220, 2.2, 0.1, 0.5, 0.25, 0.8, 16},
	}
)

// uniform returns a waterfall whose threshold is uniform around a level.
func uniform(level, reach float64) Waterfall {
	var c waterfall.Curve
	for i := range 9 {
		c.Levels, c.Rates = append(c.Levels, level+reach*float64(i-4)/4), append(c.Rates, 1-float64(i)/8)
	}
	return NewWaterfall(c, 1)
}

// A crossing is a Boundary whose waterfall has the same width everywhere.
type crossing func(snr []float64) float64

func (f crossing) Crossing(snr []float64) (factor, spread float64) { return f(snr), 1 }

// shannon solves Σ log₂(1 + t·γ) = 2 by Newton's method, from below.
func shannon(snr []float64) (t float64) {
	for range 12 {
		product, slope := 1.0, 0.0
		for _, x := range snr {
			product, slope = product*(1+t*x), slope+x/(1+t*x)
		}
		t += math.Log(4/product) / slope
	}
	return t
}

// compare holds two ways to the outage together on every channel and design.
func compare(t *testing.T, tolerance float64, got, want func(model.Channel, []float64) []float64) {
	t.Helper()
	for _, c := range channels {
		for _, powers := range designs {
			g, w := got(c, powers), want(c, powers)
			if !floats.EqualFunc(g, w, func(a, b float64) bool { return math.Abs(a/b-1) <= tolerance }) {
				t.Errorf("%+v, powers %v:\ngot  %.5g\nwant %.5g", c, powers, g, w)
			}
		}
	}
}

func exactAtRate2(t *testing.T, s model.Scheme) func(model.Channel, []float64) []float64 {
	return func(c model.Channel, powers []float64) []float64 {
		o, err := model.Exact{}.Outage(t.Context(), s, c, model.Design{Powers: powers, Rate: 2})
		if err != nil {
			t.Fatal(err)
		}
		return o.Rounds
	}
}

func incremental(t *testing.T, b crossing, w Waterfall) func(model.Channel, []float64) []float64 {
	return func(c model.Channel, powers []float64) []float64 {
		channel := describe(t, c, len(powers))
		result, err := Across(t.Context(), b, w, channel, MeanSNRs(channel, powers))
		if err != nil {
			t.Fatal(err)
		}
		return result.Rounds
	}
}

func TestSelectionMatchesExactForASharpThreshold(t *testing.T) {
	compare(t, 1e-4, func(c model.Channel, powers []float64) []float64 {
		return selection(t, uniform(math.Log(3), 1e-6), c, powers)
	}, exactAtRate2(t, model.TypeI))
}

// Independent rounds fail with the product of their mean error rates, and rounds
// that share one fade with the mean of the product.
func TestSelectionOverAWideWaterfall(t *testing.T) {
	w := uniform(1, 0.8)
	mean := func(powers ...float64) (sum float64) {
		const step = 1e-4
		for x := step / 2; x < 10; x += step {
			p := step * math.Exp(-x)
			for _, power := range powers {
				p *= w.At(math.Log(power * x))
			}
			sum += p
		}
		return sum
	}
	for rho, want := range map[float64]float64{0: mean(10) * mean(14) * mean(2), 1 - 1e-9: mean(10, 14, 2), 1: mean(10, 14, 2)} {
		if got := selection(t, w, model.Channel{Rho: rho}, []float64{10, 14, 2})[2]; math.Abs(got/want-1) > 1e-4 {
			t.Errorf("rho %g: got %g, want %g", rho, got, want)
		}
	}
}

func TestIncrementalMatchesExactForShannonsBoundary(t *testing.T) {
	compare(t, 0.03, incremental(t, shannon, uniform(0, 1e-6)), exactAtRate2(t, model.IR))
}

func TestChaseMatchesIncrementalForAPlaneBoundary(t *testing.T) {
	plane := func(snr []float64) float64 { return 3 / floats.Sum(snr) }
	compare(t, 0.03, incremental(t, plane, uniform(0, 0.4)), func(c model.Channel, powers []float64) []float64 {
		o, err := Chase(t.Context(), uniform(math.Log(3), 0.4), c, MeanSNRs(describe(t, c, len(powers)), powers))
		if err != nil {
			t.Fatal(err)
		}
		return o.Rounds
	})
}

// If the second round is useless, the failure region has no end in its direction.
func TestIncrementalFollowsAnEndlessArm(t *testing.T) {
	b := func(snr []float64) float64 { return 3 / (floats.Sum(snr[:1]) + floats.Sum(snr[min(2, len(snr)):])) }
	got := incremental(t, b, uniform(0, 1e-6))(model.Channel{}, []float64{1e3, 1e5, 1e3})
	for l, diversity := range []float64{1, 1, 2} {
		if want := mathext.GammaIncReg(diversity, 3e-3); math.Abs(got[l]/want-1) > 0.02 {
			t.Errorf("round %d: got %g, want %g", l+1, got[l], want)
		}
	}
}

// A measured waterfall has a corner at each point. None may show in the outage,
// or a search stalls there. Here the waterfall sweeps past a cut of the integral.
func TestSelectionHasNoKinks(t *testing.T) {
	w := NewWaterfall(waterfall.Curve{Levels: []float64{0, 0.02, 0.025, 0.04, 0.045, 0.08}, Rates: []float64{1, 0.9, 0.5, 0.45, 0.1, 0}}, 1)
	at := func(x float64) float64 {
		return math.Log(selection(t, w, model.Channel{}, []float64{math.Exp(x)})[0])
	}
	const step = 1e-5
	for x := 0.57; x < 0.66; x += step {
		// The true curvature is about 0.23.
		if bend := (at(x-step) - 2*at(x) + at(x+step)) / (step * step); !(math.Abs(bend) < 5) {
			t.Fatalf("curvature %g at ln P = %g", bend, x)
		}
	}
}

func describe(tb testing.TB, c model.Channel, rounds int) fading.Channel {
	channel, err := fading.New(fading.Parameters(c), rounds)
	if err != nil {
		tb.Fatal(err)
	}
	return channel
}

func selection(t *testing.T, w Waterfall, c model.Channel, powers []float64) []float64 {
	channel := describe(t, c, len(powers))
	result, err := Selection(t.Context(), w, channel, MeanSNRs(channel, powers))
	if err != nil {
		t.Fatal(err)
	}
	return result.Rounds
}
