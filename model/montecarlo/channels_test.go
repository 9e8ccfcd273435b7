package montecarlo_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"harqlab/model"
	"harqlab/model/montecarlo"
)

var (
	links      = flag.Int("links", 12, "random links of TestPrecisionOnEveryChannel")
	mostRounds = flag.Int("rounds", 4, "most rounds of such a link")
)

// trial is the input of one estimate on any channel.
type trial struct {
	scheme  model.Scheme
	channel model.Channel
	design  model.Design
}

func (k trial) String() string {
	return fmt.Sprintf("%v on %+v with %+.4v", k.scheme, k.channel, k.design)
}

func (k trial) under(t testing.TB, m model.OutageModel) model.Outage {
	t.Helper()
	out, err := m.Outage(t.Context(), k.scheme, k.channel, k.design)
	if err != nil {
		t.Fatalf("%v: %v", k, err)
	}
	return out
}

// scaledTo multiplies all powers alike, until a rough simulation has the outage.
func (k trial) scaledTo(t testing.TB, outage float64) trial {
	for step := 8.0; step > 0.02; step *= 0.6 {
		rounds := k.under(t, montecarlo.Model{Samples: 40}).Rounds
		for l := range k.design.Powers {
			k.design.Powers[l] *= math.Exp(math.Copysign(step, rounds[len(rounds)-1]-outage))
		}
	}
	return k
}

// randomTrial covers every correlation and law, silent rounds, unequal powers
// and lengths, short packets, and outages from 1e-15 to 0.1.
func randomTrial(t *testing.T, seed uint64) trial {
	rng := rand.New(rand.NewPCG(seed, 7))
	between := func(low, high float64) float64 { return low * math.Pow(high/low, rng.Float64()) }
	k := trial{scheme: model.TypeI + model.Scheme(rng.IntN(3)), design: model.Design{Rate: between(0.1, 8)}}
	rho := []float64{rng.Float64(), 1 - between(1e-4, 0.3), 1}[rng.IntN(5)/2]
	k.channel = []model.Channel{
		{Rho: rho, Delay: rng.IntN(2)}, {Process: model.Markov, Rho: rho}, {Process: model.Jakes, Doppler: between(0.003, 1)},
	}[rng.IntN(3)]
	k.channel.Antennas = []int{1, 1, 2, 8}[rng.IntN(4)]
	if k.channel.NakagamiM = between(0.5, 6); k.channel.Process == model.Jakes {
		k.channel.NakagamiM = math.Round(2*k.channel.NakagamiM) / 2
	}
	if rng.IntN(3) == 0 {
		k.channel.NakagamiM, k.channel.RicianK = 0, between(0.3, 300)
	}
	spread, unequal := between(1.01, 10), k.scheme == model.IR && rng.IntN(2) == 0
	for l := range 2 + rng.IntN(*mostRounds-1) {
		k.design.Powers = append(k.design.Powers, between(1/spread, spread))
		if l != 1 && rng.IntN(8) == 0 {
			k.design.Powers[l] = 0
		}
		if unequal {
			k.design.Lengths = append(k.design.Lengths, between(0.2, 2))
		}
	}
	if rng.IntN(3) == 0 {
		k.design.Blocklength, k.design.LogTerm = between(20, 1000), k.design.Rate > 0.5 && rng.IntN(2) == 0
	}
	return k.scaledTo(t, between(1e-15, 0.1))
}

// A tenth of the default samples must give ±20%, so that the default gives ±7%.
func TestPrecisionOnEveryChannel(t *testing.T) {
	var rounds, covered int
	for seed := range uint64(*links) {
		k := randomTrial(t, seed)
		out := k.under(t, montecarlo.Model{Samples: 10_000, Seed: seed})
		exact, err := model.Exact{}.Outage(t.Context(), k.scheme, k.channel, k.design)
		for l, p := range out.Rounds {
			if !(margin(out, l) <= 0.2*p) {
				t.Errorf("%v, round %d: %g ± %.0f%%", k, l+1, p, 100*margin(out, l)/p)
			}
			if err != nil || exact.Rounds[l] > 0.99 {
				continue
			}
			if rounds++; out.Low[l] <= exact.Rounds[l] && exact.Rounds[l] <= out.High[l] {
				covered++
			}
			if !(math.Abs(p-exact.Rounds[l]) <= 2.3*margin(out, l)+exact.Error*p) {
				t.Errorf("%v, round %d: %g in [%g, %g], want %g", k, l+1, p, out.Low[l], out.High[l], exact.Rounds[l])
			}
		}
	}
	t.Logf("%d of %d intervals hold the exact outage", covered, rounds)
	if rounds < *links || float64(covered) < 0.95*float64(rounds)-3*math.Sqrt(0.05*float64(rounds)) {
		t.Fail()
	}
}

// Each regime has an outage near 1e-9, which the exact model gives to 1e-3 or better.
func TestCoverageOfRareOutages(t *testing.T) {
	runs := *seeds / 2
	design := func(rate float64, powers ...float64) model.Design { return model.Design{Rate: rate, Powers: powers} }
	markov, slow := model.Channel{Process: model.Markov, Rho: 0.9, NakagamiM: 0.7}, model.Channel{Process: model.Jakes, Doppler: 0.01}
	rician := model.Channel{Process: model.Markov, Rho: 0.7, RicianK: 5, Antennas: 2}
	shortIR := model.Design{Rate: 1, Powers: []float64{60, 0, 60, 90}, Lengths: []float64{1, 2, 0.5, 0.3}, Blocklength: 50, LogTerm: true}
	for i, k := range []trial{
		{model.TypeI, markov, design(2, 1e5, 1e5, 1e5)},
		{model.IR, markov, design(8, 1e6, 1e6, 1e6)},
		{model.TypeI, slow, design(2, 4e5, 8e5, 1.2e6)},
		{model.IR, slow, design(2, 4e5, 4e5, 4e5)},
		{model.CC, rician, design(2, 8, 0, 20, 30)},
		{model.IR, model.Channel{Rho: 0.8, NakagamiM: 2}, shortIR},
		{model.TypeI, rician, model.Design{Rate: 1, Powers: []float64{12, 20, 30}, Blocklength: 100}},
	} {
		last, covered := len(k.design.Powers)-1, 0
		want := k.under(t, model.Exact{}).Rounds[last]
		for seed := range runs {
			out := k.under(t, montecarlo.Model{Samples: 1000, Seed: uint64(i*runs + seed)})
			if out.Low[last] <= want && want <= out.High[last] {
				covered++
			}
		}
		share := float64(covered) / float64(runs)
		t.Logf("%v, outage %.2g: %.1f%%", k, want, 100*share)
		if want > 1e-8 || math.Abs(share-0.95) > 3.5*math.Sqrt(0.95*0.05/float64(runs)) {
			t.Errorf("%v: coverage %g at an outage of %g", k, share, want)
		}
	}
}

// A silent round of IR adds channel uses to the logarithmic term, and nothing else.
func TestSilentRoundsCountInTheLogarithmicTerm(t *testing.T) {
	k := trial{model.IR, model.Channel{}, model.Design{Rate: 0.5, Powers: []float64{0, 9, 0}, Lengths: []float64{2, 1, 40}, Blocklength: 20, LogTerm: true}}
	out := k.under(t, montecarlo.Model{})
	for l, uses := range map[int]float64{1: 60, 2: 860} {
		needed := 0.5*math.Ln2 - math.Log(uses)/40
		want := quad.Fixed(func(snr float64) float64 {
			return math.Exp(-snr/9) / 9 * math.Erfc((math.Log1p(snr)-needed)/math.Sqrt((1-math.Pow(1+snr, -2))/10)) / 2
		}, 0, 10, 500, nil, 0)
		if math.Abs(out.Rounds[l]-want) > 2.3*margin(out, l) || margin(out, l) > 0.02*want || out.Low[0] != 1 {
			t.Errorf("round %d: got %+v, want %g", l+1, out, want)
		}
	}
}

func TestGoodputDoesNotComeFromNoise(t *testing.T) {
	for _, c := range []model.Channel{{Rho: 0.5}, {Process: model.Jakes, Doppler: 0.2}} {
		for s := model.TypeI; s <= model.IR; s++ {
			for power, wantWarning := range map[float64]bool{1e-9: true, 0.08: true, 0.4: false} {
				k := trial{s, c, model.Design{Rate: 1, Powers: []float64{power, power}}}
				out, want := k.under(t, montecarlo.Model{Samples: 10_000}), k.under(t, model.Exact{}).Rounds[1]
				warned := slices.ContainsFunc(out.Warnings, func(w string) bool { return strings.Contains(w, "near 1") })
				if warned != wantWarning || math.Abs(out.Rounds[1]-want) > 2.3*margin(out, 1) || margin(out, 1) > 0.02 {
					t.Errorf("%v: got %+v, want %g", k, out, want)
				}
			}
		}
	}
}

// At a high rate, Chernoff's tilt alone would draw little but deep fades, which a
// strong line of sight makes far rarer than this outage.
func TestStrongLineOfSightAtAHighRate(t *testing.T) {
	k := trial{model.IR, model.Channel{Rho: 0.3, RicianK: 15}, model.Design{Rate: 24, Powers: equal(2, 8000)}}
	out, want := k.under(t, montecarlo.Model{Samples: 10_000}), k.under(t, model.Exact{}).Rounds[1]
	if math.Abs(out.Rounds[1]-want) > 2.3*margin(out, 1) || margin(out, 1) > 0.06*want {
		t.Errorf("got %+v, want %g", out, want)
	}
}

func TestManyRoundsOfGammaFading(t *testing.T) {
	for s := model.TypeI; s <= model.IR; s++ {
		k := trial{s, model.Channel{Process: model.Markov, Rho: 0.9, NakagamiM: 1.3}, model.Design{Rate: 3, Powers: equal(16, 30)}}
		out, want := k.under(t, montecarlo.Model{Samples: 8000}), k.under(t, model.Exact{}).Rounds
		for l := range want {
			if math.Abs(out.Rounds[l]-want[l]) > 2.3*margin(out, l) || margin(out, l) > 0.15*want[l] {
				t.Errorf("%v, round %d: %g ± %g, want %g", s, l+1, out.Rounds[l], margin(out, l), want[l])
			}
		}
	}
}

// Far outside any physical range the result must still be an interval of probabilities.
func TestExtremeDesigns(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 9))
	between := func(low, high float64) float64 { return low * math.Pow(high/low, rng.Float64()) }
	channels := []model.Channel{
		{Rho: 1, NakagamiM: 0.5}, {Process: model.Markov, NakagamiM: 50, Antennas: 64}, {Rho: 0.5, RicianK: 1000, Antennas: 64},
		{Process: model.Jakes, Doppler: 1e-30}, {Process: model.Jakes, Doppler: 1e-3, RicianK: 1}, {Process: model.Markov, Rho: 1, RicianK: 3},
	}
	for range 600 {
		k := trial{model.TypeI + model.Scheme(rng.IntN(3)), channels[rng.IntN(len(channels))], model.Design{Rate: between(1e-9, 200)}}
		for range 3 {
			k.design.Powers = append(k.design.Powers, k.design.Rate*between([]float64{1e-280, 1e-3}[rng.IntN(2)], 1e20))
			if k.scheme == model.IR {
				k.design.Lengths = append(k.design.Lengths, between(1e-6, 1e3))
			}
		}
		if rng.IntN(2) == 0 {
			k.design.Blocklength, k.design.LogTerm = between(1, 1e9), rng.IntN(2) == 0
		}
		out := k.under(t, montecarlo.Model{Samples: 50})
		for l, p := range out.Rounds {
			if !(0 <= out.Low[l] && out.Low[l] <= p && p <= out.High[l] && out.High[l] <= 1) {
				t.Errorf("%v, round %d: %g in [%g, %g]", k, l+1, p, out.Low[l], out.High[l])
			}
		}
	}
}

func TestFilterIsSeededAndStops(t *testing.T) {
	k := trial{model.IR, model.Channel{Process: model.Jakes, Doppler: 0.1}, model.Design{Rate: 2, Powers: equal(3, 10)}}
	run := func(seed uint64) model.Outage { return k.under(t, montecarlo.Model{Samples: 2000, Seed: seed}) }
	if first := run(7); !reflect.DeepEqual(first, run(7)) || first.Rounds[2] == run(8).Rounds[2] {
		t.Error("the seed does not decide the result")
	}
	if _, err := (montecarlo.Model{Samples: math.MaxInt}).Outage(&expiring{t.Context(), 5}, k.scheme, k.channel, k.design); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling, got %v", err)
	}
}

// BenchmarkChannels is BenchmarkOutage for the particle filter.
func BenchmarkChannels(b *testing.B) {
	for _, c := range []model.Channel{{Process: model.Markov, Rho: 0.9, NakagamiM: 2}, {Process: model.Jakes, Doppler: 0.1}} {
		for _, rounds := range []int{4, 16} {
			for s := model.TypeI; s <= model.IR; s++ {
				b.Run(fmt.Sprintf("%s/L=%d/%v", c.Process, rounds, s), func(b *testing.B) {
					var out model.Outage
					for b.Loop() {
						out = trial{s, c, model.Design{Rate: 2, Powers: equal(rounds, 500)}}.under(b, montecarlo.Model{Seed: 1})
					}
					b.ReportMetric(math.Log10(out.Rounds[rounds-1]), "log10(outage)")
					b.ReportMetric(100*margin(out, rounds-1)/out.Rounds[rounds-1], "±%")
				})
			}
		}
	}
}
