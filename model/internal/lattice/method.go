// Package lattice computes the outage of Type I and IR on any channel that is
// made of Gaussian processes, whatever their correlation, to a relative error of
// 1e-3. It serves where no structure reduces the integral to few dimensions.
//
// The method is spherical-radial integration with importance sampling:
//
//   - [gaussian] writes the channel through independent innovations.
//   - [saddle] finds a [tilt] of their density that makes failure common.
//   - A [pointMaker] turns the points of a lattice rule into directions.
//   - Along each, [radial] integrates the density up to where a [decoder] succeeds.
//   - [integral.refine] doubles the lattice until its random shifts agree.
//
// A search takes one small lattice of [radial], and [adjoint] gives its gradient.
// The checked outage of Type I takes [sequential], which needs fewer points.
//
// docs/lattice-outage.md gives the formulas and the measurements.
package lattice

import (
	"context"

	"harqlab/model/internal/outage"
)

// Method is the [outage.Method] of this package.
type Method struct{}

// MaxRounds implements [outage.Method].
func (Method) MaxRounds(p outage.Packet) int {
	if processes, _ := realProcesses(p.Channel.Law); processes == 0 || p.Combining == outage.Chase {
		return 0
	}
	return maxRounds
}

// Checked implements [outage.Method].
func (Method) Checked(ctx context.Context, p outage.Packet) (outage.Result, error) {
	radials, err := newRadials(p)
	if err != nil {
		return outage.Result{}, err
	}
	if p.Combining == outage.Selection {
		return sequentialIntegral(radials).refine(ctx)
	}
	return radialIntegral(radials).refine(ctx)
}

// estimatePoints is the size of the one lattice that estimates the outage after
// each round. It trades the time of a search against how near the optimum it
// ends; TestErrorOverTheDomain would notice too few.
var estimatePoints = [maxRounds]int{128, 256, 512, 1024, 2048, 2048, 4096, 4096}

// Estimate implements [outage.Method].
func (Method) Estimate(ctx context.Context, p outage.Packet) ([]float64, error) {
	radials, err := newRadials(p)
	if err != nil {
		return nil, err
	}
	sums, err := radialIntegral(radials).sum(ctx, rules[0], 0, estimatePoints[:len(p.Rounds)])
	if err != nil {
		return nil, err
	}
	rounds := make([]float64, len(p.Rounds))
	for l := range rounds {
		rounds[l] = min(sums[l]/float64(estimatePoints[l]), 1)
	}
	return rounds, nil
}

// Derivatives implements [outage.Method], with first derivatives alone.
func (Method) Derivatives(ctx context.Context, p outage.Packet, byLengths bool, _ [][]float64) (outage.Derivatives, error) {
	radials, err := newRadials(p)
	if err != nil {
		return outage.Derivatives{}, err
	}
	adjoints := make([]adjoint, len(radials))
	in := newIntegral(radials, radialLayout, func(r *radial) integrand {
		adjoints[r.rounds-1] = adjoint{radial: r, byLengths: byLengths}
		return &adjoints[r.rounds-1]
	})
	if _, err := in.sum(ctx, rules[0], 0, estimatePoints[:len(p.Rounds)]); err != nil {
		return outage.Derivatives{}, err
	}
	var d outage.Derivatives
	for l := range adjoints {
		d.Gradient = append(d.Gradient, adjoints[l].gradient(p, estimatePoints[l]))
	}
	return d, nil
}
