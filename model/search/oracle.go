package search

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"harqlab/model"
	"harqlab/model/internal/dense"
)

// oracle answers the search's questions about an outage model.
type oracle struct {
	ctx     context.Context
	problem model.Problem
	model   model.OutageModel
	// fast is the model's own estimate and derivatives, or nil.
	fast model.Differentiable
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

func (o *oracle) rounds(d model.Design) ([]float64, error) {
	if o.fast != nil {
		return o.fast.Estimate(o.ctx, o.problem.Scheme, o.problem.Channel, d)
	}
	out, err := o.outage(d)
	return out.Rounds, err
}

// agrees reports whether the estimate of a design is close to its outage.
func (o *oracle) agrees(d model.Design, out model.Outage) bool {
	tolerance := max(1e-4, min(1e3*out.Error, 3e-2))
	estimate, err := o.rounds(d)
	return err == nil && slices.EqualFunc(estimate, out.Rounds, func(a, b float64) bool { return math.Abs(a-b) <= tolerance*b })
}

// estimate writes the outage of the active rounds to p.
func (o *oracle) estimate(pt point, rate float64, p []float64) error {
	rounds, err := o.rounds(pt.design(o.problem.Rounds, rate))
	if err != nil {
		return err
	}
	for k, round := range pt.active {
		p[k] = rounds[round]
	}
	if slices.ContainsFunc(p, math.IsNaN) {
		return errInfeasible
	}
	return nil
}

// expansion holds the derivatives of each active round's outage, by ln R and
// the levels. Weighted and Last are lower triangles of Hessians.
type expansion struct{ Jacobian, Weighted, Last dense.Matrix }

func newExpansion(rounds, variables int) expansion {
	return expansion{dense.New(rounds, variables), dense.New(variables, variables), dense.New(variables, variables)}
}

// expand returns the derivatives of the outage at an evaluated point, given a
// weight for each active round.
func (o *oracle) expand(pt point, rate float64, weights []float64) (expansion, error) {
	if o.fast == nil || o.problem.Uniform {
		return o.differences(pt, rate, weights)
	}
	rounds, variable := o.problem.Rounds, []int{0}
	all, last := make([]float64, rounds), make([]float64, rounds)
	for k, round := range pt.active {
		all[round], variable = weights[k], append(variable, 1+round)
	}
	last[rounds-1] = 1
	d, err := o.fast.Derivatives(o.ctx, o.problem.Scheme, o.problem.Channel, pt.design(rounds, rate), [][]float64{all, last})
	if errors.Is(err, errors.ErrUnsupported) || err == nil && d.Hessians == nil {
		return o.differences(pt, rate, weights)
	} else if err != nil {
		return expansion{}, err
	}
	e := newExpansion(len(pt.active), len(variable))
	for v, at := range variable {
		for k, round := range pt.active {
			e.Jacobian.Row(k)[v] = d.Gradient[round][at]
		}
		for w := range v + 1 {
			e.Weighted.Row(v)[w], e.Last.Row(v)[w] = d.Hessians[0][at][variable[w]], d.Hessians[1][at][variable[w]]
		}
	}
	return e, nil
}
