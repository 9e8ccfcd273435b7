package scenario

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"harqlab/internal/study/param"
	"harqlab/model"
	"harqlab/model/lte"
	"harqlab/model/montecarlo"
	"harqlab/model/search"
)

// Outcome says whether a result has values.
type Outcome string

const (
	// OK is a result with values.
	OK Outcome = "ok"
	// NoValue is a point at which the method has no answer: a gap, not a fault.
	NoValue Outcome = "no value"
	// Failed is a computation that went wrong.
	Failed Outcome = "failed"
)

// Result is a design and its outage under the scoring model.
type Result struct {
	Outcome Outcome
	// Reason explains any outcome but OK.
	Reason string
	Design model.Design
	Outage model.Outage
}

// Status returns "ok", or why not.
func (r *Result) Status() string {
	if r.Outcome == OK {
		return string(OK)
	}
	return string(r.Outcome) + ": " + r.Reason
}

// Calibrator returns the link's outage model. [lte.Calibrate] is one; a caller
// with many points adds a cache.
type Calibrator func(ctx context.Context, link lte.Config, scheme model.Scheme, rounds int, seed uint64) (*lte.Model, error)

const (
	warnOutageMissed  = "the outage achieved is above max_outage"
	warnGoodputMissed = "the goodput achieved is below min_goodput"
	warnLinkRate      = "min_goodput equals the link's rate, so the goodput falls short of it by the share of packets lost; " +
		"as in the paper, the powers were designed for a slightly higher rate, and scored at the link's"
	whileDesigning = "while choosing the design: "
)

// Evaluate computes the scenario. A result that ctx cut short has Failed.
func (s *Scenario) Evaluate(ctx context.Context, calibrate Calibrator) Result {
	solution, err := s.solve(ctx, calibrate)
	if err == nil {
		err = checkFinite(solution)
	}
	switch {
	case errors.Is(err, model.ErrNoValue):
		return Result{Outcome: NoValue, Reason: strings.Replace(err.Error(), model.ErrNoValue.Error()+": ", "", 1)}
	case err != nil:
		return Result{Outcome: Failed, Reason: err.Error()}
	}
	solution.Outage.Warnings = append(solution.Outage.Warnings, s.missedConstraints(solution)...)
	return Result{Outcome: OK, Design: solution.Design, Outage: solution.Outage}
}

func (s *Scenario) solve(ctx context.Context, calibrate Calibrator) (model.Solution, error) {
	outageModel, err := s.outageModel(ctx, s.chooser, calibrate)
	if err != nil {
		return model.Solution{}, err
	}
	solution, err := s.design(ctx, outageModel)
	if err != nil || s.scorer == s.chooser {
		return solution, err
	}

	if outageModel, err = s.outageModel(ctx, s.scorer, calibrate); err != nil {
		return model.Solution{}, err
	}
	if isLink(s.scorer) {
		solution.Design.Rate = s.link.Rate()
	}
	scored, err := s.score(ctx, outageModel, solution.Design)
	// The closed form's warnings are about its own outage values, which the
	// score replaces. A search's are about the design too.
	if !s.ClosedForm() {
		for _, w := range solution.Outage.Warnings {
			scored.Outage.Warnings = append(scored.Outage.Warnings, whileDesigning+w)
		}
	}
	return scored, err
}

// design chooses whatever the scenario leaves open.
func (s *Scenario) design(ctx context.Context, m model.OutageModel) (model.Solution, error) {
	switch {
	case s.ClosedForm():
		return model.ClosedForm(s.problem)
	case s.powers == nil:
		return search.Optimize(ctx, s.problem, m)
	case s.problem.Rate == 0:
		return s.bestRate(ctx, m)
	}
	return s.score(ctx, m, model.Design{Powers: s.powers, Rate: s.problem.Rate})
}

func (s *Scenario) score(ctx context.Context, m model.OutageModel, d model.Design) (model.Solution, error) {
	outage, err := m.Outage(ctx, s.problem.Scheme, s.problem.Channel, d)
	return model.Solution{Design: d, Outage: outage}, err
}

func (s *Scenario) outageModel(ctx context.Context, name string, calibrate Calibrator) (model.OutageModel, error) {
	samples, seed := int(s.number(param.Samples)), uint64(s.number(param.Seed))
	switch name {
	case param.Asymptotic:
		return model.Asymptotic{}, nil
	case param.Exact:
		return model.Exact{}, nil
	case param.MonteCarlo:
		return montecarlo.Model{Samples: samples, Seed: seed}, nil
	case param.LTEDirect:
		return lte.Direct{Config: s.link, Samples: samples, Seed: seed}, nil
	case param.LTE:
		return calibrate(ctx, s.link, s.problem.Scheme, s.problem.Rounds, seed)
	}
	return nil, fmt.Errorf("unknown outage model %q", name)
}

// checkFinite keeps NaN and infinities out of every output.
func checkFinite(s model.Solution) error {
	m := s.Design.Metrics(s.Outage.Rounds)
	all := slices.Concat(s.Design.Powers, s.Outage.Rounds, s.Outage.Low, s.Outage.High,
		[]float64{m.AveragePower, m.Goodput, m.EnergyEfficiency, m.SpectralEfficiency})
	if slices.ContainsFunc(all, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) {
		return errors.New("a metric lies outside the range of a float64")
	}
	return nil
}

// missedConstraints warns of a design that was given, or chosen under another
// model, and breaks a constraint under the score. A simulation must break it by
// more than its interval.
func (s *Scenario) missedConstraints(solution model.Solution) []string {
	const rounding = 1e-9
	p, last := s.problem, s.problem.Rounds-1
	outage := solution.Outage.Rounds[last]
	if solution.Outage.Low != nil {
		outage = solution.Outage.Low[last]
	}
	var warnings []string
	if p.MaxOutage < 1 && outage > p.MaxOutage*(1+rounding) {
		warnings = append(warnings, warnOutageMissed)
	}
	switch {
	case p.Rate == 0 && s.onLink():
		warnings = append(warnings, warnLinkRate)
	case p.MinGoodput > 0 && solution.Design.Rate*(1-outage) < p.MinGoodput*(1-rounding):
		warnings = append(warnings, warnGoodputMissed)
	}
	return warnings
}
