package scenario

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"harqlab/internal/study/catalog"
	"harqlab/internal/study/param"
	"harqlab/model"
	"harqlab/model/search"
)

const whileDesigning = "while choosing the design: "

// Evaluate computes the scenario. A result that ctx cut short has Failed. The
// calibrator may be nil.
func (s *Scenario) Evaluate(ctx context.Context, calibrate catalog.Calibrator) Result {
	return s.EvaluateWith(ctx, calibrate.Cache(s.job()))
}

// EvaluateWith is [Scenario.Evaluate], with a cache for the calibrations of every standard.
func (s *Scenario) EvaluateWith(ctx context.Context, cache catalog.Cache) Result {
	solution, err := s.solve(ctx, cache)
	if err == nil {
		err = s.checkFinite(solution)
	}
	switch {
	case errors.Is(err, model.ErrNoValue):
		return Result{Outcome: NoValue, Reason: strings.Replace(err.Error(), model.ErrNoValue.Error()+": ", "", 1)}
	case err != nil:
		return Result{Outcome: Failed, Reason: err.Error()}
	}
	solution.Outage.Warnings = append(solution.Outage.Warnings, s.doubts(solution)...)
	if !(solution.Outage.Error < 1) { // no digit is known, and a cache holds finite numbers only
		solution.Outage.Error = 1
	}
	return Result{
		Outcome: OK, Design: solution.Design, Outage: solution.Outage, Active: solution.Active,
		Radio: s.problem.Radio, Bandwidth: s.Bandwidth(),
	}
}

func (s *Scenario) solve(ctx context.Context, cache catalog.Cache) (model.Solution, error) {
	outageModel, err := s.chooser.New(ctx, s.job(), cache)
	if err != nil {
		return model.Solution{}, err
	}
	solution, err := s.design(ctx, outageModel)
	if err != nil || s.designGiven() || (s.scorer == s.chooser && !s.rescored()) {
		return solution, s.blameLink(ctx, err)
	}

	if outageModel, err = s.scorer.New(ctx, s.job(), cache); err != nil {
		return model.Solution{}, err
	}
	if s.scorer.Standard != nil {
		solution.Design.Rate = s.number(param.Rate)
	}
	scored, err := s.score(ctx, outageModel, solution.Design)
	scored.Active = solution.Active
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
	case s.designGiven():
		return s.score(ctx, m, s.problem.Form())
	}
	return search.Optimize(ctx, s.problem, m)
}

func (s *Scenario) score(ctx context.Context, m model.OutageModel, d model.Design) (model.Solution, error) {
	outage, err := m.Outage(ctx, s.problem.Scheme, s.scoreChannel, d)
	return model.Solution{Design: d, Outage: outage}, err
}

// checkFinite keeps NaN and infinities out of every output.
func (s *Scenario) checkFinite(solution model.Solution) error {
	o := solution.Outage
	m := s.problem.Radio.Metrics(solution.Design, o.Rounds)
	for _, values := range [][]float64{solution.Design.Powers, o.Rounds, o.Low, o.High, {m.AveragePower, m.Goodput, m.EnergyEfficiency, m.SpectralEfficiency}} {
		if slices.ContainsFunc(values, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) {
			return errors.New("a metric lies outside the range of a float64")
		}
	}
	return nil
}
