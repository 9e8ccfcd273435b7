package exact

import (
	"context"
	"errors"
	"math"
	"sync"

	"harqlab/model/internal/dense"
)

// Evaluator computes outages, reusing its scratch space from call to call. The
// zero value is ready for use. It is not safe for concurrent use.
type Evaluator struct {
	arena dense.Arena
	fades fadeGrid
	// bands are those that the planned link last had at level 0.
	planned Link
	bands   []band
}

var idle = sync.Pool{New: func() any { return new(Evaluator) }}

// NewEvaluator returns an evaluator, with the scratch space of a closed one if there is any.
func NewEvaluator() *Evaluator { return idle.Get().(*Evaluator) }

// Close gives up e for reuse.
func (e *Evaluator) Close() { idle.Put(e) }

// Level is a resolution, from 0 to finest. Each level moves every node, so that
// two levels share no error of discretisation.
type Level int

const finest Level = 4

// nodes returns the size at this level of a rule that has n nodes at level 0.
// The callers' formulas for n were fitted on random links over the whole domain,
// to a relative error of about 1e-9 at level 0.
func (v Level) nodes(n float64) int {
	const most = 1 << 12
	if n *= [...]float64{1, 1.2, 1.5, 2, 3}[v]; n < most {
		return int(math.Ceil(n))
	}
	return most
}

// Outage writes the outage after each round to p, at one level and unchecked.
func (e *Evaluator) Outage(ctx context.Context, k Link, level Level, p []float64) error {
	e.arena.Release(dense.Mark{})
	e.fades = e.fades[:0]
	err := ctx.Err()
	switch {
	case err != nil:
	case !k.inRange():
		err = ErrRange
	case k.Static():
		staticOutage(k, p)
	case k.Combining == Selection:
		e.selectionOutage(k, level, p)
	case k.Combining == Chase:
		e.chaseOutage(k, level, p)
	default:
		err = e.incrementalOutage(ctx, k, level, p)
	}
	if err == nil && len(e.fades) >= maxFades {
		err = errors.New("the exact outage needs too fine a grid at these powers and this rate")
	}
	p[0] = k.firstOutage()
	for l := 1; l < len(p); l++ {
		p[l] = max(0, min(p[l], p[l-1]))
	}
	return err
}

// Checked writes the outage after each round to p, raising the level until two
// in a row agree within the relative tolerance or none is left. It returns the
// largest relative difference between the last two, which overstates the error
// of the finer. Outages below floor are left out of the comparison.
func (e *Evaluator) Checked(ctx context.Context, k Link, tolerance, floor float64, p []float64) (float64, error) {
	if err := e.Outage(ctx, k, 0, p); err != nil || k.Static() {
		return 0, err
	}
	coarse := make([]float64, len(p))
	difference := math.Inf(1)
	for level := Level(1); level <= finest && !(difference <= tolerance); level++ {
		copy(coarse, p)
		if err := e.Outage(ctx, k, level, p); err != nil {
			return 0, err
		}
		difference = 0
		for l := range p {
			if larger := max(p[l], coarse[l]); !(larger < floor) {
				difference = max(difference, math.Abs(p[l]-coarse[l])/larger)
			}
		}
	}
	return difference, nil
}
