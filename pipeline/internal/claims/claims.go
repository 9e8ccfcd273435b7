// Package claims decides the claims of an experiment from its table.
package claims

import (
	"math"
	"slices"
	"strings"

	"harqlab/internal/study/plan"
	"harqlab/internal/text/plain"
	"harqlab/pipeline/internal/table"
)

// Decision is the verdict on one claim under one model and score. Its texts are
// free of markup.
type Decision struct {
	ID, Experiment    string
	Statement, Source string
	Headline          bool
	Model, Score      string
	Check             plan.Check
	Metric            string
	Verdict, Expected plan.Verdict
	// Measured is the number that decided the check, or NaN if there was none.
	Measured float64
	Evidence string
	Origin   plan.Origin `json:",omitempty"`
	Ranges   []Range     `json:",omitempty"`
}

// Under names the model, and the score if that is another.
func (f *Decision) Under() string {
	if f.Model == f.Score {
		return f.Model
	}
	return f.Model + " design, " + f.Score + " outage"
}

// Decide checks every claim of an experiment.
func Decide(t *table.Table) []Decision {
	var decisions []Decision
	for i := range t.Claims {
		c := &t.Claims[i]
		for _, k := range t.Cases(c) {
			o, ranges := decideCase(t, c, k.Sets)
			f := Decision{
				ID: c.ID, Experiment: t.ID, Statement: plain.Text(c.Statement), Source: plain.Text(c.Source), Headline: c.Headline,
				Model: k.Model, Score: k.Score, Check: c.Check, Metric: c.Metric.Name,
				Verdict: plan.Fails, Expected: c.Expected(k.Key()), Measured: o.measured, Evidence: plain.Text(o.evidence),
				Origin: c.Origin, Ranges: ranges,
			}
			if o.holds {
				f.Verdict = plan.Holds
			}
			if t.Overrides != nil {
				f.Evidence += "; run with " + strings.Join(t.Overrides, " ")
			}
			decisions = append(decisions, f)
		}
	}
	return decisions
}

// outcome is what a check found, with its evidence in label markup.
type outcome struct {
	holds    bool
	measured float64
	evidence string
}

func undecided(why string) outcome {
	return outcome{measured: math.NaN(), evidence: "not shown: " + why}
}

// decideCase passes over points with no value, and says so. A claim does not
// hold if that leaves nothing to check, or if a computation failed.
func decideCase(t *table.Table, c *plan.Claim, sets [][]int) (outcome, []Range) {
	if slices.ContainsFunc(slices.Concat(sets...), t.Failed) {
		return undecided("a point failed to compute"), nil
	}
	k := checker{Table: t, Claim: c}
	gaps := 0
	for _, set := range sets {
		samples := k.samples(set)
		gaps += len(set) - len(samples)
		switch {
		case len(samples) == 0:
		case c.Compare != nil && len(samples) < len(set):
		case c.AlongSweep() && len(samples) < 2:
		default:
			k.sets = append(k.sets, samples)
		}
	}
	if k.sets == nil {
		return undecided("too few points have a value"), nil
	}
	o := k.run()
	if allowed := k.allowed(); allowed != "" {
		o.evidence += "; tolerance " + allowed
	}
	if gaps > 0 {
		o.evidence += "; leaving out " + plain.Count(gaps, "point") + " with no value"
	}
	return o, k.ranges()
}
