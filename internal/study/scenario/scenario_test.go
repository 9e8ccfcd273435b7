package scenario

import (
	"math"
	"slices"
	"strings"
	"testing"

	"harqlab/internal/study/param"
	"harqlab/model"
)

// settingsOf reads NAME=VALUE pairs.
func settingsOf(t *testing.T, pairs string) *param.Settings {
	t.Helper()
	var settings param.Settings
	for pair := range strings.FieldsSeq(pairs) {
		name, text, _ := strings.Cut(pair, "=")
		key, err := param.LookupKey(name)
		if err != nil {
			t.Fatal(err)
		}
		value, err := key.Def().Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		settings.Put(key, value)
	}
	return &settings
}

// resolve makes a scenario of NAME=VALUE pairs.
func resolve(t *testing.T, pairs string) *Scenario {
	t.Helper()
	s, conflicts := Resolve(settingsOf(t, pairs))
	if conflicts != nil {
		t.Fatal(conflicts[0])
	}
	return s
}

// One round has the outage 1 − exp(−(2^R − 1)/P), so its best rate is known:
// where R·2^R·ln 2 = P, or where the outage reaches ε.
func TestBestRateForGivenPowers(t *testing.T) {
	for pairs, want := range map[string]float64{
		"powers=16.635532333438686 min_goodput=0.5":   3,
		"powers=16.635532333438686 min_goodput=1.969": 3, // the goodput peaks at 1.9696
		"powers=100 min_goodput=0.5 max_outage=0.01":  math.Log2(1 - 100*math.Log(0.99)),
	} {
		r := resolve(t, "scheme=cc "+pairs).Evaluate(t.Context(), nil)
		if r.Outcome != OK || math.Abs(r.Design.Rate/want-1) > 1e-6 || r.Outage.Warnings != nil {
			t.Errorf("%s: %+v, want the rate %g", pairs, r, want)
		}
	}
	if r := resolve(t, "scheme=cc powers=16.635532333438686 min_goodput=1.97").Evaluate(t.Context(), nil); r.Outcome != NoValue {
		t.Errorf("an unreachable goodput gave %+v", r)
	}
}

// The spectral efficiencies are those of a separate implementation in SciPy.
func TestScoreReplacesTheOutageAndItsWarnings(t *testing.T) {
	const design = "scheme=ir rounds=5 max_outage=1e-4 min_goodput=10 model=asymptotic"
	for score, want := range map[string]struct {
		spectral float64
		warnings int
	}{"asymptotic": {1.01, 1}, "exact": {3.91, 0}} {
		r := resolve(t, design+" score="+score).Evaluate(t.Context(), nil)
		if got := r.Design.Metrics(r.Outage.Rounds).SpectralEfficiency; math.Abs(got-want.spectral) > 0.005 || len(r.Outage.Warnings) != want.warnings {
			t.Errorf("%s: ξ = %g with warnings %q, want %+v", score, got, r.Outage.Warnings, want)
		}
	}
}

func TestMissedConstraintsAreReported(t *testing.T) {
	for pairs, want := range map[string][]string{
		"powers=10,10 rate=2":                                     nil,
		"powers=10,10 rate=2 max_outage=0.04":                     {warnOutageMissed},
		"powers=10,10 rate=2 min_goodput=1.95":                    {warnGoodputMissed},
		"rounds=2 min_goodput=2 max_outage=0.01 score=asymptotic": {warnOutageMissed, warnGoodputMissed},
		"powers=10,10 rate=2 max_power=10 max_average_power=12.6 max_long_term_power=10 max_length=2": nil,
		"powers=10,11 rate=2 max_power=10.9":                             {"the design breaks max_power"},
		"powers=10,10 rate=2 max_average_power=12.5":                     {"the design breaks max_average_power"},
		"powers=10,10 rate=2 max_long_term_power=9.9":                    {"the design breaks max_long_term_power"},
		"powers=10,10 rate=2 max_length=1.9":                             {"the design breaks max_length"},
		"powers=1,1 rate=0.08 blocklength=100":                           nil,
		"powers=1,1 rate=0.07 blocklength=100":                           {warnFewBits},
		"powers=1,1 rate=2 blocklength=99":                               {warnFewUses},
		"rounds=64 min_goodput=2 max_outage=1e-4 model=asymptotic rho=0": nil,
	} {
		if r := resolve(t, "scheme=cc "+pairs).Evaluate(t.Context(), nil); r.Outcome != OK || !slices.Equal(r.Outage.Warnings, want) {
			t.Errorf("%s: %s with warnings %q, want %q", pairs, r.Status(), r.Outage.Warnings, want)
		}
	}
}

func TestTheLinkFixesTheRate(t *testing.T) {
	for pairs, want := range map[string][2]float64{ // the rates for design and for score
		"model=lte": {2, 2},
		"model=lte-direct powers=3 modulation=qpsk": {1, 1},
		"model=exact score=lte min_goodput=1":       {2, 2},
		"model=asymptotic score=lte min_goodput=2":  {0, 2},
	} {
		s := resolve(t, "scheme=ir rounds=2 "+pairs)
		if got := [2]float64{s.Problem().Rate, s.Settings[param.Rate].Float()}; got != want {
			t.Errorf("%s: rates %v, want %v", pairs, got, want)
		}
	}
}

// The cache keys on the text of a scenario, so it must hold each parameter that
// matters, and no other.
func TestStringHoldsWhatMatters(t *testing.T) {
	const plain = "scheme=ir rounds=2 rate=2"
	if a, b := resolve(t, plain), resolve(t, plain+" seed=7 samples=9 tbs=40 rho=0.5 min_goodput=none"); a.String() != b.String() {
		t.Errorf("%s differs from %s", a, b)
	}
	const full = "scheme=ir rounds=2 rho=0.25 gains=1,2 delay=1 max_outage=0.1 min_goodput=0.5 rate=1 allocation=uniform model=lte " +
		"score=lte-direct tbs=1000 modulation=qpsk coded_bits=2000 rv=0,1 iterations=4 samples=9 seed=7"
	if got := resolve(t, full).String(); got != full {
		t.Errorf("got  %s\nwant %s", got, full)
	}
}

func TestScoreChannelKeepsTheDesign(t *testing.T) {
	const problem = "scheme=cc rounds=3 rho=0.8 min_goodput=2 max_outage=1e-3 "
	home, away := resolve(t, problem).Evaluate(t.Context(), nil), resolve(t, problem+"score_channel=markov").Evaluate(t.Context(), nil)
	want, err := model.Exact{}.Outage(t.Context(), model.CC, model.Channel{Process: model.Markov, Rho: 0.8}, home.Design)
	if err != nil || !slices.Equal(away.Outage.Rounds, want.Rounds) || !slices.Contains(away.Outage.Warnings, warnOutageMissed) {
		t.Errorf("got %+v, want the outage %v (%v)", away, want.Rounds, err)
	}
}
