// Package search finds the best design for a [model.Problem], under any outage
// model. docs/search.md describes the method.
package search

import (
	"context"
	"errors"
	"math"
	"slices"

	"harqlab/model"
	"harqlab/model/internal/fading"
)

// Optimize returns the best design for p under the outage model m, with its
// outage under m and the limits that it reaches. The design meets every limit in
// floating point. The warnings say if the search did not converge, and if rounds
// are silent or have shrunk to nothing.
//
// If no design meets the limits, the error says which of them conflict and the
// best that can be had. If none is best, it says what to bound. Both errors wrap
// [model.ErrNoValue].
//
// The model's outage must be smooth in whatever p leaves free, and fall as the
// powers are raised together. What p fixes is never varied. A model that is
// [model.Differentiable] is searched many times faster.
//
// The result depends on the arguments alone. The search runs on the calling
// goroutine, and stops with ctx.Err() once ctx is done.
func Optimize(ctx context.Context, p model.Problem, m model.OutageModel) (model.Solution, error) {
	if err := p.Validate(); err != nil {
		return model.Solution{}, err
	}
	s, err := newSearcher(ctx, p, m)
	if err != nil {
		return model.Solution{}, err
	}
	defer s.scratch.release()
	// The oracle can correct itself only a few times.
	for {
		if solution, err := s.solve(); !errors.Is(err, errDistrusted) && !errors.Is(err, errRescaled) {
			return solution, err
		}
	}
}

// Broken returns the limits of p that a design of its form passes by more than the
// given share of the limit, given the design's outage after each round.
func Broken(p model.Problem, d model.Design, outage []float64, share float64) (limits []model.Limit) {
	if p.MaxPower != 0 && slices.Max(d.Powers) > p.MaxPower*(1+share) {
		limits = append(limits, model.LimitPower)
	}
	p.Lengths = d.Lengths
	var f formulas
	f.record(&p)
	f.load(d, outage)
	for _, c := range f.limits {
		if f.breaks(c, share) {
			limits = append(limits, c.limit)
		}
	}
	return limits
}

// searcher holds what all stages of one search share.
type searcher struct {
	model.Problem
	oracle   oracle
	channel  fading.Channel
	formulas *formulas
	scratch  *scratch
	// leastRate is the rate at which the search concludes that it falls without end.
	leastRate float64
}

func newSearcher(ctx context.Context, p model.Problem, m model.OutageModel) (*searcher, error) {
	channel, err := fading.New(fading.Parameters(p.Channel), p.Rounds)
	if !slices.Contains(p.Lengths, model.Optimised) {
		p.MaxLength = 0 // Validate has seen that it holds
	}
	space := idleScratch.Get().(*scratch)
	space.formulas.record(&p)
	space.searcher = searcher{Problem: p, oracle: newOracle(ctx, p, m), channel: channel, formulas: &space.formulas, scratch: space}
	return &space.searcher, err
}

// task is an optimisation within a search: the problem itself, or a step towards
// a design that meets its limits.
type task struct {
	*searcher
	objective criterion
	limits    []criterion
	// enough ends the task at the first feasible design whose objective is lower.
	enough float64
	// tried holds the patterns of silent rounds at which a descent has ended.
	tried map[string]bool
}

func (s *searcher) newTask(objective criterion, limits []criterion, enough float64) *task {
	return &task{searcher: s, objective: objective, limits: limits, enough: enough, tried: map[string]bool{}}
}

// negligibleOutage ends a search for the least outage, before the outage
// underflows. On a budget of average power it falls doubly exponentially with L.
const negligibleOutage = 1e-200

// solve runs the whole search.
func (s *searcher) solve() (model.Solution, error) {
	start, err := s.start(s.spendsAll())
	if err != nil {
		return model.Solution{}, s.oracle.confirmFailure(start.design, err)
	}
	t := s.newTask(s.formulas.objective, s.formulas.limits, math.Inf(-1))
	if s.Objective == model.LeastOutage {
		t.enough = logit(negligibleOutage)
	}
	best, err := t.descend(start, math.Inf(1))
	if err == nil && s.spendsAll() && (!best.feasible() || s.rescued(start) || s.steep()) {
		best, err = t.descendAll(s.beyondBudget(), best)
	}
	if err == nil && !best.feasible() {
		if start, err = s.findFeasible(); err == nil {
			best, err = t.descend(start, math.Inf(1))
		}
	}
	switch {
	case err != nil:
	case !best.started():
		err = s.neverDecodes()
	case !best.feasible():
		err = errNoDesign
	default:
		best, err = t.explore(best)
	}
	if err != nil {
		return model.Solution{}, s.oracle.confirmFailure(start.design, err)
	}
	return t.finish(best)
}

// ruledOut reports whether err only says that one design has no outage.
func ruledOut(err error) bool { return errors.Is(err, model.ErrNoValue) }
