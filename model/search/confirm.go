package search

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/sqp"
)

// probe is the length of the step with which derivatives are checked. It is long
// enough to outweigh an estimate's rounding, and short enough for its square not
// to matter (TestWrapperWithStaleDerivatives, TestNoisyModelIsReported).
const probe = 3e-5

// confirmDerivatives checks the gradient on which a descent ended. If the model's
// own does not predict its estimate, a wrapper has changed the one and inherited
// the other. If differences were taken, and a step does not change the estimate by
// twice as much as half of it, the model is noisy and the descent has not converged.
func (d *descent) confirmDerivatives() error {
	const analyticTolerance, noiseTolerance = 5e-3, 0.1
	if d.lists == nil {
		return nil
	}
	step := make([]float64, len(d.at.X))
	for v := range step {
		if step[v] = -probe / math.Sqrt(float64(1+v)); v == d.index[0] {
			step[v] *= -1
		}
	}
	along := func(share float64) ([]float64, error) {
		return d.oracle.estimate(d.design(floats.AddScaledTo(make([]float64, len(step)), d.at.X, share, step)))
	}
	moved, err := along(1)
	switch {
	case err != nil:
	case !d.analytic:
		var half []float64
		half, err = along(0.5)
		if err == nil && !d.changesBy(moved, func(l int) float64 { return 2 * (half[l] - d.at.Memo[l]) }, noiseTolerance) {
			d.status = sqp.Stalled
		}
	case !d.changesBy(moved, func(l int) float64 { return floats.Dot(d.jacobian.Row(l), step) }, analyticTolerance):
		d.oracle.differentiator = nil
		return errDistrusted
	}
	return unlessRuledOut(err)
}

// confirmRoom checks that the descent was not just stopped by the edge of the
// model's range. It reports whether the rate could rise no further, and takes a
// descent that ends at any other edge not to have converged.
func (d *descent) confirmRoom() (rateAtEdge bool, err error) {
	const room = 0.01 // in each variable
	for v := 0; d.blocked && v < len(d.solver.Point.X); v++ {
		for _, step := range []float64{+room, -room} {
			x := slices.Clone(d.solver.Point.X)
			x[v] = max(d.lower[v], min(x[v]+step, d.upper[v]))
			if _, err := d.oracle.estimate(d.design(x)); ruledOut(err) {
				d.status = sqp.Stalled
				return v == d.index[0] && step > 0, nil
			} else if err != nil {
				return false, err
			}
		}
	}
	return false, nil
}

// changesBy reports whether each round's outage has changed from the last expanded
// point by what was predicted, after a step of the length probe.
func (d *descent) changesBy(outage []float64, predicted func(l int) float64, tolerance float64) bool {
	for l, p := range d.at.Memo {
		if change := predicted(l); math.Abs(outage[l]-p-change) > tolerance*(math.Abs(change)+probe*p)+leastOutage {
			return false
		}
	}
	return true
}
