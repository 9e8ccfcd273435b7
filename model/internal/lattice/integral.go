package lattice

import (
	"context"
	"fmt"
	"math"
	"slices"

	"harqlab/model/internal/lattice/rank1"
	"harqlab/model/internal/outage"
)

// Within these limits nothing overflows, and rounding stays far below the
// rule's error. The tilted factor loses digits as the λ of two rounds part.
const (
	minSNR, maxSNR = 1e-100, 1e100
	minNats        = 1e-100
	maxTiltRatio   = 1e22
)

var errRange = fmt.Errorf("%w: the rate or an SNR is outside the numerical range of the exact outage", outage.ErrNoValue)

// integral is a packet, ready to be integrated.
type integral struct {
	packet outage.Packet
	points *pointMaker
	// after[l] is the integrand of the outage after round l.
	after []*radial
}

func newIntegral(p outage.Packet) (*integral, error) {
	for _, r := range p.Rounds {
		if r.Credit >= p.Nats {
			// Then a weaker signal can decode better, and a ray can leave the
			// region of failure twice.
			return nil, fmt.Errorf("%w: log_term alone exceeds the rate, where the normal approximation has no meaning", outage.ErrNoValue)
		}
		if r.SNR < minSNR || r.SNR > maxSNR || p.Nats < minNats {
			return nil, errRange
		}
	}
	g, err := newGaussian(p)
	if err != nil {
		return nil, err
	}
	rounds, noises := len(p.Rounds), 0
	if p.Blocklength > 0 {
		noises = len(newDecoders(p, rounds))
	}
	in := &integral{packet: p, points: newPointMaker(g, rounds, noises)}
	for l := range rounds {
		r := newRadial(g, newDecoders(p, l+1), in.points)
		if lambda := r.tilt.lambda[:l+1]; !(slices.Max(lambda) < maxTiltRatio*max(slices.Min(lambda), 1)) {
			return nil, errRange
		}
		in.after = append(in.after, r)
	}
	return in, nil
}

// sum adds up the integrand after each round l over the rule's points from the
// first up to, but not including, ends[l]. It adds their derivatives to
// adjoints, unless that is nil.
func (in *integral) sum(ctx context.Context, rule *rank1.Rule, first int, ends []int, adjoints []adjoint) (sums vector, err error) {
	const checkEvery = 1024
	var p point
	var tr trace
	rounds := len(in.after)
	for i := first; i < slices.Max(ends); i++ {
		if i%checkEvery == 0 && ctx.Err() != nil {
			return sums, ctx.Err()
		}
		for i >= ends[rounds-1] {
			rounds--
		}
		in.points.fill(&p, rounds, rule, i)
		for l, r := range in.after[:rounds] {
			if i >= ends[l] {
				continue
			}
			value := r.at(&p, &tr)
			sums[l] += value
			if adjoints != nil {
				adjoints[l].add(r, &p, &tr, value)
			}
		}
	}
	if slices.ContainsFunc(sums[:], func(x float64) bool { return !(x < math.MaxFloat64) }) {
		return sums, errRange
	}
	return sums, nil
}
