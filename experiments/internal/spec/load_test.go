package spec

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/rogpeppe/go-internal/txtar"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"harqlab/internal/study/plan"
)

// loadFiles loads spec.yaml from pairs of a name and a content.
func loadFiles(options Options, files ...string) (*plan.Plan, error) {
	folder := fstest.MapFS{}
	for pair := range slices.Chunk(files, 2) {
		folder[pair[0]] = &fstest.MapFile{Data: []byte(pair[1])}
	}
	options.FS = folder
	return Load(files[0], options)
}

func mustLoad(t *testing.T, options Options, files ...string) *plan.Plan {
	t.Helper()
	p, err := loadFiles(options, files...)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func scenarios(e *plan.Experiment) []string {
	var all []string
	for i := range e.Len() {
		all = append(all, e.Scenario(i).String())
	}
	return all
}

func refusedSpecs(t testing.TB) []txtar.File {
	archive, err := txtar.ParseFile("testdata/refused.txtar")
	if err != nil {
		t.Fatal(err)
	}
	return archive.Files
}

func TestRefusedSpecs(t *testing.T) {
	for pair := range slices.Chunk(refusedSpecs(t), 2) {
		name := pair[0].Name
		t.Run(name, func(t *testing.T) {
			_, err := loadFiles(Options{}, name, string(pair[0].Data))
			if err == nil {
				t.Fatal("the spec was accepted")
			}
			got, want := strings.Split(err.Error(), "\n"), strings.Split(strings.TrimSpace(string(pair[1].Data)), "\n")
			if !slices.EqualFunc(got, want, func(g, w string) bool { return strings.HasPrefix(g, name+":"+w) }) {
				t.Errorf("got:\n%v\nwant:\n%s", err, pair[1].Data)
			}
		})
	}
}

const tidySpec = `version: 1
experiments:
  - id: a
    title: Déjà vu – 5 µs
    set: {rounds: 2, rate: 2, max_outage: 1e-4}
    sweep:
      snr_db: {from: -3, to: 3, points: 3, scale: linear}
    series:
      scheme: [type1, cc, ir]
      model: [monte-carlo]
    plot: {y: outage}
`

func TestSpecsAsPeopleSaveThem(t *testing.T) {
	must := func(text string, err error) string {
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	respell := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(tidySpec) }
	want := mustLoad(t, Options{}, "spec.yaml", tidySpec).Experiments[0]
	for name, text := range map[string]string{
		"BOM":            "\ufeff" + tidySpec,
		"CRLF":           respell("\n", "\r\n"),
		"UTF-16":         must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(tidySpec)),
		"UTF-16, no BOM": must(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(tidySpec)),
		"Windows-1252":   must(charmap.Windows1252.NewEncoder().String(tidySpec)),
		"usual names":    respell("type1, cc, ir", "Type I, HARQ-CC, Incremental Redundancy", "monte-carlo", "Monte Carlo"),
		"case":           respell("rounds", "Rounds", "linear", "LINEAR", "y: outage", "Y: Outage"),
		"numbers":        respell("1e-4", "1.0E-04", "rate: 2", `rate: "2.0"`, "-3", "−3", "version: 1", "version: '1'"),
		"markers":        "---\n" + tidySpec + "...\n---\n",
		"defaults":       respell("version: 1", "version: 1\ndefaults: {rounds: 2, rate: 7}", "{rounds: 2, rate", "{rate"),
		"merge keys":     respell("version: 1", "version: 1\nx-a: &a {rounds: 2}\nx-b: &b {rounds: 5, rate: 7}", "{rounds: 2, rate", "{<<: [*a, *b], rate"),
	} {
		t.Run(name, func(t *testing.T) {
			got := mustLoad(t, Options{}, "spec.yaml", text).Experiments[0]
			if got.Source != want.Source || !slices.Equal(scenarios(got), scenarios(want)) {
				t.Errorf("read as\n%s\nwant\n%s", got.Source, want.Source)
			}
		})
	}
}

func TestSweepValues(t *testing.T) {
	for sweep, want := range map[string][]float64{
		"max_outage: {from: 1e-6, to: 1, points: 7, scale: log}": {1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.1, 1},
		"rho: {from: 0, to: 0.7, step: 0.1}":                     {0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7},
		"rho: [0.99, {from: 0.9, to: 0.3, points: 3}, 0]":        {0, 0.3, 0.6, 0.9, 0.99},
		"rounds: {from: 2, to: 5}":                               {2, 3, 4, 5},
		"rounds: {from: 1, to: 16, points: 5, scale: log}":       {1, 2, 4, 8, 16},
		"snr_db: {from: -0.1, to: 0.2, step: 0.1}":               {-0.1, 0, 0.1, 0.2},
		"delay: [0,2,3]": {0, 2, 3},
	} {
		p := mustLoad(t, Options{}, "spec.yaml", "version: 1\ndefaults: {scheme: cc, rounds: 2, rate: 2}\nexperiments:\n- id: a\n  sweep: {"+sweep+"}")
		if got := p.Experiments[0].Sweeps[0].Values; !slices.Equal(got, want) {
			t.Errorf("%s: %v, want %v", sweep, got, want)
		}
	}
}

func TestSeriesLabels(t *testing.T) {
	for series, want := range map[string]string{
		"{rho: 0.3}": "HARQ-CC",
		"{scheme: [type1, ir], model: [asymptotic, exact]}":             "Type I, closed form|Type I, exact|HARQ-IR, closed form|HARQ-IR, exact",
		"{max_outage: [1e-4, 0.02]}":                                    "@{ε} = 10^{−4}|@{ε} = 0.02",
		"[{model: asymptotic, score: exact}, {allocation: uniform}]":    "optimal power, closed form, scored exactly|uniform power, exact",
		"[{powers: [1, 2]}, {snr_db: 3}, {}]":                           "@{P} = (1, 2)|@{P} = 3 dB|@{P} optimised",
		"[{scheme: [cc, ir], label: mine}, {rho: 0, label: unrelated}]": "HARQ-CC, mine|HARQ-IR, mine|unrelated",
	} {
		p := mustLoad(t, Options{}, "spec.yaml", "version: 1\ndefaults: {scheme: cc, rounds: 2, rate: 2}\nexperiments:\n- id: a\n  sweep: {delay: 0}\n  series: "+series)
		var labels []string
		for _, s := range p.Experiments[0].Series {
			labels = append(labels, s.Label)
		}
		if got := strings.Join(labels, "|"); got != want {
			t.Errorf("%s: %s, want %s", series, got, want)
		}
	}
}

func TestLayersOfParameters(t *testing.T) {
	p := mustLoad(t, Options{Set: []string{"rho=0.9", "snr-db=3,6", "delay=5"}, Only: []string{"b"}},
		"top/spec.yaml", "version: 1\ndefaults: {scheme: cc, rounds: 2, rate: 1, gains: 2}\ninclude: ['more/*.yaml', more/b.yaml]",
		"top/more/b.yaml", "version: 1\ndefaults: {rate: 2}\nexperiments: {id: b, set: {rho: 0.1, powers: 7}, sweep: {delay: 1}}",
		"top/more/a.yaml", "version: 1\nexperiments: {id: a, set: {rounds: 3}, series: [{rounds: 4}], sweep: {delay: 1}}")
	var got []string
	for _, e := range p.Experiments {
		got = append(got, e.File+" "+e.Scenario(0).String())
	}
	want := []string{
		"more/a.yaml scheme=cc rounds=4 rho=0.5 gains=2 delay=1 max_outage=1 rate=1 allocation=optimal model=exact score=exact",
		"more/b.yaml scheme=cc rounds=2 rho=0.9 gains=2 delay=1 max_outage=1 rate=2 snr_db=3,6 model=exact score=exact",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q\nwant %q", got, want)
	}
	if len(p.Warnings) != 1 || !strings.Contains(p.Warnings[0], "b: --set does not change the values of delay") {
		t.Errorf("warnings: %q", p.Warnings)
	}
}

func TestFileSizeLimit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "big.yaml")
	if err := os.WriteFile(path, []byte(tidySpec+strings.Repeat("#\n", maxFileBytes/2)), 0o666); err != nil {
		t.Fatal(err)
	}
	if _, err := Load(path, Options{}); err == nil || !strings.Contains(err.Error(), "limit") {
		t.Errorf("error: %v", err)
	}
}

// checkSourceRuns requires that the spec shown in the report means the same as
// the experiment that it was written from.
func checkSourceRuns(t *testing.T, e *plan.Experiment) {
	again := mustLoad(t, Options{}, "again.yaml", e.Source).Experiments[0]
	if again.Source != e.Source || !slices.Equal(scenarios(again), scenarios(e)) {
		t.Errorf("the source\n%s\nreads back as\n%s", e.Source, again.Source)
	}
}

func TestShippedSourcesRun(t *testing.T) {
	shipped := fstest.MapFS{}
	for _, path := range shippedSpecs(t) {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		shipped[filepath.ToSlash(filepath.Join("experiments/internal/spec", path))] = &fstest.MapFile{Data: text}
	}
	p, err := Load("experiments.yaml", Options{FS: shipped})
	if err != nil {
		t.Fatal(err)
	}
	if len(p.Warnings) > 0 {
		t.Errorf("warnings: %q", p.Warnings)
	}
	for _, e := range p.Experiments {
		checkSourceRuns(t, e)
	}
}

var placedError = regexp.MustCompile(`^(spec\.yaml:\d+:\d+: .|stopped after)`)

func FuzzLoad(f *testing.F) {
	f.Add(tidySpec)
	for pair := range slices.Chunk(refusedSpecs(f), 2) {
		if pair[0].Name != "alias-bomb.yaml" {
			f.Add(string(pair[0].Data))
		}
	}
	for _, path := range shippedSpecs(f) {
		text, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(text))
	}
	f.Fuzz(func(t *testing.T, text string) {
		p, err := loadFiles(Options{}, "spec.yaml", text)
		if err != nil {
			for line := range strings.Lines(err.Error()) {
				if !placedError.MatchString(line) {
					t.Errorf("an error without its place: %q", line)
				}
			}
			return
		}
		for _, e := range p.Experiments {
			if !filepath.IsLocal(e.ID) || e.Len() == 0 || len(e.Panels) == 0 {
				t.Errorf("accepted %q with %d points and %d panels", e.ID, e.Len(), len(e.Panels))
			}
			if e.Len() < 1000 {
				checkSourceRuns(t, e)
			}
		}
	})
}
