// Package metric declares each quantity that can be read off a computed point:
// the results, the paper's formulas and the numeric parameters.
package metric

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"harqlab/internal/study/param"
	"harqlab/internal/study/scenario"
	"harqlab/internal/text/suggest"
	"harqlab/model"
)

// Point is a scenario with its result.
type Point struct {
	Scenario *scenario.Scenario
	Result   *scenario.Result
	// Baseline is the result to compare with, or nil.
	Baseline *scenario.Result

	// shared holds the result's metrics if known is set, since many columns need them.
	shared model.Metrics
	known  bool
}

// NewPoint returns a point. The baseline may be nil.
func NewPoint(s *scenario.Scenario, result, baseline *scenario.Result) Point {
	return Point{Scenario: s, Result: result, Baseline: baseline, shared: result.Metrics(), known: true}
}

func (p *Point) metrics() model.Metrics {
	if p.known {
		return p.shared
	}
	return p.Result.Metrics()
}

// Kind says where a metric's value comes from.
type Kind int

const (
	// Standard metrics follow from the result, and stand in every table.
	Standard Kind = iota
	// Optional metrics follow from the result too, and stand where they are used.
	Optional
	// PerRound metrics have one value for each round.
	PerRound
	// Comparison metrics need a baseline.
	Comparison
	// Formula metrics are the paper's constants, limits and bounds.
	Formula
	// Parameter metrics repeat an input.
	Parameter
)

// Metric is a quantity with a way to compute it.
type Metric struct {
	param.Quantity
	Kind Kind
	// Stem names the single rounds of a PerRound metric: Stem_1, Stem_2, ...
	Stem string
	// Low and High name the ends of the metric's confidence interval, if any.
	Low, High string

	value func(p Point, round int) float64
	// with lists the parameters whose use makes the metric matter.
	with []param.ID
	// lines holds the legend's text for each scheme's reference line, or nil.
	lines map[model.Scheme]string
}

// Matters reports whether a scenario uses a parameter that calls for the metric.
func (m *Metric) Matters(s *scenario.Scenario) bool { return s.Uses(m.with...) }

// InWatts returns the metric as it is labelled when powers are in watts.
func (m *Metric) InWatts() *Metric {
	converted := *m
	converted.Quantity = m.Quantity.InWatts()
	return &converted
}

// Value returns the metric at a point, or NaN where it has none.
func (m *Metric) Value(p Point) float64 { return m.InRound(p, 0) }

// InRound returns a PerRound metric for one round, counted from 0, or NaN.
func (m *Metric) InRound(p Point, round int) float64 {
	if x := m.value(p, round); !math.IsInf(x, 0) {
		return x
	}
	return math.NaN()
}

// Rounds returns a PerRound metric for every round.
func (m *Metric) Rounds(p Point) []float64 {
	values := make([]float64, p.Scenario.Problem().Rounds)
	for round := range values {
		values[round] = m.InRound(p, round)
	}
	return values
}

// LineLabel returns the legend's text for the metric as a reference line.
func (m *Metric) LineLabel(s *scenario.Scenario) string {
	if m.lines != nil {
		return m.lines[s.Problem().Scheme]
	}
	return m.Short()
}

// OfRound returns the metric of one round of a PerRound metric, counted from 1.
func (m *Metric) OfRound(round int) *Metric {
	one := &Metric{Quantity: m.Quantity, value: func(p Point, _ int) float64 { return m.value(p, round-1) }}
	one.Name = fmt.Sprintf("%s_%d", m.Stem, round)
	one.Symbol = strings.Replace(m.Symbol, "@{l}", strconv.Itoa(round), 1)
	if m.Low != "" {
		one.Low, one.High = fmt.Sprintf("%s_%d", m.Low, round), fmt.Sprintf("%s_%d", m.High, round)
	}
	return one
}

// All lists the metrics that are not parameters.
var All = slices.Concat(results, optional, formulas, bounds)

// synonyms holds other names in common use for exactly the same quantity.
var synonyms = map[string]string{"throughput": "spectral_efficiency"}

// Names returns the name of every metric and numeric parameter.
func Names() []string {
	var names []string
	for _, m := range All {
		names = append(names, m.Name)
	}
	for id := range param.All() {
		if id.Def().Choices == nil && !slices.Contains(names, id.String()) {
			names = append(names, id.String())
		}
	}
	return names
}

// Lookup finds a metric, one round of a metric, or a numeric parameter by name.
func Lookup(name string) (*Metric, error) {
	name = strings.ToLower(strings.TrimSpace(name))
	name = cmp.Or(synonyms[name], name)
	for _, m := range All {
		if m.Name == name {
			return m, nil
		}
		if suffix, ok := strings.CutPrefix(name, m.Stem+"_"); ok && m.Stem != "" {
			if round, err := strconv.Atoi(suffix); err == nil && round >= 1 && round <= param.MaxRounds {
				return m.OfRound(round), nil
			}
		}
	}
	if id, err := param.Lookup(name); err == nil && id.Def().Choices == nil {
		return OfParameter(id), nil
	}
	return nil, errors.New(suggest.Unknown("metric", name, Names()))
}

// Must returns a metric that the program itself names.
func Must(name string) *Metric {
	m, err := Lookup(name)
	if err != nil {
		panic("metric: " + err.Error())
	}
	return m
}

// OfParameter returns the metric that repeats a numeric parameter.
func OfParameter(id param.ID) *Metric {
	return &Metric{Quantity: id.Def().Quantity, Kind: Parameter, value: func(p Point, _ int) float64 {
		return p.Scenario.Settings[id].Float()
	}}
}

// Distinct drops nil entries and later ones of the same name.
func Distinct(all []*Metric) []*Metric {
	var kept []*Metric
	for _, m := range all {
		if m != nil && !slices.ContainsFunc(kept, func(k *Metric) bool { return k.Name == m.Name }) {
			kept = append(kept, m)
		}
	}
	return kept
}
