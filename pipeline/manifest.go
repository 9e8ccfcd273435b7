package pipeline

import (
	"encoding/json"
	"io"
	"os"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"harqlab/internal/study/param"
	"harqlab/internal/study/plan"
)

const generator = "harqlab"

// manifest is manifest.json: what made the outputs, and when.
type manifest struct {
	Generator    string            `json:"generator"`
	Version      string            `json:"version"`
	Commit       string            `json:"commit"`
	Code         string            `json:"code_sha256"`
	Go           string            `json:"go"`
	Platform     string            `json:"platform"`
	Host         string            `json:"host"`
	Dependencies map[string]string `json:"dependencies"`

	Started          time.Time `json:"started"`
	Finished         time.Time `json:"finished"`
	Seconds          float64   `json:"seconds"`
	ComputingSeconds float64   `json:"computing_seconds"`
	Jobs             int       `json:"jobs"`
	Computed         int64     `json:"costly_points_computed"`
	Reused           int64     `json:"costly_points_reused"`

	Experiments []record `json:"experiments"`
	Outputs     []output `json:"outputs"`
}

// record describes an experiment as of the run that last included it.
type record struct {
	ID   string `json:"id"`
	File string `json:"file"`
	// Spec is the experiment as YAML, with the spec's defaults and the overrides.
	Spec        string `json:"spec"`
	Fingerprint string `json:"fingerprint"`
	// Series holds every parameter of each series' first point, built-in defaults too.
	Series  []string  `json:"series"`
	Points  int       `json:"points"`
	Seeds   []uint64  `json:"seeds"`
	Code    string    `json:"code_sha256"`
	Started time.Time `json:"started"`
}

type output struct {
	File   string `json:"file"`
	SHA256 string `json:"sha256"`
}

var isManifest = regexp.MustCompile(`^\{\s*"generator": "` + generator + `"`).MatchString

func (r *run) newManifest() *manifest {
	m := &manifest{
		Generator: generator, Version: r.Build.Version, Commit: r.Build.Commit, Code: r.Build.Code,
		Go: runtime.Version(), Platform: runtime.GOOS + "/" + runtime.GOARCH, Dependencies: map[string]string{},
		Started: r.started.UTC(), ComputingSeconds: r.computing.Seconds(), Jobs: r.Jobs,
		Computed: r.counts.computed.Load(), Reused: r.counts.reused.Load(),
	}
	m.Host, _ = os.Hostname()
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range info.Deps {
			m.Dependencies[module.Path] = module.Version
		}
	}
	return m
}

func (r *run) record(e *plan.Experiment, fingerprint string) record {
	rec := record{
		ID: e.ID, File: e.File, Spec: e.Source, Fingerprint: fingerprint,
		Points: e.Len(), Seeds: []uint64{}, Code: r.Build.Code, Started: r.started.UTC(),
	}
	for i := range e.Len() {
		s := e.Scenario(i)
		if i%e.SeriesLength() == 0 {
			rec.Series = append(rec.Series, s.String())
		}
		if seed := s.Settings[param.Seed]; seed.Given() {
			rec.Seeds = append(rec.Seeds, uint64(seed.Float()))
		}
	}
	slices.Sort(rec.Seeds)
	rec.Seeds = slices.Compact(rec.Seeds)
	return rec
}

// finish stamps the end of the run, and writes the manifest.
func (m *manifest) finish(w io.Writer) error {
	m.Finished = time.Now().UTC()
	m.Seconds = m.Finished.Sub(m.Started).Seconds()
	slices.SortFunc(m.Outputs, func(a, b output) int { return strings.Compare(a.File, b.File) })
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(m)
}
