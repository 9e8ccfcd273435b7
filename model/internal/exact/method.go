package exact

import (
	"context"
	"math"
	"slices"
	"sync"

	"harqlab/model/internal/dense"
	"harqlab/model/internal/outage"
)

// Method is the [outage.Method] of this package.
type Method struct{}

const (
	maxRounds = 32
	// promise and shortPromise bound the relative error at an infinite and at a
	// finite blocklength.
	promise, shortPromise = 1e-8, 1e-6
	// leastCorrelation keeps away from two rounds with opposite gains, for which
	// the rule over the phase of the common fade is not made. Jakes fading has
	// correlations down to −0.41.
	leastCorrelation = -0.5
)

// MaxRounds implements [outage.Method].
func (Method) MaxRounds(p outage.Packet) int {
	_, _, known := lawOf(p.Channel.Law)
	_, paper := asPaper(p.Channel.Correlation)
	switch {
	case !known:
		return 0
	case paper || p.Combining == outage.Chase:
		return maxRounds
	case p.Channel.Correlation.Between(0, 1) < leastCorrelation:
		return 1
	}
	return 2
}

// Checked implements [outage.Method].
func (Method) Checked(ctx context.Context, p outage.Packet) (outage.Result, error) {
	e, err := newEvaluator(ctx, p)
	defer e.close()
	result := outage.Result{Rounds: make([]float64, len(p.Rounds)), Promise: promise}
	if e.short() {
		result.Promise = shortPromise
	}
	if err == nil {
		result.Error, err = e.refine(ctx, result.Promise, result.Rounds)
		e.tidy(result.Rounds)
	}
	return result, err
}

// Estimate implements [outage.Method].
func (Method) Estimate(ctx context.Context, p outage.Packet) ([]float64, error) {
	e, err := newEvaluator(ctx, p)
	defer e.close()
	if err != nil {
		return nil, err
	}
	rounds := make([]float64, len(p.Rounds))
	err = e.outage(ctx, rounds)
	e.tidy(rounds)
	return rounds, err
}

// Derivatives implements [outage.Method]. There are no Hessians for IR by the
// lengths, for short packets of Type I, and for Type I and IR in static fading.
func (Method) Derivatives(ctx context.Context, p outage.Packet, byLengths bool, weights [][]float64) (outage.Derivatives, error) {
	e, err := newEvaluator(ctx, p)
	defer e.close()
	if err != nil {
		return outage.Derivatives{}, err
	}
	if !e.hasHessians(byLengths) {
		weights = nil
	}
	d := e.newDerivatives(byLengths, weights)
	if err := e.differentiate(ctx, d); err != nil {
		return outage.Derivatives{}, err
	}
	return d.export(), nil
}

// evaluator computes the outage of one packet at one resolution. Evaluators are
// pooled, so that a search reuses their scratch space.
type evaluator struct {
	packet
	resolution
	arena dense.Arena
	// depth is how far down, in nats of probability, the integrals follow what
	// makes failure more likely. It must exceed −ln p by the resolution's tail.
	depth float64
	// The rest is scratch space.
	fades        fadeGrid
	thresholds   []threshold
	saddles      []saddle
	plan         []band
	scratchChain chain
	whole, part  derivatives
}

var idle = sync.Pool{New: func() any { return new(evaluator) }}

// newEvaluator returns an evaluator at the first resolution. It must be closed
// even after an error.
func newEvaluator(ctx context.Context, p outage.Packet) (*evaluator, error) {
	e := idle.Get().(*evaluator)
	e.resolution = resolutions[0]
	e.arena.Release(dense.Mark{})
	if err := e.set(p); err != nil {
		return e, err
	}
	return e, ctx.Err()
}

func (e *evaluator) close() { idle.Put(e) }

// outage writes the outage after each round to p.
func (e *evaluator) outage(ctx context.Context, p []float64) (err error) {
	defer e.arena.Release(e.arena.Mark())
	switch {
	case e.combining == outage.Chase || len(p) == 1:
		err = e.meanOutage(ctx, e.sumOfSNRs(), p)
	case e.static() && !e.short():
		e.staticOutage(p)
	case e.combining == outage.Selection:
		err = e.selectionOutage(ctx, p)
	default:
		err = e.incrementalOutage(ctx, p)
	}
	if err == nil && slices.ContainsFunc(p, func(p float64) bool { return math.IsNaN(p) || math.IsInf(p, 0) }) {
		return errRange
	}
	return err
}

// tidy removes what the error does to the order of the outages, and to their range.
// It follows the error check, from which it would hide a gross error.
func (k *packet) tidy(p []float64) {
	// A weak round of a short packet can add more dispersion than information.
	falls, before := !k.short() || k.combining == outage.Selection, 1.0
	for l := range p {
		if p[l] = max(0, min(p[l], before)); falls {
			before = p[l]
		}
	}
}

// differentiate fills d with the derivatives of [evaluator.outage].
func (e *evaluator) differentiate(ctx context.Context, d derivatives) error {
	switch {
	case e.combining == outage.Chase || len(e.rounds) == 1:
		return e.differentiateMean(ctx, e.sumOfSNRs(), len(e.rounds), d)
	case e.static() && !e.short():
		e.differentiateStatic(d)
		return nil
	}
	if err := e.differentiateMean(ctx, e.firstRound(), 1, d); err != nil {
		return err
	}
	if e.combining == outage.Selection {
		return e.differentiateSelection(ctx, d)
	}
	return e.differentiateIncremental(ctx, d)
}

func (k *packet) hasHessians(byLengths bool) bool {
	switch {
	case k.combining == outage.Incremental && byLengths:
		return false
	case k.combining == outage.Chase || len(k.rounds) == 1:
		return true
	case k.short():
		return k.combining == outage.Incremental
	}
	return !k.static()
}
