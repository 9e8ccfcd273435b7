// Package table holds the results of an experiment, and writes them as CSV.
package table

import (
	"fmt"
	"slices"

	"harqlab/internal/study/metric"
	"harqlab/internal/study/plan"
	"harqlab/internal/study/scenario"
	"harqlab/internal/text/plain"
)

// Table is an experiment with a result for each point.
type Table struct {
	*plan.Experiment
	Results []scenario.Result
	// Baselines is nil unless the experiment has a baseline.
	Baselines []scenario.Result
}

// New returns a table whose results are yet to be filled in.
func New(e *plan.Experiment) *Table {
	t := &Table{Experiment: e, Results: make([]scenario.Result, e.Len())}
	if e.Baseline != nil {
		t.Baselines = make([]scenario.Result, e.Len())
	}
	return t
}

// Point returns point i.
func (t *Table) Point(i int) metric.Point { return t.pointIn(new(scenario.Scenario), i) }

// Columns returns each metric at the given points, or in each of their rounds.
func (t *Table) Columns(points []int, metrics ...*metric.Metric) [][]float64 {
	columns := make([][]float64, len(metrics))
	var s scenario.Scenario
	for _, i := range points {
		p := t.pointIn(&s, i)
		for k, m := range metrics {
			if m.Kind == metric.PerRound {
				columns[k] = append(columns[k], m.Rounds(p)...)
			} else {
				columns[k] = append(columns[k], m.Value(p))
			}
		}
	}
	return columns
}

func (t *Table) pointIn(s *scenario.Scenario, i int) metric.Point {
	var baseline *scenario.Result
	if t.Baselines != nil {
		baseline = &t.Baselines[i]
	}
	return metric.NewPoint(t.ScenarioIn(s, i), &t.Results[i], baseline)
}

// Failed reports whether the computation of point i or its baseline went wrong.
func (t *Table) Failed(i int) bool {
	return t.Results[i].Outcome == scenario.Failed || (t.Baselines != nil && t.Baselines[i].Outcome == scenario.Failed)
}

// remarks returns why point i has no value, or else its warnings, followed by
// the same for its baseline.
func (t *Table) remarks(i int) []string {
	of := func(r *scenario.Result) []string {
		if r.Outcome != scenario.OK {
			return []string{r.Status()}
		}
		return r.Outage.Warnings
	}
	remarks := slices.Clip(of(&t.Results[i]))
	if t.Baselines != nil {
		for _, remark := range of(&t.Baselines[i]) {
			remarks = append(remarks, "baseline: "+remark)
		}
	}
	return remarks
}

// Warnings returns each distinct remark once, with the points that it is about.
func (t *Table) Warnings() []string {
	const most = 30
	type tally struct {
		text         string
		first, count int
	}
	var tallies []tally
	others := 0
	for i := range t.Results {
		for _, text := range t.remarks(i) {
			if k := slices.IndexFunc(tallies, func(x tally) bool { return x.text == text }); k >= 0 {
				tallies[k].count++
			} else if len(tallies) < most {
				tallies = append(tallies, tally{text, i, 1})
			} else {
				others++
			}
		}
	}
	var warnings []string
	for _, x := range tallies {
		where := plain.Text(t.Describe(x.first))
		if x.count > 1 {
			where = fmt.Sprintf("%d of %d points, first %s", x.count, t.Len(), where)
		}
		warnings = append(warnings, fmt.Sprintf("%s [%s]", x.text, where))
	}
	if others > 0 {
		warnings = append(warnings, plain.Count(others, "more warning")+" in the CSV file")
	}
	return warnings
}
