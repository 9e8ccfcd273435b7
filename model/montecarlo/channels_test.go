package montecarlo_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"harqlab/model"
	"harqlab/model/montecarlo"
)

var (
	links      = flag.Int("links", 24, "random links of TestPrecisionOnEveryChannel")
	mostRounds = flag.Int("rounds", 4, "most rounds of such a link")
)

// trial is the input of one estimate on any channel.
type trial struct {
	scheme  model.Scheme
	channel model.Channel
	design  model.Design
}

func (k trial) String() string {
	return fmt.Sprintf("%v on %+.4v with %+.4v", k.scheme, k.channel, k.design)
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
