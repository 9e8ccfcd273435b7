package plan

import (
	"slices"
	"strings"

	"harqlab/internal/study/metric"
	"harqlab/internal/study/param"
	"harqlab/internal/study/scenario"
)

// Check is a kind of test that a claim makes of a metric.
type Check string

// The checks. Each allows the claim's tolerance.
const (
	// Rises holds if no step along the sweep falls, and the end is above the start.
	Rises Check = "rises"
	// Falls is the mirror image of Rises.
	Falls Check = "falls"
	// Flat holds if each curve's highest and lowest values agree.
	Flat Check = "flat"
	// Ordered holds if each compared series is at least the next.
	Ordered Check = "ordered"
	// Close holds if the first compared series agrees with the second.
	Close Check = "close"
	// Near holds if every value agrees with the target.
	Near Check = "near"
	// Bounded holds if every value lies within the bounds.
	Bounded Check = "bounded"
)

// RoundingTolerance is the relative tolerance of a check that has none of its own.
const RoundingTolerance = 1e-9

// Verdict is the outcome of a check.
type Verdict string

// The verdicts.
const (
	Holds Verdict = "holds"
	Fails Verdict = "fails"
)

// Origin says whose statement a claim is. The zero Origin leaves that open.
type Origin string

// The origins.
const (
	// Paper is the paper's own claim, as its authors meant it.
	Paper Origin = "paper"
	// Stricter is a reading of the paper that asks more than its authors claim.
	Stricter Origin = "stricter"
	// Ours is a finding that the paper does not state.
	Ours Origin = "ours"
)

// Claim is a statement with a check that decides it.
type Claim struct {
	ID, Statement string
	// Source says where the statement is made, as the spec words it.
	Source string
	// Origin is the word that Source starts with, as in "paper, Section V-A".
	Origin Origin
	// Headline puts the verdicts among the report's findings.
	Headline bool

	Check  Check
	Metric *metric.Metric
	Where  Filter
	// Compare holds the values that Ordered and Close set side by side.
	Compare                 *Condition
	Target, AtLeast, AtMost *Operand
	// Change makes Near and Bounded test each curve's last value minus its first.
	Change bool
	// Tolerance is a share of the value compared with, unless Absolute is set.
	Tolerance float64
	Absolute  bool

	// Expect holds the verdict expected for each [Case.Key]; that for the
	// empty key stands for all.
	Expect map[string]Verdict
}

// Expected returns the verdict expected in one case, or "" if none is given.
func (c *Claim) Expected(key string) Verdict {
	if v, ok := c.Expect[key]; ok {
		return v
	}
	return c.Expect[""]
}

// AlongSweep reports whether the check follows curves rather than single points.
func (c *Claim) AlongSweep() bool {
	return c.Check == Rises || c.Check == Falls || c.Check == Flat || c.Change
}

// Case is the part of a claim under one model and score, which gets its own verdict.
type Case struct {
	Model, Score string
	// Sets lists point numbers: each curve in the order of the sweep or, for a
	// comparison, each tuple of points that differ in the compared values alone.
	Sets [][]int
}

// Key returns the model, or "model/score" if the two differ.
func (c *Case) Key() string { return CaseKey(c.Model, c.Score) }

// CaseKey is [Case.Key] for a model and a score.
func CaseKey(model, score string) string {
	if model == score {
		return model
	}
	return model + "/" + score
}

// Cases selects the points that a claim is about. A tuple counts under the
// model of its first point.
func (e *Experiment) Cases(c *Claim) []Case {
	sets := e.curves(c.Where)
	if c.Compare != nil {
		sets = e.tuples(slices.Concat(sets...), c.Compare)
	}
	var cases []Case
	for _, set := range sets {
		s := e.Scenario(set[0])
		model, score := s.Settings[param.Model].Word, s.Settings[param.Score].Word
		k := slices.IndexFunc(cases, func(c Case) bool { return c.Model == model && c.Score == score })
		if k < 0 {
			k, cases = len(cases), append(cases, Case{Model: model, Score: score})
		}
		cases[k].Sets = append(cases[k].Sets, set)
	}
	return cases
}

// curves returns the runs along the first sweep of the points that pass a filter.
func (e *Experiment) curves(where Filter) [][]int {
	length := 1
	if len(e.Sweeps) > 0 {
		length = len(e.Sweeps[0].Values)
	}
	var curves [][]int
	for start := 0; start < e.Len(); start += length {
		if curve := e.Select(where, start, start+length); curve != nil {
			curves = append(curves, curve)
		}
	}
	return curves
}

// Select returns the points from start up to but excluding end that pass a filter.
func (e *Experiment) Select(where Filter, start, end int) []int {
	var points []int
	var s scenario.Scenario
	for i := start; i < end; i++ {
		if where == nil || where.Matches(&e.ScenarioIn(&s, i).Settings) {
			points = append(points, i)
		}
	}
	return points
}

// tuples matches up the points that differ in the compared parameter alone, and
// leaves out those without a full set of partners.
func (e *Experiment) tuples(points []int, compare *Condition) [][]int {
	var tuples [][]int
	byRest := map[string]int{}
	for _, i := range points {
		settings := &e.Scenario(i).Settings
		place := slices.IndexFunc(compare.Values, func(v param.Value) bool {
			return Filter{{Param: compare.Param, Round: compare.Round, Values: []param.Value{v}}}.Matches(settings)
		})
		if place < 0 {
			continue
		}
		rest := e.without(i, compare.Key())
		k, ok := byRest[rest]
		if !ok {
			k, tuples = len(tuples), append(tuples, slices.Repeat([]int{-1}, len(compare.Values)))
			byRest[rest] = k
		}
		tuples[k][place] = i
	}
	return slices.DeleteFunc(tuples, func(t []int) bool { return slices.Contains(t, -1) })
}

// without returns text that is the same for points that differ in one parameter alone.
func (e *Experiment) without(i int, compared param.Key) string {
	settings := e.Settings(i)
	settings.FillDefaults()
	if compared.Round == 0 {
		settings[compared.ID] = param.Value{}
	}
	if settings[param.Score].Equal(settings[param.Model]) {
		settings[param.Score] = param.Value{}
	}
	var text strings.Builder
	for id := range param.All() {
		for k := range settings.Keys(id) {
			if k != compared {
				text.WriteString(k.String() + "=" + settings.Get(k).String() + ";")
			}
		}
	}
	return text.String()
}
