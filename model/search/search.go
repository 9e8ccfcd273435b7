// Package search finds the design with the highest energy efficiency under any
// outage model. docs/search.md describes the method.
package search

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"harqlab/model"
)

const (
	warnUnconverged = "the search did not converge, so the design is feasible but may not be the best"
	warnSilent      = "the design leaves rounds silent, and each of them still takes its time slot"
	warnLateStart   = "the design leaves rounds silent, which leans on the channel model not being stationary"
)

var (
	errInfeasible = fmt.Errorf("%w: the search found no powers that meet the constraints", model.ErrNoValue)
	errUnbounded  = fmt.Errorf("%w: the energy efficiency has no maximum, since the model decodes without power", model.ErrNoValue)
)

// Optimize returns the best design for p under the outage model m, with its
// outage under m. The design meets both constraints in floating point. The
// warnings say if the search did not converge, and if rounds are silent. If
// there is no feasible design or no maximum, the error wraps
// [model.ErrNoValue].
//
// The model's outage must be smooth in the powers and fall as they are all
// raised together. With a free rate, the goodput is set to its minimum, which
// is optimal under the exact and the asymptotic model.
//
// The result depends on the arguments alone. The search runs on the calling
// goroutine, and stops with ctx.Err() once ctx is done.
func Optimize(ctx context.Context, p model.Problem, m model.OutageModel) (model.Solution, error) {
	if err := p.Validate(); err != nil {
		return model.Solution{}, err
	}
	if p.Objective != model.EnergyEfficiency || p.Radio != (model.Radio{}) || p.Powers != nil || p.Lengths != nil || p.Blocklength != 0 ||
		p.MaxPower != 0 || p.MaxAveragePower != 0 || p.MaxLongTermPower != 0 || p.MaxLength != 0 {
		return model.Solution{}, fmt.Errorf("%w: the search takes only the paper's objective, costs and limits", errors.ErrUnsupported)
	}
	o := &oracle{ctx: ctx, problem: p, model: m}
	if o.fast, _ = m.(model.Differentiable); o.fast != nil {
		if solution, err := optimize(p, o); err == nil && o.agrees(solution.Design, solution.Outage) {
			return solution, nil
		}
		o.fast = nil
	}
	return optimize(p, o)
}

func optimize(p model.Problem, o *oracle) (model.Solution, error) {
	s := &solver{Problem: p, oracle: o, maxOdds: logit(maxOutage(p))}
	best, err := s.explore()
	if err != nil {
		return model.Solution{}, err
	}
	solution, err := s.settle(best)
	if err != nil {
		return model.Solution{}, err
	}
	warnings := slices.Clone(solution.Outage.Warnings)
	if !best.converged {
		if s.unbounded(solution.Design) {
			return model.Solution{}, errUnbounded
		}
		warnings = append(warnings, warnUnconverged)
	}
	paper := p.Channel.Process == "" || p.Channel.Process == model.Paper
	if paper && p.Channel.Rho > 0 && p.Channel.Rho < 1 && !s.unequalGains() && len(best.active) > 1 && best.active[0] > 0 {
		warnings = append(warnings, warnLateStart)
	} else if len(best.active) < p.Rounds {
		warnings = append(warnings, warnSilent)
	}
	solution.Outage.Warnings = warnings
	return solution, nil
}

// maxOutage returns the highest outage that the constraints allow.
func maxOutage(p model.Problem) float64 {
	if p.Rate == 0 {
		return p.MaxOutage
	}
	return min(p.MaxOutage, (p.Rate-p.MinGoodput)/p.Rate)
}

// settle pulls the lever until the model's own outage, which may be finer than
// the one that led the search, lies just inside the constraints.
func (s *solver) settle(pt point) (model.Solution, error) {
	const maxSteps, maxSlack = 40, 1e-7
	var found model.Solution
	margin := 2e-10 // in log odds
	for range maxSteps {
		pt = pt.pulled(max(-1, min(-(pt.excess+margin)/pt.response, 1)))
		design := pt.design(s.Rounds, s.rate(pt))
		outage, err := s.oracle.outage(design)
		if err != nil {
			return model.Solution{}, err
		}
		last := outage.Rounds[s.Rounds-1]
		pt.excess = logit(last) - pt.odds
		if !s.feasible(design, outage) {
			margin *= 2
			continue
		}
		found = model.Solution{Design: design, Outage: outage}
		if pt.excess > -maxSlack-2*margin || math.IsInf(pt.excess, 0) {
			break
		}
	}
	if found.Design.Powers == nil {
		return model.Solution{}, errInfeasible
	}
	return found, nil
}

func (s *solver) feasible(d model.Design, outage model.Outage) bool {
	goodput := d.Metrics(outage.Rounds).Goodput
	return outage.Rounds[s.Rounds-1] <= s.MaxOutage && goodput >= s.MinGoodput && goodput > 0
}

// unbounded reports whether the design stays feasible with next to no power.
func (s *solver) unbounded(d model.Design) bool {
	d.Powers = floats.ScaleTo(make([]float64, s.Rounds), 1e-100, d.Powers)
	outage, err := s.oracle.outage(d)
	return err == nil && s.feasible(d, outage)
}

// hopeless reports whether err only rules out the design that was tried.
func hopeless(err error) bool { return errors.Is(err, model.ErrNoValue) }
