package spec

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"harqlab/internal/study/param"
	"harqlab/internal/text/plain"
)

// withKeys returns a spec of one experiment with three rounds of IR.
func withKeys(defaults, keys string) string {
	return "version: 1\ndefaults: {scheme: ir, rounds: 3, rate: 2, " + defaults + "}\nexperiments:\n- {id: a, " + keys + "}"
}

func TestSingleRounds(t *testing.T) {
	const along = "sweep: {rho: 0.1}"
	for _, c := range []struct {
		defaults, keys, override string
		want                     string // each point's label and powers
	}{
		{"", along + ", set: {powers: [10, optimised, 5]}", "", "HARQ-IR: 10 optimised 5"},
		{"", along + ", set: {power_2: 7}", "", "HARQ-IR: optimised 7 optimised"},
		{"powers: 4", along + ", set: {power_db_1: 10}", "", "HARQ-IR: 10 4 4"},
		{"powers: 4", along + ", set: {power_3: optimised}", "power-1=2", "HARQ-IR: 2 4 optimised"},
		{"power_1: 9", along + ", set: {powers: [1, 2, 3]}", "", "HARQ-IR: 1 2 3"},
		{"power_db_1: 30", "sweep: {power_1: [1, 2]}", "", "HARQ-IR: 1 optimised optimised|HARQ-IR: 2 optimised optimised"},
		{"", "set: {snr_db: 10}, sweep: {power_1: 2}", "", "HARQ-IR: 2 10 10"},
		{"", "set: {power_1: 2}, sweep: {snr_db: 10}", "", "HARQ-IR: 2 10 10"},
		{"", along + ", set: {power_1: 3}, series: {power_2: [5, optimised]}", "", "P₂ = 5: 3 5 optimised|P₂ optimised: 3 optimised optimised"},
		{"", along + ", series: [{power_1: [1, 2]}, {}]", "", "P₁ = 1: 1 optimised optimised|P₁ = 2: 2 optimised optimised|P₁ optimised: "},
		{"bandwidth: 1e6", along + ", series: {powers: [1, 2]}", "", "P = 1 W: 1|P = 2 W: 2"},
	} {
		spec := withKeys(c.defaults, c.keys)
		if err := validate(t, []byte(spec)); err != nil {
			t.Errorf("%s: %v", c.keys, err)
		}
		e := mustLoad(t, Options{Set: strings.Fields(c.override)}, "spec.yaml", spec).Experiments[0]
		var points []string
		for i := range e.Len() {
			points = append(points, plain.Text(e.SeriesOf(i).Label)+": "+e.Scenario(i).Settings[param.Powers].String())
		}
		if got := strings.Join(points, "|"); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.keys, got, c.want)
		}
		checkSourceRuns(t, e)
	}
}

func TestAnOverrideThatASeriesHides(t *testing.T) {
	p := mustLoad(t, Options{Set: []string{"power_1=3"}}, "spec.yaml", withKeys("", "sweep: {rho: 0}, series: {snr_db: [1, 2]}"))
	if !strings.Contains(fmt.Sprint(p.Warnings), "--set does not change the values of power_1") {
		t.Errorf("warnings: %q", p.Warnings)
	}
}

func TestClaimsOnSingleRounds(t *testing.T) {
	e := mustLoad(t, Options{}, "spec.yaml", withKeys("", `sweep: {power_1: [1, 2, 3]}, series: {power_2: [5, 6]},
  claims: {id: c, statement: s, check: ordered, compare: {power_2: [6, 5]}, where: {power_1: {from: 2}}}`)).Experiments[0]
	if got := fmt.Sprint(e.Cases(&e.Claims[0])[0].Sets); got != "[[4 1] [5 2]]" {
		t.Errorf("compared points: %s", got)
	}
	if x, at := e.Panels[0].X.Metric.Name, plain.Text(e.At(1)); x != "power_1" || at != " at P₁ = 2" {
		t.Errorf("the axis is %s, and the second point is%s", x, at)
	}
}

func TestRefusedRoundsAndUnits(t *testing.T) {
	for keys, want := range map[string]string{
		"set: {power_db_1: 1}, sweep: {power_1: 2}":                    "power_db_1 under set clashes with power_1 under sweep",
		"set: {power_1: 1}, series: {powers: [1, 2]}, sweep: {rho: 0}": "power_1 under set clashes with powers under series",
		"set: {power_1: 1, power_db_1: 2}, sweep: {rho: 0}":            "power_db_1 sets a round that is already given",
		"sweep: {power_4: 1}":                                          "4:28: power_4 is given, but rounds is 3",
		"set: {gains: [1, optimised, 1]}, sweep: {rho: 0}":             "gains:",
		"series: [{}, {bandwidth: 1e6}], sweep: {rho: 0}":              "some points have a bandwidth",
		"baseline: {bandwidth: 1e6}, sweep: {rho: 0}":                  "some points have a bandwidth",
	} {
		if _, err := loadFiles(Options{}, "spec.yaml", withKeys("", keys)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: %v", keys, err)
		}
	}
}

func TestWattsReachEveryMetric(t *testing.T) {
	e := mustLoad(t, Options{}, "spec.yaml", withKeys("bandwidth: 1e6", `sweep: {power_1: 1}, key_values: power_2,
  plot: {y: average_power, references: {y: power_3}}, claims: {id: c, statement: s, check: bounded, at_most: consumed_power}`)).Experiments[0]
	if len(e.Metrics()) != 5 || !strings.HasSuffix(e.At(0), "= 1 W") {
		t.Errorf("%d metrics, and a point%s", len(e.Metrics()), e.At(0))
	}
	for _, m := range e.Metrics() {
		if m.Unit != "W" {
			t.Errorf("%s is in %q", m.Name, m.Unit)
		}
	}
}

func TestParametersWithoutEffect(t *testing.T) {
	const jakes = "{channel: jakes, doppler: 0.1}"
	for _, c := range []struct {
		defaults, keys, labels string
		want                   []string
	}{
		{"", "sweep: {gains: 1}, series: [{channel: markov, rho: 0.9}, " + jakes + "]", "Gauss–Markov, ρ = 0.9|Jakes, f", nil},
		{"rho: 0.9", "sweep: {gains: 1}, series: [{}, " + jakes + "]", "", []string{"a: spec.yaml:2: rho has no effect on Jakes"}},
		{"", "sweep: {rho: [0, 0.5]}, set: " + jakes, "", []string{"a: spec.yaml:4: rho has no effect in this experiment"}},
		{"", "sweep: {gains: 1}, set: " + jakes + ", series: {rho: [0.1, 0.2]}", "ρ = 0.1|ρ = 0.2",
			[]string{"a: spec.yaml:4: rho has no effect on ρ = 0.1", "a: spec.yaml:4: rho has no effect on ρ = 0.2"}},
		{"log_term: true", "sweep: {gains: 1}, series: {scheme: [cc, ir]}", "", []string{"a: spec.yaml:2: log_term has no effect in this experiment"}},
		{"doppler: 0.1", "sweep: {gains: 1}, acknowledge: doppler has no effect", "", nil},
		{"", "sweep: {samples: [10, 20]}", "", []string{"a: spec.yaml:4: samples has no effect"}},
		{"", "sweep: {samples: [10, 20]}, series: {score: [exact, monte-carlo]}", "", nil},
		{"samples: 1000, tbs: 400", "sweep: {gains: 1}", "", nil},
	} {
		spec := withKeys(c.defaults, c.keys)
		if err := validate(t, []byte(spec)); err != nil {
			t.Errorf("%s: %v", c.keys, err)
		}
		p := mustLoad(t, Options{}, "spec.yaml", spec)
		if !slices.EqualFunc(p.Warnings, c.want, strings.HasPrefix) {
			t.Errorf("%s: warnings %q", c.keys, p.Warnings)
		}
		var labels []string
		for _, s := range p.Experiments[0].Series {
			labels = append(labels, plain.Text(s.Label))
		}
		if got := strings.Join(labels, "|"); !strings.HasPrefix(got, c.labels) {
			t.Errorf("%s: labels %s", c.keys, got)
		}
	}
}
