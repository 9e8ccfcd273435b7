package exact

import (
	"context"
	"errors"
	"math"
)

// resolution is a setting of the accuracy. Each one moves every node and every
// cut-off, so that two resolutions share no error.
type resolution struct {
	// density multiplies the number of nodes of every rule.
	density float64
	// tail says what an integral may leave out: a share e^−tail of the outage.
	tail float64
}

// resolutions lists the settings from coarse to fine. The sizes of the rules were
// fitted so that the first has a relative error of about 1e-9.
var resolutions = [...]resolution{{1, 23}, {1.2, 25}, {1.5, 27}, {2, 28}, {3, 29}}

// rough serves the derivatives of IR, which need fewer digits and most of a search's time.
var rough = resolution{0.85, 19}

const (
	// floor is the smallest outage whose terms cannot underflow.
	floor = 1e-280
	// agreement is the share of the promise within which two resolutions must
	// agree. The rest allows for errors that happen to be alike.
	agreement = 0.25
	// usualDepth is −ln p for the smallest outage that needs no second attempt by
	// [evaluator.deepen]. More of it widens every rule, as its square root.
	usualDepth = 36
	// fullDepth reaches the smallest float64.
	fullDepth = 745
	// mostNodes bounds a rule, for inputs far outside the domain.
	mostNodes = 1 << 14
)

// nodes returns the size of a rule that has n nodes at the first resolution.
func (r resolution) nodes(n float64) int {
	if !(n < mostNodes) {
		n = mostNodes
	}
	return int(math.Ceil(n * r.density))
}

// refine writes the outage after each round to p, raising the resolution until
// two in a row agree or none is left that fits in memory. It returns the largest relative difference
// between the last two, which overstates the error of the finer.
func (e *evaluator) refine(ctx context.Context, promise float64, p []float64) (difference float64, err error) {
	if err := e.outage(ctx, p); err != nil || e.static() && !e.short() {
		return 0, err // static fading has a closed form
	}
	coarse, difference := e.arena.Vector(len(p)), 1.0 // until two resolutions tell better
	for _, e.resolution = range resolutions[1:] {
		copy(coarse, p)
		if err := e.outage(ctx, p); errors.Is(err, errGrid) {
			copy(p, coarse)
			break
		} else if err != nil {
			return 0, err
		}
		difference = 0
		for l := range p {
			if larger := max(math.Abs(p[l]), math.Abs(coarse[l])); larger >= floor {
				difference = max(difference, math.Abs(p[l]-coarse[l])/larger)
			}
		}
		if difference <= agreement*promise {
			break
		}
	}
	return difference, nil
}

// deepen calls compute, which fills p, with a depth that suits the last outage.
// Too small a depth only leaves out failures, so its result tells a safe one.
func (e *evaluator) deepen(p []float64, compute func() error) error {
	e.depth = e.tail + usualDepth
	if err := compute(); err != nil {
		return err
	}
	needed := min(e.tail-math.Log(max(0, p[len(p)-1])), fullDepth)
	if !(needed > e.depth) {
		return nil
	}
	e.depth = needed
	return compute()
}
