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

// oracle puts the search's questions to an outage model.
//
// A type that embeds a [model.Differentiable] and changes its Outage inherits
// an Estimate and Derivatives that are no longer its own. So every verdict that
// rests on them is checked against Outage, and if they disagree the search
// starts again without them. A model that owns to an error in its outage, as a
// sampling method does, may have a rough estimate, which is rescaled instead.
type oracle struct {
	ctx     context.Context
	scheme  model.Scheme
	channel model.Channel
	model   model.OutageModel
	// estimator and differentiator are the model, while its Estimate and its
	// Derivatives are trusted. Otherwise they are nil.
	estimator, differentiator model.Differentiable
	// scales holds a factor for each round's estimate, or is nil. It has been set
	// so many times as rescalings says.
	scales     []float64
	rescalings int
}

// These errors say that the oracle's answers have changed, so that what rests on
// them must be done again.
var (
	errDistrusted = errors.New("the model's estimate or derivatives disagree with its outage")
	errRescaled   = errors.New("the model's estimate was rescaled to its outage")
)

func newOracle(ctx context.Context, p model.Problem, m model.OutageModel) oracle {
	shortcuts, _ := m.(model.Differentiable)
	return oracle{ctx: ctx, scheme: p.Scheme, channel: p.Channel, model: m, estimator: shortcuts, differentiator: shortcuts}
}

// outage returns the model's own, checked outage.
func (o *oracle) outage(d model.Design) (model.Outage, error) {
	if err := o.ctx.Err(); err != nil {
		return model.Outage{}, err
	}
	out, err := o.model.Outage(o.ctx, o.scheme, o.channel, d)
	if err != nil {
		return out, err
	}
	return out, checkRounds(out.Rounds, d)
}

// estimate returns the outage after each round as cheaply as the model can.
func (o *oracle) estimate(d model.Design) ([]float64, error) {
	if d = audible(d); o.estimator == nil {
		out, err := o.outage(d)
		return out.Rounds, err
	}
	if err := o.ctx.Err(); err != nil {
		return nil, err
	}
	rounds, err := o.estimator.Estimate(o.ctx, o.scheme, o.channel, d)
	if err == nil {
		err = checkRounds(rounds, d)
	}
	if err != nil {
		return nil, err
	}
	return o.scaled(rounds), nil
}

// scaled multiplies a value for each round by that round's scale.
func (o *oracle) scaled(values []float64) []float64 {
	if o.scales == nil {
		return values
	}
	return floats.MulTo(make([]float64, len(values)), values, o.scales)
}

func checkRounds(outage []float64, d model.Design) error {
	switch {
	case len(outage) != len(d.Powers):
		return fmt.Errorf("the outage model gave %d values for %d rounds", len(outage), len(d.Powers))
	case slices.ContainsFunc(outage, math.IsNaN):
		return errNoDesign
	}
	return nil
}

// audible silences the rounds that have shrunk to nothing. That changes the
// outage by less than an estimate's tolerance, and spares the model their length.
func audible(d model.Design) model.Design {
	for l, length := range d.Lengths {
		if length == leastLength && d.Powers[l] > 0 {
			d.Powers = slices.Clone(d.Powers)
			d.Powers[l] = 0
		}
	}
	return d
}

// derivatives returns the model's own, or a nil Gradient if it has none.
func (o *oracle) derivatives(d model.Design, weights [][]float64) (model.Derivatives, error) {
	if o.differentiator == nil {
		return model.Derivatives{}, nil
	}
	if o.scales != nil {
		weights = slices.Clone(weights)
		for i := range weights {
			weights[i] = o.scaled(weights[i])
		}
	}
	all, err := o.differentiator.Derivatives(o.ctx, o.scheme, o.channel, audible(d), weights)
	if errors.Is(err, errors.ErrUnsupported) {
		return model.Derivatives{}, nil
	}
	size := 1 + len(d.Powers) + len(d.Lengths)
	fits := func(m [][]float64, rows int) bool {
		return len(m) == rows && !slices.ContainsFunc(m, func(row []float64) bool { return len(row) != size })
	}
	if err == nil && (!fits(all.Gradient, len(d.Powers)) || all.Hessians != nil && len(all.Hessians) != len(weights) ||
		slices.ContainsFunc(all.Hessians, func(h [][]float64) bool { return !fits(h, size) })) {
		err = fmt.Errorf("the outage model's derivatives do not fit %d rounds, %d variables and %d Hessians", len(d.Powers), size, len(weights))
	}
	if err == nil && o.scales != nil {
		all.Gradient = slices.Clone(all.Gradient)
		for l, row := range all.Gradient {
			all.Gradient[l] = floats.ScaleTo(make([]float64, size), o.scales[l], row)
		}
	}
	return all, err
}

// confirm checks a design's estimate against its outage, or against the error
// that Outage gave in its place.
func (o *oracle) confirm(estimate []float64, out model.Outage, err error) error {
	// An estimate that is off by δ costs the optimum about δ², so below these
	// there is nothing to mend (TestWrapperThatChangesTheOutage, TestRoughEstimate).
	const near, nearIfRough, farthest, maxRescalings = 1e-4, 2e-3, 0.7, 2
	if o.estimator == nil || err != nil && !ruledOut(err) {
		return err
	}
	gap := math.Inf(1)
	ratios := make([]float64, len(estimate))
	if err == nil && estimate != nil {
		gap = 0
		for l, p := range estimate {
			ratios[l] = max(out.Rounds[l], leastOutage) / max(p, leastOutage)
			gap = max(gap, math.Abs(math.Log(ratios[l])))
		}
	}
	switch {
	case gap <= near:
		return nil
	case !rough(out) || !(gap <= farthest):
		o.estimator, o.differentiator, o.scales = nil, nil, nil
		return errDistrusted
	case gap <= nearIfRough || o.rescalings == maxRescalings:
		return nil
	}
	o.scales = o.scaled(ratios)
	o.rescalings++
	return errRescaled
}

// rough reports whether a model owns to more error than quadrature leaves.
func rough(out model.Outage) bool { return out.Error > 1e-7 }

// confirmFailure returns the error with which a search failed at a design,
// unless it is the fault of the model's estimate.
func (o *oracle) confirmFailure(d model.Design, failure error) error {
	if o.estimator == nil || o.ctx.Err() != nil || errors.Is(failure, errDistrusted) {
		return failure
	}
	estimate, estimateErr := o.estimate(d)
	out, err := o.outage(d)
	if err != nil && (estimateErr != nil || !ruledOut(err)) {
		return err
	}
	if err := o.confirm(estimate, out, err); err != nil {
		return err
	}
	return failure
}
