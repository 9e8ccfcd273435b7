package lattice

import (
	"context"
	"math"

	"gonum.org/v1/gonum/stat"

	"harqlab/model/internal/lattice/rank1"
	"harqlab/model/internal/outage"
)

const (
	// promise is the relative error that the rule is refined to.
	promise = 1e-3
	// shifts is the number of independent copies of the lattice. More give a
	// steadier estimate of the error, and fewer leave more points for each.
	shifts = 12
	// standardErrors of the mean make the stated error. That is the 99.5% point of
	// Student's |t| for 12 shifts; TestStatedErrorCoversTheTrueOne measures its coverage.
	standardErrors = 3.5
	// fewestPoints keeps a small lattice from agreeing with itself by chance.
	fewestPoints = 1 << 8
	// mostPoints bounds the time. A rule goes beyond rank1.MaxPoints only if that
	// can still keep the promise.
	mostPoints = 4 * rank1.MaxPoints
	// leastError covers what all shifts have in common: the tables and the rays.
	leastError = 3e-5
	// A lattice whose error is within the last blendWidth of the promise is
	// blended with the next, so that the outage does not jump between them.
	blendWidth = 0.1
)

// refinement follows the outage after one round through ever larger lattices.
type refinement struct {
	sums [shifts]float64
	// value and err are the blend of the lattices so far, whose weights add up
	// to settled.
	value, err, settled float64
}

// settle takes the sums over so many points.
func (r *refinement) settle(points int) {
	var mean float64
	for _, sum := range r.sums {
		mean += sum / float64(shifts*points)
	}
	err := leastError
	if mean > 0 {
		relative := r.sums
		for i := range relative {
			relative[i] /= mean * float64(points)
		}
		err += standardErrors * stat.StdDev(relative[:], nil) / math.Sqrt(shifts)
	}
	weight := min(max((1-err/promise)/blendWidth, 0), 1)
	if points >= rank1.MaxPoints && err > promise*math.Sqrt(mostPoints/float64(points)) || points == mostPoints {
		weight = 1
	}
	weight *= 1 - r.settled
	r.value, r.err, r.settled = r.value+weight*mean, r.err+weight*err, r.settled+weight
}

// refine doubles the lattice of each round until its shifts agree.
func (in integral) refine(ctx context.Context) (outage.Result, error) {
	rounds := make([]refinement, len(in.after))
	ends := make([]int, len(rounds))
	for done, points := 0, fewestPoints; points <= mostPoints; done, points = points, 2*points {
		for l := range rounds {
			if rounds[l].settled < 1 {
				ends[l] = points
			}
		}
		for shift := range shifts {
			sums, err := in.sum(ctx, rules[shift], done, ends)
			if err != nil {
				return outage.Result{}, err
			}
			for l := range rounds {
				rounds[l].sums[shift] += sums[l]
			}
		}
		for l := range rounds {
			if ends[l] == points {
				rounds[l].settle(points)
			}
		}
	}
	result, before := outage.Result{Promise: promise}, 1.0
	for _, r := range rounds {
		before = min(before, r.value) // a round never raises the outage
		result.Rounds, result.Error = append(result.Rounds, before), max(result.Error, r.err)
	}
	return result, nil
}

var rules = func() (all [shifts]*rank1.Rule) {
	for i := range all {
		all[i] = rank1.Shifted(i)
	}
	return all
}()
