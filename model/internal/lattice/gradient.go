package lattice

import (
	"slices"

	"harqlab/model/internal/outage"
)

// adjoint is a [radial] integrand that also sums its derivatives over the points:
// by the design at a fixed tilt, and by each number of the tilt.
type adjoint struct {
	radial    *radial
	byLengths bool
	byNats    float64
	// bySNR and byLength are by logarithms.
	bySNR, byLength vector
	byTilt          tilt
}

// at evaluates the integrand, and works back through its trace.
func (s *adjoint) at(p *point, tr *trace) float64 {
	r := s.radial
	t, by, rounds, value := &r.tilt, &s.byTilt, r.rounds, r.at(p, tr)
	by.logMass += value
	for i := range r.decoders {
		by.shift[i] -= value * (p.noise[i] + t.shift[i])
	}

	// Back through the end of the ray, to each |h_l|².
	var byPower vector
	if byScale := value * tr.failed.byScale; byScale > 0 {
		var e edge
		i, d := tr.binding, &r.decoders[tr.binding]
		d.differentiate(&e, &tr.snr, p.noise[i]+t.shift[i], tr.scale, s.byLengths)
		s.byNats += byScale * e.byNats
		by.shift[i] += byScale * e.byNoise
		for l := d.first; l < d.end; l++ {
			s.bySNR[l] -= byScale * e.share[l]
			s.byLength[l] += byScale * e.byLength[l]
			if tr.power[l] > 0 {
				byPower[l] -= byScale * e.share[l] / tr.power[l]
			}
		}
	}

	// Back through the two densities along the ray and through h, to y.
	var byNorm vector
	byLength, byUntilted := value*tr.full.meanSquare/2, -value*tr.failed.meanSquare/2
	factor, lambda, byFactor, byLambda := &t.onSight.factor, &t.onSight.lambda, &by.onSight.factor, &by.onSight.lambda
	for a := range r.axes {
		var byY vector
		for l, h := range tr.h[a][:rounds] {
			byLambda[l] -= byUntilted * h * h
			byGain := 2 * (byPower[l] - byUntilted*lambda[l]) * h
			for j, y := range tr.y[a][:l+1] {
				byFactor[l][j] += byGain * y
				byY[j] += byGain * factor[l][j]
			}
		}
		for j, y := range tr.y[a][:rounds] {
			byY[j] += 2 * (byLength + byUntilted) * y
			if a == 0 && r.channel.rician {
				byY[j] += value * (tr.failed.mean*t.onSight.pull[j] - tr.full.mean*t.onSight.mean[j])
				by.onSight.mean[j] += byY[j] - value*tr.full.mean*y
				by.onSight.pull[j] += value * tr.failed.mean * y
			}
			byNorm[j] += byY[j] * p.axes[a][j] * tr.shares.norm[j]
		}
		factor, lambda, byFactor, byLambda = &t.factor, &t.lambda, &by.factor, &by.lambda
	}
	r.split.addAdjoint(by, t, &tr.shares, value, &byNorm)
	return value
}

// through returns the change in the sum as the tilt changes, to first order.
func (s *adjoint) through(from, to *tilt, rounds int) float64 {
	by := &s.byTilt
	change := by.logMass * (to.logMass - from.logMass)
	add := func(by, from, to *vector) {
		for j := range rounds {
			change += by[j] * (to[j] - from[j])
		}
	}
	add(&by.lambda, &from.lambda, &to.lambda)
	add(&by.onSight.lambda, &from.onSight.lambda, &to.onSight.lambda)
	add(&by.onSight.mean, &from.onSight.mean, &to.onSight.mean)
	add(&by.onSight.pull, &from.onSight.pull, &to.onSight.pull)
	add(&by.bend, &from.bend, &to.bend)
	add(&by.stretch, &from.stretch, &to.stretch)
	add(&by.shift, &from.shift, &to.shift)
	for l := range rounds {
		add(&by.onSight.factor[l], &from.onSight.factor[l], &to.onSight.factor[l])
		add(&by.factor[l], &from.factor[l], &to.factor[l])
	}
	return change
}

// tiltStep is the step, in the logarithm of a variable, of the differences that
// follow the tilt. TestGradientsAgainstDifferences would notice a bad one.
const tiltStep = 1e-7

// gradient returns the derivatives of the integrand's mean over so many points,
// for a packet of all rounds, ordered as in outage.Derivatives.
//
// The true outage does not depend on the tilt, but a mean over few points does a
// little, and a search needs the gradient of what it is given. So the tilt, which
// costs no more than a few dozen points, is found again after a step in each variable.
func (s *adjoint) gradient(packet outage.Packet, points int) []float64 {
	r, all := s.radial, len(packet.Rounds)
	gradient := make([]float64, 1+all*(1+count(s.byLengths)))
	set := func(variable int, direct float64, g *gaussian, decoders []decoder) {
		moved := saddle(g, decoders)
		gradient[variable] = (direct + s.through(&r.tilt, &moved, r.rounds)/tiltStep) / float64(points)
	}
	p := packet
	p.Nats *= 1 + tiltStep
	set(0, s.byNats*packet.Nats, r.channel, newDecoders(p, r.rounds))
	for l := range r.rounds {
		g := *r.channel
		g.gain[l] *= 1 + tiltStep
		set(1+l, s.bySNR[l], &g, r.decoders)
		if s.byLengths {
			p := packet
			p.Rounds = slices.Clone(p.Rounds)
			p.Rounds[l].Length *= 1 + tiltStep
			set(1+all+l, s.byLength[l], r.channel, newDecoders(p, r.rounds))
		}
	}
	return gradient
}
