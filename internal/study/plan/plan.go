// Package plan holds a spec that has been read and checked, and expands its
// experiments into scenarios.
package plan

import (
	"slices"
	"strings"

	"harqlab/internal/study/metric"
	"harqlab/internal/study/param"
	"harqlab/internal/study/scenario"
)

// Plan is a spec with everything that it includes.
type Plan struct {
	// Path is the spec's absolute file name, or "" if it was not read from disk.
	Path string
	// Inputs holds the absolute name of every spec and overlay file read from
	// disk, and of every folder that a wildcard listed, sorted and each once.
	Inputs []string

	Title, About string
	// Findings open the report, in the order in which the files were read.
	Findings []Finding
	// Notes close the report: assumptions, and departures from the paper.
	Notes []string
	// Warnings are doubts about the spec that do not stop a run.
	Warnings    []string
	Experiments []*Experiment
}

// Finding is a sentence for the top of the report, in label markup. The report
// fills in its placeholders, and blames a wrong one on the position given here.
type Finding struct {
	Text         string
	File         string
	Line, Column int
}

// LoadError is the error of a spec that was refused.
type LoadError struct {
	Err error
	// Inputs is as in [Plan], as far as the reading got. It includes the files
	// that were missing, since creating one may mend the spec.
	Inputs []string
}

func (e *LoadError) Error() string { return e.Err.Error() }
func (e *LoadError) Unwrap() error { return e.Err }

// Experiment is one figure and its table. Its points are numbered series by
// series, and within a series with the first sweep changing fastest.
type Experiment struct {
	ID, Title, Caption string
	Notes              []string
	// File is where the experiment stands, relative to the spec's folder.
	File string
	// Path is the absolute name of that file, or "" if it was not read from disk.
	Path string
	// Topic groups the figure with others in the report, or is "".
	Topic string
	// Acknowledge holds a piece of each warning that the spec expects: the
	// experiment's own, and those of the files that hold or include it.
	Acknowledge []string
	// Source is the experiment alone as a spec, with defaults and overrides applied.
	Source string
	// Overrides holds each NAME=VALUE that was laid over the spec.
	Overrides []string
	// Skipped is set if the run is for other experiments only.
	Skipped bool

	// InWatts says that every point has a bandwidth, so that powers are in watts.
	InWatts bool

	Fixed param.Settings
	// Sweeps has no entry for a plot against the round, and two for a heat map.
	Sweeps []Sweep
	Series []Series
	// Baseline turns each point into the one it is compared with, or is nil.
	Baseline *param.Settings

	Figure Figure
	Panels []Panel
	// KeyValues are tabulated in the report beside the plotted metrics.
	KeyValues []*metric.Metric
	Claims    []Claim
}

// Sweep is a parameter and its values, in increasing order.
type Sweep struct {
	Param param.ID
	// Round is as in [param.Key].
	Round  int
	Values []float64
	Log    bool
}

// Key returns what is swept.
func (s *Sweep) Key() param.Key { return param.Key{ID: s.Param, Round: s.Round} }

// Metric returns the metric that repeats the swept values.
func (s *Sweep) Metric() *metric.Metric {
	if s.Round > 0 {
		return metric.Must(s.Key().String())
	}
	return metric.OfParameter(s.Param)
}

// Series is one curve, or one panel of a heat map.
type Series struct {
	Settings param.Settings
	Label    string
	Style    Style
}

// Acknowledges reports whether the spec expects a warning, given as the user reads it.
func (e *Experiment) Acknowledges(warning string) bool { return Acknowledged(warning, e.Acknowledge) }

// Acknowledged reports whether a warning contains one of the pieces.
func Acknowledged(warning string, pieces []string) bool {
	return slices.ContainsFunc(pieces, func(piece string) bool { return strings.Contains(warning, piece) })
}

// SeriesLength returns the number of points in each series.
func (e *Experiment) SeriesLength() int {
	n := 1
	for _, s := range e.Sweeps {
		n *= len(s.Values)
	}
	return n
}

// Len returns the number of points.
func (e *Experiment) Len() int { return len(e.Series) * e.SeriesLength() }

// SeriesOf returns the series that point i belongs to.
func (e *Experiment) SeriesOf(i int) *Series { return &e.Series[i/e.SeriesLength()] }

// Settings returns the values that the spec gives for point i.
func (e *Experiment) Settings(i int) param.Settings {
	settings := e.Fixed
	settings.Apply(&e.SeriesOf(i).Settings)
	for _, s := range e.Sweeps {
		k := i % len(s.Values)
		settings.Replace(s.Key(), param.Value{Numbers: s.Values[k : k+1]})
		i /= len(s.Values)
	}
	return settings
}

// Scenario returns point i of an experiment that has been checked.
func (e *Experiment) Scenario(i int) *scenario.Scenario {
	return e.ScenarioIn(new(scenario.Scenario), i)
}

// ScenarioIn is [Experiment.Scenario], but overwrites and returns s.
func (e *Experiment) ScenarioIn(s *scenario.Scenario, i int) *scenario.Scenario {
	settings := e.Settings(i)
	s.SetChecked(&settings)
	return s
}

// BaselineScenario returns the scenario that point i is compared with.
func (e *Experiment) BaselineScenario(i int) *scenario.Scenario {
	s, settings := new(scenario.Scenario), e.Settings(i)
	settings.Apply(e.Baseline)
	s.SetChecked(&settings)
	return s
}

// Describe names point i in label markup, such as "HARQ-IR (exact) at @{L} = 4".
func (e *Experiment) Describe(i int) string { return e.SeriesOf(i).Name() + e.At(i) }

// At returns the swept values of point i in label markup, such as
// " at @{L} = 4", or nothing if there is no sweep.
func (e *Experiment) At(i int) string {
	text, joint, settings := "", " at ", e.Settings(i)
	for _, s := range e.Sweeps {
		text += joint + e.Def(s.Key()).Describe(param.Number(param.Round(settings.Get(s.Key()).Float(), 4)))
		joint = " and "
	}
	return text
}

// Name returns the label as it reads in a sentence: "HARQ-IR, exact" becomes
// "HARQ-IR (exact)".
func (s *Series) Name() string {
	if head, rest, ok := strings.Cut(s.Label, ", "); ok && !strings.ContainsAny(head, "({$") {
		return head + " (" + rest + ")"
	}
	return s.Label
}
