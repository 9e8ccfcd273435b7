package claims

import (
	"math"
	"reflect"
	"strings"
	"testing"
	"testing/fstest"

	"harqlab/experiments"
	"harqlab/internal/study/plan"
	"harqlab/internal/study/scenario"
	"harqlab/model"
	"harqlab/pipeline/internal/table"
)

const (
	gap    = -1 // a point with no value
	broken = -2 // a point that failed
)

// decide checks a claim on made-up outages: three for cc, then three for ir,
// at max_outage 0.1, 0.2 and 0.3.
func decide(t *testing.T, claim string, outages ...float64) []Decision {
	t.Helper()
	spec := `version: 1
experiments:
  - id: a
    set: {rounds: 1, rate: 1}
    sweep: {max_outage: [0.1, 0.2, 0.3]}
    series: {scheme: [cc, ir]}
    plot: {y: outage}
    claims: {id: c, statement: '=a, "b"', ` + claim + `}`
	p, err := experiments.Load("spec.yaml", experiments.Options{FS: fstest.MapFS{"spec.yaml": {Data: []byte(spec)}}})
	if err != nil {
		t.Fatal(err)
	}
	tab := table.New(p.Experiments[0])
	for i, outage := range outages {
		switch outage {
		case gap:
			tab.Results[i].Outcome = scenario.NoValue
		case broken:
			tab.Results[i].Outcome = scenario.Failed
		default:
			tab.Results[i] = scenario.Result{Outcome: scenario.OK, Design: model.Design{Powers: []float64{1}, Rate: 1}, Outage: model.Outage{Rounds: []float64{outage}}}
		}
	}
	return Decide(tab)
}

func TestEachCheckCanHoldAndFail(t *testing.T) {
	const compare = "compare: {scheme: [ir, cc]}"
	for _, c := range []struct {
		claim    string
		outages  []float64
		want     plan.Verdict
		measured float64
		evidence string
	}{
		{"check: rises", []float64{.1, .2, .2, .1, .2, .4}, plan.Holds, 0, "HARQ-CC goes from 0.1 at ε = 0.1 to 0.2 at ε = 0.3, the weakest of 2 curves"},
		{"check: rises", []float64{.1, .2, .3, .1, .5, .4}, plan.Fails, -.2, "HARQ-IR goes from 0.5 at ε = 0.2 to 0.4 at ε = 0.3"},
		{"check: rises", []float64{.1, .2, .3, .1, .1, .1}, plan.Fails, 0, "HARQ-IR goes from 0.1 at ε = 0.1 to 0.1"},
		{"check: rises, tolerance: 25%", []float64{.1, .2, .3, .1, .5, .4}, plan.Holds, -.2, "one step of HARQ-IR goes the other way by 20%; tolerance 25%"},
		{"check: falls", []float64{.4, .2, .1, .4, .3, 0}, plan.Holds, -.25, "HARQ-CC goes from 0.4"},
		{"check: falls", []float64{.4, .2, .1, 3e-20, 1e-20, 2e-20}, plan.Fails, 1, "from 10⁻²⁰ at ε = 0.2 to 2×10⁻²⁰"},
		{"check: falls, absolute_tolerance: 1e-21", []float64{4e-20, 2e-20, 1e-20, 3e-20, 1e-20, 2e-20}, plan.Fails, 1e-20, "HARQ-IR goes from 10⁻²⁰"},
		{"check: bounded, at_most: 0.5", []float64{.1, .2, .3, .1, .2, .30000000000000004}, plan.Holds, .3, "HARQ-CC at ε = 0.3"},
		{"check: flat, tolerance: 0.02", []float64{.1, .1, .1, .2, .202, .2}, plan.Holds, .01, "HARQ-IR varies by 1%"},
		{"check: flat", []float64{.1, .1, .1, .2, .202, .2}, plan.Fails, .01, "varies by 1%"},
		{"check: flat, where: {max_outage: {from: 0.2}}", []float64{.5, .1, .1, .5, .2, .2}, plan.Holds, 0, "varies by 0%"},
		{"check: ordered, " + compare, []float64{.1, .2, .3, .1, .3, .4}, plan.Holds, 0, "is equal to that of HARQ-CC at ε = 0.1"},
		{"check: ordered, " + compare, []float64{.1, .2, .3, .2, .1, .4}, plan.Fails, -.5, "HARQ-IR is 50% below that of HARQ-CC at ε = 0.2"},
		{"check: ordered, compare: {max_outage: [0.3, 0.1]}", []float64{.1, .9, .3, .2, .9, .1}, plan.Fails, -.5, "HARQ-IR at ε = 0.3 is 50% below that of HARQ-IR at ε = 0.1"},
		{"check: close, tolerance: 5%, " + compare, []float64{.1, .2, .3, .104, .2, .3}, plan.Holds, .04, "4% above"},
		{"check: close, tolerance: 5%, " + compare, []float64{.1, .2, .3, .104, .18, .3}, plan.Fails, -.1, "10% below"},
		{"check: close, tolerance: 5%, " + compare, []float64{0, .2, .3, 1e-30, .2, .3}, plan.Fails, math.Inf(1), "infinitely far above"},
		{"check: near, value: 0.2, absolute_tolerance: 0.11", []float64{.1, .2, .2, .2, .2, .25}, plan.Holds, .1, "is 0.1, against 0.2"},
		{"check: near, value: 0.2, tolerance: 0.11", []float64{.1, .2, .2, .2, .2, .25}, plan.Fails, .1, "tolerance 11%"},
		{"check: near, value: 0.2, change: true, tolerance: 1%", []float64{.1, .9, .3, .5, .1, .7}, plan.Holds, .2, "changes by 0.2"},
		{"check: near, value: 0.2, change: true, tolerance: 1%", []float64{.1, .9, .3, .5, .1, .3}, plan.Fails, -.2, "changes by −0.2"},
		{"check: bounded, at_most: max_outage", []float64{.05, .2, .1, .01, .1, .1}, plan.Holds, .2, "upper bound of 0.2"},
		{"check: bounded, at_most: max_outage", []float64{.15, .2, .1, .01, .1, .1}, plan.Fails, .15, "upper bound of 0.1"},
		{"check: bounded, at_least: 0.02, at_most: 1", []float64{.15, .2, .1, .01, .1, .1}, plan.Fails, .01, "lower bound of 0.02"},
		{"check: rises", []float64{.1, gap, .3, .1, .2, gap}, plan.Holds, 1, "leaving out 2 points with no value"},
		{"check: rises", []float64{.1, gap, gap, gap, gap, gap}, plan.Fails, math.NaN(), "too few points"},
		{"check: ordered, " + compare, []float64{gap, gap, gap, .1, .2, .3}, plan.Fails, math.NaN(), "too few points"},
		{"check: rises", []float64{.1, .2, .3, .1, .2, broken}, plan.Fails, math.NaN(), "a point failed"},
	} {
		f := decide(t, c.claim, c.outages...)[0]
		measured := f.Measured == c.measured || math.Abs(f.Measured-c.measured) < 1e-12 || (math.IsNaN(f.Measured) && math.IsNaN(c.measured))
		if f.Verdict != c.want || !measured || !strings.Contains(f.Evidence, c.evidence) {
			t.Errorf("%s on %v: %s, %g, %q; want %s, %g, %q", c.claim, c.outages, f.Verdict, f.Measured, f.Evidence, c.want, c.measured, c.evidence)
		}
	}
}

func TestCSVKeepsDecisionsAndRunsNoFormula(t *testing.T) {
	decisions := decide(t, "check: falls, headline: true, source: \"'s\"", .1, .2, .3, .1, .2, .3)
	for i := range decisions {
		decisions[i].Ranges = nil // they have no column
	}
	text := UnicodeCSV(decisions)
	if !strings.Contains(string(text), `,"'=a, ""b""",`) {
		t.Errorf("the statement is not guarded:\n%s", text)
	}
	if again := FromCSV(text); !reflect.DeepEqual(again, decisions) {
		t.Errorf("read back %+v, want %+v", again, decisions)
	}
}
