package montecarlo_test

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mathext"

	"harqlab/model"
	"harqlab/model/montecarlo"
)

var seeds = flag.Int("seeds", 200, "seeds for each regime of TestCoverage")

var schemes = map[string]model.Scheme{"type1": model.TypeI, "cc": model.CC, "ir": model.IR}

// link is the input of one estimate, as the reference file spells it.
type link struct {
	Scheme        string
	Rate, Rho     float64
	Powers, Gains []float64
	Delay         int
}

func (k link) channel() model.Channel {
	return model.Channel{Rho: k.Rho, Gains: k.Gains, Delay: k.Delay}
}

func (k link) outage(ctx context.Context, m montecarlo.Model) (model.Outage, error) {
	return m.Outage(ctx, schemes[k.Scheme], k.channel(), model.Design{Powers: k.Powers, Rate: k.Rate})
}

func (k link) simulate(t testing.TB, m montecarlo.Model) model.Outage {
	t.Helper()
	out, err := k.outage(t.Context(), m)
	if err != nil {
		t.Fatalf("%+v: %v", k, err)
	}
	for l, p := range out.Rounds {
		if !(0 <= out.Low[l] && out.Low[l] <= p && p <= out.High[l] && out.High[l] <= 1) {
			t.Fatalf("%+v, round %d: %g in [%g, %g]", k, l+1, p, out.Low[l], out.High[l])
		}
	}
	return out
}

func equal(rounds int, power float64) []float64 { return slices.Repeat([]float64{power}, rounds) }

// margin returns the half-width of a round's interval.
func margin(out model.Outage, l int) float64 {
	return max(out.High[l]-out.Rounds[l], out.Rounds[l]-out.Low[l])
}

// wantNear allows 2.3 half-widths, which is 4.5 standard errors.
func wantNear(t *testing.T, k link, out model.Outage, l int, want float64) {
	t.Helper()
	if !(math.Abs(out.Rounds[l]-want) <= 2.3*margin(out, l)) {
		t.Errorf("%+v, round %d: %g in [%g, %g], want %g", k, l+1, out.Rounds[l], out.Low[l], out.High[l], want)
	}
}

type reference struct {
	Given link
	Want  struct {
		Outage []float64 `json:"round_outage"`
	}
}

func references(t *testing.T) []reference {
	t.Helper()
	data, err := os.ReadFile("../testdata/exact-outage.json")
	if err != nil {
		t.Fatal(err)
	}
	var cases []reference
	if err := json.Unmarshal(data, &cases); err != nil || len(cases) == 0 {
		t.Fatalf("%d cases: %v", len(cases), err)
	}
	return cases
}

func TestMatchesReference(t *testing.T) {
	var rounds, covered int
	var widest float64
	for i, c := range references(t) {
		out := c.Given.simulate(t, montecarlo.Model{Samples: 20_000, Seed: uint64(i)})
		for l, want := range c.Want.Outage {
			wantNear(t, c.Given, out, l, want)
			widest = max(widest, margin(out, l)/want)
			rounds++
			if out.Low[l] <= want && want <= out.High[l] {
				covered++
			}
		}
		if out.Warnings != nil {
			t.Errorf("%+v: %q", c.Given, out.Warnings)
		}
	}
	t.Logf("%d of %d intervals hold the reference; the widest is ±%.1f%%", covered, rounds, 100*widest)
	if widest > 0.05 || float64(covered) < 0.92*float64(rounds) {
		t.Fail()
	}
}

// Each regime is a reference case, found by its rounds, ρ and rate.
func TestCoverage(t *testing.T) {
	regimes := []struct {
		rounds    int
		rho, rate float64
	}{{2, 0.5, 2}, {3, 0.999, 2}, {3, 1, 2}, {3, 0.7, 2}, {5, 0.5, 1}, {5, 0.5, 10}, {10, 0.5, 0.01}}
	cases := references(t)
	for _, name := range []string{"type1", "cc", "ir"} {
		for _, r := range regimes {
			i := slices.IndexFunc(cases, func(c reference) bool {
				return c.Given.Scheme == name && len(c.Given.Powers) == r.rounds && c.Given.Rho == r.rho && c.Given.Rate == r.rate
			})
			if i < 0 {
				t.Fatalf("no reference for %s at %+v", name, r)
			}
			last, covered := r.rounds-1, 0
			want := cases[i].Want.Outage[last]
			for seed := range *seeds {
				out := cases[i].Given.simulate(t, montecarlo.Model{Samples: 2000, Seed: uint64(1000**seeds*i + seed)})
				if out.Low[last] <= want && want <= out.High[last] {
					covered++
				}
			}
			share := float64(covered) / float64(*seeds)
			slack := 3.5 * math.Sqrt(0.95*0.05/float64(*seeds))
			t.Logf("%s %+v, outage %.2g: %.1f%%", name, r, want, 100*share)
			// Type I is often so precise that the allowance for unseen outcomes
			// sets its interval, which then covers more.
			if share < 0.95-slack || (name != "type1" && share > 0.95+slack) {
				t.Errorf("%s %+v: coverage %g", name, r, share)
			}
		}
	}
}

// count draws channels as the paper defines them, and counts the failures.
func (k link) count(rng *rand.Rand, trials int) []float64 {
	normal := func() complex128 { return complex(rng.NormFloat64(), rng.NormFloat64()) / math.Sqrt2 }
	c := k.channel()
	shares := make([]float64, len(k.Powers))
	for range trials {
		w := normal()
		var best, sum, bits float64
		for i, power := range k.Powers {
			a := c.Correlation(i)
			h := cmplx.Abs(complex(math.Sqrt(1-a*a), 0)*normal() + complex(a, 0)*w)
			snr := power * c.Gain(i) * h * h
			best, sum, bits = max(best, snr), sum+snr, bits+math.Log2(1+snr)
			information := [...]float64{model.TypeI: math.Log2(1 + best), model.CC: math.Log2(1 + sum), model.IR: bits}
			if information[schemes[k.Scheme]] > k.Rate {
				break
			}
			shares[i] += 1 / float64(trials)
		}
	}
	return shares
}

func TestMatchesPlainCounting(t *testing.T) {
	const trials = 200_000
	rng := rand.New(rand.NewPCG(1, 2))
	for _, name := range []string{"type1", "cc", "ir"} {
		for _, k := range []link{
			{Rate: 2, Rho: 0.9, Powers: []float64{0, 3, 0, 0.01, 8}, Gains: []float64{1, 0.5, 1, 2, 1.5}, Delay: 1},
			{Rate: 8, Rho: 0.99, Powers: []float64{30, 300, 1000}},
			{Rate: 1, Rho: 0.9999, Powers: equal(24, 0.7)},
		} {
			k.Scheme = name
			out := k.simulate(t, montecarlo.Model{Seed: 3})
			for l, want := range k.count(rng, trials) {
				noise := math.Hypot(math.Sqrt(want*math.Abs(1-want)/trials+1e-12), margin(out, l)/1.96)
				if math.Abs(out.Rounds[l]-want) > 4.5*noise {
					t.Errorf("%+v, round %d: %g, but counting gives %g", k, l+1, out.Rounds[l], want)
				}
			}
		}
	}
}

// Independent rounds and a single fade have elementary outages, and at a high
// SNR the paper's approximation is exact.
func TestSixtyFourRounds(t *testing.T) {
	const rounds = 64
	asymptotic := func(k link) []float64 {
		out, err := model.Asymptotic{}.Outage(t.Context(), schemes[k.Scheme], k.channel(), model.Design{Powers: k.Powers, Rate: k.Rate})
		if err != nil {
			t.Fatal(err)
		}
		return out.Rounds
	}
	highSNR := link{Scheme: "ir", Rate: 16, Rho: 0.5, Powers: append(equal(4, 1e9), equal(rounds-4, 1e4)...)}
	for _, c := range []struct {
		link
		want func(l float64) float64
	}{
		{link{Scheme: "type1", Rate: 1, Powers: equal(rounds, 1000)}, func(l float64) float64 { return math.Pow(-math.Expm1(-1e-3), l) }},
		{link{Scheme: "cc", Rate: 1, Powers: equal(rounds, 0.1)}, func(l float64) float64 { return mathext.GammaIncReg(l, 10) }},
		{link{Scheme: "ir", Rate: 16, Rho: 1, Powers: equal(rounds, 1e5)}, func(l float64) float64 { return -math.Expm1(-(math.Exp2(16/l) - 1) / 1e5) }},
		{highSNR, func(l float64) float64 { return asymptotic(highSNR)[int(l)-1] }},
	} {
		out := c.simulate(t, montecarlo.Model{Seed: 1})
		for l := range rounds {
			want := c.want(float64(l + 1))
			wantNear(t, c.link, out, l, want)
			if margin(out, l) > 0.05*want {
				t.Errorf("%s, round %d: ±%.1f%%", c.Scheme, l+1, 100*margin(out, l)/want)
			}
		}
	}
}

// Whatever the link, the default samples give ±5%. To save time, CC and IR get
// a quarter of their least default, and so must give ±10%.
func TestPrecisionOverTheDomain(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	between := func(low, high float64) float64 { return low * math.Pow(high/low, rng.Float64()) }
	for i := range 150 {
		k := link{
			Scheme: []string{"type1", "cc", "ir"}[i%3], Rate: between(1e-3, 30), Delay: rng.IntN(3),
			Rho: []float64{0, rng.Float64(), 1 - between(1e-15, 0.1), 1}[rng.IntN(4)],
		}
		level, spread := between(0.01, 1e14)*k.Rate, between(1.01, 1e6)
		for range 1 + rng.IntN(12) {
			k.Powers = append(k.Powers, level*between(1/spread, spread)*float64(min(1, rng.IntN(8))))
		}
		samples, widest := 5000, 0.1
		if k.Scheme == "type1" {
			samples, widest = 0, 0.05
		}
		out := k.simulate(t, montecarlo.Model{Samples: samples, Seed: uint64(i)})
		for l, p := range out.Rounds {
			nearOne := out.Rounds[len(out.Rounds)-1] > 0.9 && len(out.Warnings) == 1 && strings.Contains(out.Warnings[0], "near 1")
			if margin(out, l) > widest*p || (out.Warnings != nil && !nearOne) {
				t.Errorf("%+v, round %d: ±%.1f%%, %q", k, l+1, 100*margin(out, l)/p, out.Warnings)
			}
		}
	}
}

func TestIntervalsAtTheEdges(t *testing.T) {
	for name := range schemes {
		silent := link{Scheme: name, Rate: 1, Powers: []float64{0, 0}}.simulate(t, montecarlo.Model{})
		if silent.Low[1] != 1 || silent.Warnings != nil {
			t.Errorf("%s, silent: %+v", name, silent)
		}
		// No sample decodes, yet the outage is 1 − 2e-9.
		weak := link{Scheme: name, Rate: 1, Powers: []float64{0.05}}.simulate(t, montecarlo.Model{Samples: 5000})
		if want := -math.Expm1(-20); weak.Low[0] > want || weak.High[0] < want || weak.Low[0] < 0.97 {
			t.Errorf("%s, weak: %+v", name, weak)
		}
		for _, k := range []link{
			{Scheme: name, Rate: 1e-200, Powers: []float64{1e-190}},
			{Scheme: name, Rate: 1e-11, Powers: []float64{1e88}},
			{Scheme: name, Rate: 200, Powers: []float64{1e150}},
			{Scheme: name, Rate: 1, Powers: []float64{1e-300}, Gains: []float64{1e305}, Delay: math.MaxInt},
		} {
			want := -math.Expm1(-math.Expm1(k.Rate*math.Ln2) / (k.Powers[0] * k.channel().Gain(0)))
			out := k.simulate(t, montecarlo.Model{Samples: 50_000})
			wantNear(t, k, out, 0, want)
			if margin(out, 0) > 0.25*want {
				t.Errorf("%+v: %+v says little", k, out)
			}
		}
	}
}

func TestWarnings(t *testing.T) {
	for _, c := range []struct {
		link
		samples int
		want    string
	}{
		{link{Scheme: "cc", Rate: 1, Powers: []float64{10}}, 1, "unreliable"},
		{link{Scheme: "type1", Rate: 1, Powers: []float64{10}}, 500, "unreliable"},
		{link{Scheme: "ir", Rate: 1, Powers: equal(4, 100)}, 500, "wider than"},
		{link{Scheme: "cc", Rate: 1, Powers: equal(4, 1e90)}, 5000, "below 1e-300"},
	} {
		out := c.simulate(t, montecarlo.Model{Samples: c.samples})
		last := len(c.Powers) - 1
		if !strings.Contains(strings.Join(out.Warnings, "\n"), c.want) || out.Low[last] == out.High[last] {
			t.Errorf("%+v: %+v, want a warning with %q", c, out, c.want)
		}
	}
}

func TestSeedDecidesTheResult(t *testing.T) {
	for name := range schemes {
		k := link{Scheme: name, Rate: 2, Rho: 0.5, Powers: equal(3, 10)}
		run := func(seed uint64) model.Outage { return k.simulate(t, montecarlo.Model{Samples: 2000, Seed: seed}) }
		if first := run(7); !reflect.DeepEqual(first, run(7)) || first.Rounds[2] == run(8).Rounds[2] {
			t.Errorf("%s: the seed does not decide the result", name)
		}
	}
}

// expiring is a context that ends after its Err has been asked a number of times.
type expiring struct {
	context.Context
	checks int
}

func (e *expiring) Err() error {
	if e.checks--; e.checks < 0 {
		return context.Canceled
	}
	return nil
}

func TestStopsWhenCancelled(t *testing.T) {
	for name := range schemes {
		for _, checks := range []int{0, 3, 500} {
			k := link{Scheme: name, Rate: 2, Powers: equal(3, 10)}
			_, err := k.outage(&expiring{t.Context(), checks}, montecarlo.Model{Samples: math.MaxInt})
			if !errors.Is(err, context.Canceled) {
				t.Errorf("%s after %d checks: %v", name, checks, err)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		link
		samples int
		want    string
	}{
		{link{Scheme: "cc", Rate: 1, Powers: equal(1, 1)}, -1, "negative"},
		{link{Scheme: "cc", Rate: 1, Rho: 2, Powers: equal(1, 1)}, 0, "rho 2"},
		{link{Scheme: "ir", Rate: 201, Powers: equal(1, 1)}, 0, "a rate of 200"},
		{link{Scheme: "ir", Rate: 1, Powers: equal(257, 1)}, 0, "256 rounds"},
		{link{Scheme: "ir", Rate: 1, Powers: equal(1, 1e300), Gains: equal(1, 1e300)}, 0, "mean SNR"},
	} {
		if _, err := c.outage(t.Context(), montecarlo.Model{Samples: c.samples}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("error %v, want one with %q", err, c.want)
		}
	}
}

// BenchmarkOutage reports the last round's outage and the half-width of its
// interval beside the time, at the default number of samples.
func BenchmarkOutage(b *testing.B) {
	for _, name := range []string{"type1", "cc", "ir"} {
		for _, rounds := range []int{4, 16, 64} {
			b.Run(fmt.Sprintf("%s/L=%d", name, rounds), func(b *testing.B) {
				k := link{Scheme: name, Rate: 2, Rho: 0.5, Powers: equal(rounds, 500)}
				var out model.Outage
				b.ReportAllocs()
				for b.Loop() {
					out = k.simulate(b, montecarlo.Model{Seed: 1})
				}
				b.ReportMetric(math.Log10(out.Rounds[rounds-1]), "log10(outage)")
				b.ReportMetric(100*margin(out, rounds-1)/out.Rounds[rounds-1], "±%")
			})
		}
	}
}

// Stored results name their seed, so the paper's model must keep its random numbers.
func TestPapersModelKeepsItsNumbers(t *testing.T) {
	for name, want := range map[string][2]float64{
		"type1": {0.0019943241632048815, 0.0020361470023047773},
		"cc":    {0.00038569714486669417, 0.0004021105078935115},
		"ir":    {0.000119177145078513, 0.00012527453104389238},
	} {
		out := link{Scheme: name, Rate: 2, Rho: 0.7, Powers: []float64{10, 0, 30, 50}}.simulate(t, montecarlo.Model{Samples: 3000, Seed: 5})
		if math.Abs(out.Rounds[3]/want[0]-1) > 1e-9 || math.Abs(out.High[3]/want[1]-1) > 1e-9 {
			t.Errorf("%s: got %+v, want %v", name, out, want)
		}
	}
}
