package chart

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"harqlab/experiments"
	"harqlab/figures"
	"harqlab/internal/study/plan"
	"harqlab/pipeline/internal/table"
)

// build computes an experiment, given as the inside of a flow mapping, and returns its figure.
func build(t *testing.T, experiment string) (figures.Figure, []string) {
	t.Helper()
	spec := "version: 1\ndefaults: {scheme: cc, rounds: 2, min_goodput: 2, model: asymptotic}\nexperiments: {id: a, " + experiment + "}"
	files := fstest.MapFS{"spec.yaml": {Data: []byte(spec)}, "mine.csv": {Data: []byte("y;x\n0,25;0,5\n")}}
	p, err := experiments.Load("spec.yaml", experiments.Options{FS: files})
	if err != nil {
		t.Fatal(err)
	}
	tab := table.New(p.Experiments[0])
	for i := range tab.Results {
		tab.Results[i] = tab.Scenario(i).Evaluate(t.Context(), nil)
	}
	figure, warnings := describe(tab)
	return figure, append(warnings, figure.Warnings()...)
}

func TestASchemeKeepsItsLookAndSeriesDiffer(t *testing.T) {
	alone, _ := build(t, "sweep: {delay: [0]}, set: {scheme: ir}")
	many, _ := build(t, "sweep: {delay: [0]}, series: {rho: [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7], scheme: [ir, type1, cc]}")
	var styles []figures.Style
	for i, s := range many.Panels[0].Series {
		if slices.Contains(styles, s.Style) {
			t.Errorf("%s looks like an earlier series", s.Label)
		}
		styles = append(styles, s.Style)
		want := alone.Panels[0].Series[0].Style
		if i < 18 && (s.Style.Color == want.Color) != (i%3 == 0) || i < 6 && (s.Style.Marker == want.Marker) != (i%3 == 0) {
			t.Errorf("%s has %+v, where IR alone has %+v", s.Label, s.Style, want)
		}
	}
}

func TestAxesSuitTheData(t *testing.T) {
	for experiment, want := range map[string][2]bool{
		"sweep: {max_outage: [1e-4, 1e-2, 0.1]}, plot: {y: outage}":                                         {true, true},
		"sweep: {max_outage: {from: 0.01, to: 1}}":                                                          {false, false},
		"sweep: {min_goodput: {from: 1, to: 16}}":                                                           {false, true},
		"sweep: {rounds: {from: 1, to: 20}}, set: {max_outage: 1e-4}":                                       {false, false},
		"sweep: {rho: [0.1, 0.5]}, plot: {x_axis: {scale: log}}":                                            {true, false},
		"sweep: {max_outage: [1e-6, 0.1]}, plot: {y: outage, y_axis: {min: 0}, x: power_2}":                 {true, false},
		"sweep: {gains: [0.001, 0.01, 0.1, 1]}":                                                             {true, true},
		"sweep: {rounds: [1, 2, 4, 8, 16, 32]}, plot: {y: rate}":                                            {true, false},
		"sweep: {min_goodput: [0.001, 1, 2, 3]}, plot: {y: outage_knee}":                                    {false, false},
		"sweep: {gains: [0.001, 0.01, 1]}, plot: {y: rate, x_axis: {scale: linear}}":                        {false, false},
		"sweep: {snr_db: [1, 3, 10, 30]}, set: {rate: 2, min_goodput: none, model: exact}, plot: {y: rate}": {false, false},
	} {
		if f, _ := build(t, experiment); [2]bool{f.Panels[0].X.Log, f.Panels[0].Y.Log} != want {
			t.Errorf("%s: log axes are %v and %v, want %v", experiment, f.Panels[0].X.Log, f.Panels[0].Y.Log, want)
		}
	}
}

func TestReferencesOverlaysAndGaps(t *testing.T) {
	f, warnings := build(t, `sweep: {rho: [0, 0.5, 1]}, series: {scheme: [type1, cc, ir]},
  plot: {references: [{y: ceiling}, {x: 0.5, label: 半}, {y: theta}]}, overlay: {file: mine.csv, x: x, y: y}`)
	panel := f.Panels[0]
	var lines []string
	for _, r := range panel.References {
		lines = append(lines, fmt.Sprintf("%s %.3f %v", r.Label, r.Value, r.Vertical))
	}
	if want := []string{"1/(4 ln 2) 0.361 false", "@{κ}_{∞}/(4 ln 2) 0.599 false", "半 0.500 true"}; !slices.Equal(lines, want) {
		t.Errorf("references %q, want %q", lines, want)
	}
	if len(panel.Series) != 5 {
		t.Fatalf("%d series, want three schemes, θ and the overlay", len(panel.Series))
	}
	if theta := panel.Series[3]; theta.Y[0] != 1 || math.Abs(theta.Y[1]-math.Cbrt(0.75)) > 1e-15 || !math.IsNaN(panel.Series[0].Y[2]) {
		t.Errorf("θ = %v, and Type I = %v", theta.Y, panel.Series[0].Y)
	}
	if mine := panel.Series[4]; mine.Label != "mine" || mine.X[0] != 0.5 || mine.Y[0] != 0.25 {
		t.Errorf("overlay: %+v", mine)
	}
	if len(warnings) != 1 || !strings.Contains(warnings[0], "U+534A") {
		t.Errorf("warnings: %q", warnings)
	}
}

func TestHeatMapIsIndexedByRowThenColumn(t *testing.T) {
	f, _ := build(t, "sweep: {gains: [1, 2, 4], max_outage: [1e-3, 1e-2]}, plot: {z: [gains, outage]}")
	if gains, outage := f.Panels[0].Heat.Z, f.Panels[1].Heat.Z; fmt.Sprint(gains, outage) != "[[1 2 4] [1 2 4]] [[0.001 0.001 0.001] [0.01 0.01 0.01]]" {
		t.Errorf("gains %v, outage %v", gains, outage)
	}
}

func TestSimulatedRoundsHaveErrorBars(t *testing.T) {
	f, _ := build(t, "set: {powers: [10, 20], rate: 3, model: monte-carlo, samples: 2000}, plot: {x: round, y: round_outage}")
	if s := f.Panels[0].Series[0]; !slices.Equal(s.X, []float64{1, 2}) || len(s.Low) != 2 || !(s.Low[1] < s.Y[1] && s.Y[1] < s.High[1]) {
		t.Errorf("series: %+v", s)
	}
}

func TestASweptAxisKnowsItsDomainAndWhetherItIsDiscrete(t *testing.T) {
	for sweep, want := range map[string]struct {
		low      float64
		discrete bool
	}{"rho: [0, 0.5]": {0, false}, "rounds: [1, 2]": {0.5, true}} {
		f, _ := build(t, "sweep: {"+sweep+"}")
		if p := f.Panels[0]; p.X.Domain.Low != want.low || p.Series[0].Discrete != want.discrete {
			t.Errorf("%s: the domain is %v, and discrete is %t", sweep, p.X.Domain, p.Series[0].Discrete)
		}
	}
}

func TestTheSpecShapesTheFigure(t *testing.T) {
	f, _ := build(t, "sweep: {rho: [0, 0.5], delay: [0, 1]}, figure: {columns: 2}, plot: {contours: true, y_axis: {ticks: 1}}")
	if p := f.Panels[0]; f.Layout.Columns != 2 || p.Heat.Contours == nil || p.Y.Ticks == nil || p.X.Ticks != nil {
		t.Errorf("got %+v", f)
	}
}

func TestFormats(t *testing.T) {
	for want, asked := range map[string][]figures.Format{"[svg png pdf]": nil, "[svg pdf tex]": {"tex", "pdf", "tex"}} {
		if got := Formats(&plan.Experiment{Figure: plan.Figure{Formats: asked}}); fmt.Sprint(got) != want {
			t.Errorf("%v: got %v, want %s", asked, got, want)
		}
	}
}
