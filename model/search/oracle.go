package search

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"harqlab/model"
	"harqlab/model/internal/dense"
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

var evaluators = sync.Pool{New: func() any { return new(exact.Evaluator) }}

func newOracle(ctx context.Context, p model.Problem, m model.OutageModel) (*oracle, error) {
	o := &oracle{ctx: ctx, problem: p, model: m}
	switch m.(type) {
	case model.Exact, *model.Exact:
		// A silent design costs nothing, and lets the model check the number of rounds.
		if _, err := o.outage(model.Design{Powers: make([]float64, p.Rounds), Rate: 1}); err != nil {
			return nil, err
		}
		o.evaluator = evaluators.Get().(*exact.Evaluator)
		for l := range p.Rounds {
			o.channel = append(o.channel, exact.NewRound(p.Channel.Gain(l), p.Channel.Rho, float64(l)+float64(p.Channel.Delay)))
		}
	}
	return o, nil
}

func (o *oracle) close() {
	if o.evaluator != nil {
		evaluators.Put(o.evaluator)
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
		if err := o.evaluator.Outage(o.ctx, o.link(pt, rate), 0, p); err != nil {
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
// and the levels. They are valid until the oracle's next call.
func (o *oracle) expand(pt point, rate float64) (exact.Expansion, error) {
	if o.evaluator != nil && !o.problem.Uniform {
		if link := o.link(pt, rate); !link.Static() {
			return o.evaluator.Expand(o.ctx, link)
		}
	}
	return o.differences(pt, rate)
}

// differences expands ln p by central differences, which are exact for a power
// law. A fixed rate is never varied, since the model may know no other.
func (o *oracle) differences(pt point, rate float64) (exact.Expansion, error) {
	const step = 5e-4
	rounds, size := len(pt.active), len(pt.levels)+1
	moved := pt.pulled(0)
	// change writes ln(p/pt.outage) after a step in each of the variables.
	change := func(out []float64, step float64, variables ...int) error {
		copy(moved.levels, pt.levels)
		rate := rate
		for _, v := range variables {
			if v == 0 {
				rate *= math.Exp(step)
			} else {
				moved.levels[v-1] += step
			}
		}
		err := o.estimate(moved, rate, out)
		for l, p := range pt.outage {
			out[l] = math.Log(out[l] / p)
		}
		return err
	}

	first := 0
	if o.problem.Rate != 0 {
		first = 1
	}
	up, down := dense.New(size, rounds), dense.New(size, rounds)
	jacobian, second := dense.New(rounds, size), dense.New(size*(size+1)/2, rounds)
	for v := first; v < size; v++ {
		if err := errors.Join(change(up.Row(v), step, v), change(down.Row(v), -step, v)); err != nil {
			return exact.Expansion{}, err
		}
		for l, p := range pt.outage {
			jacobian.Row(l)[v] = p * (up.Row(v)[l] - down.Row(v)[l]) / (2 * step)
		}
		for w := first; w <= v; w++ {
			row := second.Row(v*(v+1)/2 + w)
			if w < v {
				if err := change(row, step, v, w); err != nil {
					return exact.Expansion{}, err
				}
			}
			for l, p := range pt.outage {
				bend := up.Row(v)[l] + down.Row(v)[l]
				if w < v {
					bend = row[l] - up.Row(v)[l] - up.Row(w)[l]
				}
				row[l] = p*bend/(step*step) + jacobian.Row(l)[v]/p*jacobian.Row(l)[w]
			}
		}
	}
	return exact.Expansion{Jacobian: jacobian, Curvature: func(weights []float64) dense.Matrix {
		hessian := dense.New(size, size)
		for v := range size {
			for w := range v + 1 {
				hessian.Row(v)[w] = floats.Dot(weights, second.Row(v*(v+1)/2+w))
			}
		}
		return hessian
	}}, nil
}
