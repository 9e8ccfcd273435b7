package search

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"harqlab/model"
	"harqlab/model/internal/exact"
)

// oracle answers the search's questions about an outage model. For
// [model.Exact] it skips the error check, and has analytic derivatives.
type oracle struct {
	ctx     context.Context
	problem model.Problem
	model   model.OutageModel

	// evaluator is nil unless the model is exact. Then channel holds every
	// round at unit power, and rounds is scratch space.
	evaluator       *exact.Evaluator
	channel, rounds []exact.Round
}

func newOracle(ctx context.Context, p model.Problem, m model.OutageModel) (*oracle, error) {
	o := &oracle{ctx: ctx, problem: p, model: m}
	switch m.(type) {
	case model.Exact, *model.Exact:
		// A silent design costs nothing, and lets the model check the number of rounds.
		if _, err := o.outage(model.Design{Powers: make([]float64, p.Rounds), Rate: 1}); err != nil {
			return nil, err
		}
		o.evaluator = exact.NewEvaluator()
		for l := range p.Rounds {
			o.channel = append(o.channel, exact.NewRound(p.Channel.Gain(l), p.Channel.Rho, float64(l)+float64(p.Channel.Delay)))
		}
	}
	return o, nil
}

func (o *oracle) close() {
	if o.evaluator != nil {
		o.evaluator.Close()
	}
}

// outage asks the model itself.
func (o *oracle) outage(d model.Design) (model.Outage, error) {
	if err := o.ctx.Err(); err != nil {
		return model.Outage{}, err
	}
	out, err := o.model.Outage(o.ctx, o.problem.Scheme, o.problem.Channel, d)
	if err == nil && len(out.Rounds) != len(d.Powers) {
		err = fmt.Errorf("the outage model gave %d values for %d rounds", len(out.Rounds), len(d.Powers))
	}
	return out, err
}

// estimate writes the outage of the active rounds to p.
func (o *oracle) estimate(pt point, rate float64, p []float64) error {
	if o.evaluator != nil {
		if err := o.evaluator.Outage(o.ctx, o.link(pt, rate), 0, p); errors.Is(err, exact.ErrRange) {
			return fmt.Errorf("%w: %w", model.ErrNoValue, err)
		} else if err != nil {
			return err
		}
	} else {
		out, err := o.outage(pt.design(o.problem.Rounds, rate))
		if err != nil {
			return err
		}
		for k, round := range pt.active {
			p[k] = out.Rounds[round]
		}
	}
	if slices.ContainsFunc(p, math.IsNaN) {
		return errInfeasible
	}
	return nil
}

func (o *oracle) link(pt point, rate float64) exact.Link {
	o.rounds = o.rounds[:0]
	for k, round := range pt.active {
		r := o.channel[round]
		r.SNR *= pt.power(k)
		o.rounds = append(o.rounds, r)
	}
	return exact.Link{Combining: exact.Combining(o.problem.Scheme), Rounds: o.rounds, Nats: rate * math.Ln2}
}

// expand returns the derivatives of the outage at an evaluated point, by ln R
// and the levels, given a weight for each active round.
func (o *oracle) expand(pt point, rate float64, weights []float64) (exact.Expansion, error) {
	if o.evaluator != nil && !o.problem.Uniform {
		if link := o.link(pt, rate); !link.Static() {
			return o.evaluator.Expand(o.ctx, link, weights)
		}
	}
	return o.differences(pt, rate, weights)
}
