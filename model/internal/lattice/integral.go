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

// integrand has the outage after one round as its mean over points. It keeps
// its intermediate results in the trace.
type integrand interface {
	at(p *point, tr *trace) float64
}

// integral is a packet, ready to be integrated.
type integral struct {
	points *pointMaker
	// after[l] belongs to round l.
	after []integrand
}

// newRadials checks the packet, and returns the integrand of each round.
func newRadials(p outage.Packet) ([]*radial, error) {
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
	radials := make([]*radial, len(p.Rounds))
	for l := range radials {
		radials[l] = newRadial(g, newDecoders(p, l+1))
		if lambda := radials[l].tilt.lambda[:l+1]; !(slices.Max(lambda) < maxTiltRatio*max(slices.Min(lambda), 1)) {
			return nil, errRange
		}
	}
	return radials, nil
}

// newIntegral turns each round's radial integrand into the one that is wanted,
// whose points have this layout.
func newIntegral(radials []*radial, need func(g *gaussian, noises int) layout, turn func(*radial) integrand) integral {
	last, noises := radials[len(radials)-1], 0
	if last.decoders[0].perUse > 0 {
		noises = len(last.decoders)
	}
	in := integral{points: newPointMaker(need(last.channel, noises), len(radials))}
	for _, r := range radials {
		in.after = append(in.after, turn(r))
	}
	return in
}

func radialIntegral(radials []*radial) integral {
	return newIntegral(radials, radialLayout, func(r *radial) integrand { return r })
}

func sequentialIntegral(radials []*radial) integral {
	return newIntegral(radials, sequentialLayout, func(r *radial) integrand { return newSequential(r) })
}

// sum adds up the integrand after each round l over the rule's points from the
// first up to, but not including, ends[l].
func (in integral) sum(ctx context.Context, rule *rank1.Rule, first int, ends []int) (sums vector, err error) {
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
			if i < ends[l] {
				sums[l] += r.at(&p, &tr)
			}
		}
	}
	if slices.ContainsFunc(sums[:], func(x float64) bool { return !(x < math.MaxFloat64) }) {
		return sums, errRange
	}
	return sums, nil
}
