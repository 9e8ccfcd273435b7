package average

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"harqlab/model"
)

// otherChannels has each correlation with each kind of law, and their extremes.
// The powers give outages from about 1e-2 to 1e-9 at a rate of 2.
var otherChannels = []struct {
	channel model.Channel
	powers  []float64
}{
	{model.Channel{Process: model.Markov, Rho: 0.9}, []float64{30, 3, 0, 100}},
	{model.Channel{Process: model.Markov, Rho: 1, NakagamiM: 2.5}, []float64{10, 20, 5}},
	{model.Channel{Process: model.Markov, Rho: 0.7, NakagamiM: 0.5}, []float64{1e3, 1e5, 1e4}},
	{model.Channel{Process: model.Markov, Rho: 0.8, NakagamiM: 0.7, Gains: []float64{1, 4, 0.5}}, []float64{100, 100, 100}},
	{model.Channel{Process: model.Markov, Rho: 0.5, RicianK: 3}, []float64{10, 3, 20}},
	{model.Channel{Rho: 0.9, Delay: 1, NakagamiM: 1.3, Antennas: 2}, []float64{1, 0, 5, 5}},
	{model.Channel{Rho: 0.5, Antennas: 64}, []float64{0.01, 0.035, 0.02}},
	{model.Channel{Rho: 0.9, RicianK: 10, Antennas: 2}, []float64{0.5, 2, 1}},
	{model.Channel{Rho: 0.5, RicianK: 1000}, []float64{0.3, 2.2}},
	{model.Channel{Process: model.Jakes, Doppler: 0.01}, []float64{1e3, 1e3, 1e3, 1e3}},
	{model.Channel{Process: model.Jakes, Doppler: 0.1, NakagamiM: 1.5}, []float64{10, 0, 30, 10}},
	{model.Channel{Process: model.Jakes, Doppler: 0.6, Antennas: 4}, []float64{1, 1, 1}},
	{model.Channel{Process: model.Jakes, Doppler: 0.05, RicianK: 2}, []float64{20, 20, 20}},
}

// With a sharp threshold at Shannon's limit, the link is the ideal code.
func TestEveryChannelMatchesTheIdealCode(t *testing.T) {
	for _, c := range otherChannels {
		for s, got := range map[model.Scheme][]float64{
			model.TypeI: selection(t, uniform(math.Log(3), 1e-6), c.channel, c.powers),
			model.IR:    incremental(t, shannon, uniform(0, 1e-6))(c.channel, c.powers),
		} {
			want := exactAtRate2(t, s)(c.channel, c.powers)
			if !floats.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a/b-1) <= 0.03 }) {
				t.Errorf("%v, %+v:\ngot  %.4g\nwant %.4g", s, c, got, want)
			}
		}
	}
}

// Two routes to chase combining: one through the exact model, and one across a plane.
func TestChaseOnEveryChannel(t *testing.T) {
	plane := crossing(func(snr []float64) float64 { return 3 / floats.Sum(snr) })
	for _, c := range otherChannels {
		channel := describe(t, c.channel, len(c.powers))
		diversity := Diversity(channel)
		reach := 0.3 / math.Sqrt(diversity)
		got, err := Chase(t.Context(), NewWaterfall(uniform(math.Log(3), reach).Curve, diversity), c.channel, MeanSNRs(channel, c.powers))
		if err != nil {
			t.Fatal(err)
		}
		want := incremental(t, plane, NewWaterfall(uniform(0, reach).Curve, diversity))(c.channel, c.powers)
		if !floats.EqualFunc(got.Rounds, want, func(a, b float64) bool { return math.Abs(a/b-1) <= 0.03 }) {
			t.Errorf("%+v:\ngot  %.4g\nwant %.4g", c, got.Rounds, want)
		}
	}
}

// Independent rounds fail with the product of their mean error rates, and a fade
// that stands still is the paper's channel too.
func TestTypeIFollowsAWideWaterfall(t *testing.T) {
	w := uniform(0, 0.3)
	agree := func(got, want float64) bool { return math.Abs(got/want-1) <= 0.03 }
	for _, antennas := range []int{1, 4} {
		for _, snr := range []float64{1.5, 100} {
			var one float64
			for _, node := range w.Nodes(10) {
				one += node.Weight * gammaBelow(float64(antennas), math.Exp(node.Level)*float64(antennas)/snr)
			}
			power := snr / float64(antennas)
			got := selection(t, w, model.Channel{Process: model.Markov, Antennas: antennas}, []float64{power, power, power})
			if want := []float64{one, one * one, one * one * one}; !floats.EqualFunc(got, want, agree) {
				t.Errorf("%d antennas at SNR %g:\ngot  %.4g\nwant %.4g", antennas, snr, got, want)
			}
		}
	}
	powers := []float64{10, 11, 10}
	got, want := selection(t, w, model.Channel{Process: model.Markov, Rho: 1}, powers), selection(t, w, model.Channel{Rho: 1}, powers)
	if !floats.EqualFunc(got, want, agree) {
		t.Errorf("rho 1:\ngot  %.4g\nwant %.4g", got, want)
	}
}

// One round of Type I is one of CC, which goes through the exact model.
func TestTypeIFollowsALineOfSight(t *testing.T) {
	c, w := model.Channel{RicianK: 10}, NewWaterfall(uniform(0, 0.5).Curve, 100)
	want, err := Chase(t.Context(), w, c, []float64{4})
	if got := selection(t, w, c, []float64{4}); err != nil || math.Abs(got[0]/want.Rounds[0]-1) > 0.02 {
		t.Errorf("got %v, want %v, with the error %v", got, want.Rounds, err)
	}
}

// Second differences in ln P at a step of 1e-4 would show any jump above 1e-6.
func TestEveryChannelIsSmooth(t *testing.T) {
	for _, c := range []model.Channel{
		{Process: model.Jakes, Doppler: 0.05}, {Process: model.Markov, Rho: 0.8, NakagamiM: 1.7}, {Rho: 0.5, RicianK: 2},
	} {
		at := func(x float64) float64 {
			return math.Log(incremental(t, shannon, uniform(0, 0.05))(c, []float64{4 * math.Exp(x), 9 * math.Exp(-x)})[1])
		}
		for x := -4.0; x < 4; x += 0.5 {
			if bend := at(x-1e-4) - 2*at(x) + at(x+1e-4); !(math.Abs(bend) < 1e-6) {
				t.Errorf("%+v: second difference %g at %g", c, bend, x)
			}
		}
	}
}

func TestExtremePowersOnEveryChannel(t *testing.T) {
	for _, c := range otherChannels {
		c.channel.Gains = nil
		for _, powers := range [][]float64{{1e-25, 1e-6}, {1e300, 1e-300, 1e25}, {1e-20, 1e20}} {
			for _, got := range [][]float64{
				selection(t, uniform(math.Log(3), 0.05), c.channel, powers),
				incremental(t, func(snr []float64) float64 { return 3 / floats.Sum(snr) }, uniform(0, 0.05))(c.channel, powers),
			} {
				last, strong := got[len(got)-1], floats.Max(powers) > 1
				if floats.HasNaN(got) || last < 0 || strong && last > 1e-9 || !strong && math.Abs(last-1) > 1e-12 {
					t.Errorf("%+v, powers %v: got %v", c.channel, powers, got)
				}
			}
		}
	}
}
