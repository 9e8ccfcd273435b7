// Package scenario turns parameter values into one result: it checks that they
// fit together, chooses a design under one outage model and scores it under
// another.
package scenario

import (
	"slices"
	"time"

	"harqlab/internal/study/catalog"
	"harqlab/internal/study/param"
	"harqlab/model"
)

// Scenario is a complete and consistent set of parameters.
type Scenario struct {
	// Settings holds the defaults too, and nothing that has no effect. A round
	// that was given singly stands in its list.
	Settings param.Settings

	problem model.Problem
	// scoreChannel is the problem's channel, unless score_channel names another.
	scoreChannel model.Channel
	link         catalog.Link // zero unless a model runs a link
	// chooser chooses the design, and scorer gives its outage. They are the
	// same when the whole design is given.
	chooser, scorer *catalog.Model
}

// Problem returns the scheme, the channel and the constraints. With a
// bandwidth, its powers are in watts and its gains are per watt of noise.
func (s *Scenario) Problem() model.Problem { return s.problem }

// Powers returns the power of each round if all are given, or else nil.
func (s *Scenario) Powers() []float64 {
	if slices.Contains(s.problem.Powers, model.Optimised) {
		return nil
	}
	return s.problem.Powers
}

// number returns a parameter's number, or 0 if it is not given.
func (s *Scenario) number(id param.ID) float64 {
	if !s.Settings[id].Given() {
		return 0
	}
	return s.Settings[id].Float()
}

// designGiven reports whether nothing is left to choose. A link gives the rate.
func (s *Scenario) designGiven() bool {
	return s.Powers() != nil && (s.problem.Rate != 0 || s.standard() != nil) && !slices.Contains(s.problem.Lengths, model.Optimised)
}

// standard returns that of the link which the score or the model runs, or nil.
func (s *Scenario) standard() *catalog.Standard {
	if s.scorer.Standard != nil {
		return s.scorer.Standard
	}
	return catalog.Named(s.Settings[param.Model].Word).Standard
}

func (s *Scenario) job() catalog.Job {
	return catalog.Job{Problem: s.problem, Link: s.link, Samples: int(s.number(param.Samples)), Seed: uint64(s.number(param.Seed))}
}

// Simulated reports whether the outage comes with a confidence interval.
func (s *Scenario) Simulated() bool { return s.scorer.Simulated }

// beyondPaper lists the parameters that make the problem another than the paper's.
var beyondPaper = []param.ID{
	param.Objective, param.CircuitPower, param.Lengths, param.Blocklength,
	param.MaxPower, param.MaxAveragePower, param.MaxLongTermPower, param.MaxLength,
}

// Uses reports whether any of the parameters has an effect, and is not at its default.
func (s *Scenario) Uses(ids ...param.ID) bool { return slices.ContainsFunc(ids, s.Settings.Changed) }

// AsInPaper reports whether the objective, the cost and the limits are the paper's.
func (s *Scenario) AsInPaper() bool { return !s.Uses(beyondPaper...) }

// ClosedForm reports whether the design comes from [model.ClosedForm].
func (s *Scenario) ClosedForm() bool {
	return s.chooser.Name == catalog.Asymptotic && s.problem.Powers == nil && !s.problem.Uniform && s.AsInPaper()
}

// Method says in a few words how the design is chosen and scored, such as
// "closed form, scored exactly".
func (s *Scenario) Method() string {
	method := s.chooser.Label
	if s.ClosedForm() {
		method = "closed form"
	}
	if s.scorer != s.chooser {
		method += ", scored " + s.scorer.ScoredBy
	}
	return method
}

// Costly reports whether the result is worth keeping in a cache: all but the
// paper's formulas are.
func (s *Scenario) Costly() bool {
	return !(s.ClosedForm() || s.designGiven()) || s.scorer.Name != catalog.Asymptotic || s.problem.Blocklength > 0
}

// Cost returns roughly the CPU time of [Scenario.Evaluate], less any calibration.
func (s *Scenario) Cost() time.Duration {
	scoring := s.job()
	scoring.Problem.Channel = s.scoreChannel
	cost := s.scorer.Cost(scoring)
	if !s.ClosedForm() && !s.designGiven() {
		cost += s.chooser.SearchCost(s.job())
	}
	return cost
}

// String lists the parameters in full. Scenarios with the same text have the
// same result.
func (s *Scenario) String() string { return s.Settings.Text() }
