package exact

import (
	"context"
	"math"

	"harqlab/model/internal/inorder"
)

// selectionOutage computes p_l = E[Π_(k≤l) F_k], where F_k is the chance that
// round k fails, given the common fade.
func (e *evaluator) selectionOutage(ctx context.Context, p []float64) error {
	if err := e.meanOutage(ctx, e.firstRound(), p[:1]); err != nil {
		return err
	}
	compute := func() error {
		s, err := e.newSelector()
		products := e.arena.Vector(len(e.fades))
		for i, f := range e.fades {
			products[i] = f.weight
		}
		for l := 0; l < len(p) && err == nil; l++ {
			s.begin(l)
			alive := products[:len(e.fades.aliveIn(l))]
			if s.multiply(alive); l > 0 {
				p[l] = inorder.Sum(alive)
			}
			err = ctx.Err()
		}
		return err
	}
	if !e.selectionNeedsDepth() {
		e.depth = math.Inf(1)
		return compute()
	}
	return e.deepen(p, compute)
}

// selectionNeedsDepth reports whether Type I has a lower end to cut off. A small
// shape has none, since its fades reach down to 0.
func (e *evaluator) selectionNeedsDepth() bool {
	return e.short() || e.sight > 0 || e.shape > usualDepth
}

// selector gives the chance that one round fails, given the common fade.
type selector struct {
	*evaluator
	decoder decoder
	// Below the SNR low every round fails, and above high none does. They are
	// equal at an infinite blocklength.
	low, high float64
	// round is the present one. Given the common fade, its SNR times perSNR has a
	// noncentral gamma law, whose noncentrality is the coherent power times perPower.
	round            *round
	perSNR, perPower float64
	// narrow is the noncentrality from which the round's own fade is narrower than
	// the decoder's threshold. It is set for short packets.
	narrow float64
	// mixture holds the chances for the terms of the round's Poisson mixture.
	mixture []chance
}

// newSelector also lays the evaluator's fades and thresholds.
func (e *evaluator) newSelector() (selector, error) {
	s := selector{evaluator: e, decoder: e.decoder()}
	e.thresholds = e.layThresholds(e.thresholds[:0], s.decoder, 0)
	s.low, s.high = e.thresholds[0].snr, e.thresholds[len(e.thresholds)-1].snr
	if s.layFades(); len(e.fades) >= maxFades {
		return s, errGrid
	}
	return s, nil
}

// begin turns to round l.
func (s *selector) begin(l int) {
	r := &s.rounds[l]
	s.round, s.perSNR, s.perPower = r, 1/(r.scale*r.own), 1/r.own
	if s.short() && r.own > 0 {
		s.beginShort()
	}
}

// multiply multiplies the product of each leading fade by the round's chance of failure.
func (s *selector) multiply(products []float64) {
	r, v := s.round, s.high*s.perSNR
	switch {
	case s.short():
		for i := range products {
			products[i] *= s.shortFailure(s.fades[i]).value
		}
	case r.own == 0: // the grid ends where this round succeeds
	default:
		for i := range products {
			products[i] *= s.gammaAt(r.coherent(s.fades[i])*s.perPower, v).CDF
		}
	}
}

// differentiateSelection adds the derivatives of every round but the first.
func (e *evaluator) differentiateSelection(ctx context.Context, d derivatives) error {
	if e.depth = math.Inf(1); e.selectionNeedsDepth() {
		if err := e.selectionOutage(ctx, e.arena.Vector(len(e.rounds))); err != nil { // to find the depth
			return err
		}
	}
	s, err := e.newSelector()
	if err != nil {
		return err
	}
	if e.short() {
		s.chain().addTo(d)
		return ctx.Err()
	}
	part := e.blank(d)
	s.chain().addTo(part)
	if e.rounds[0].own == 0 {
		s.addEdge(part)
	}
	d.addAtThreshold(part, e.thresholds[0])
	return ctx.Err()
}

func (s *selector) chain() *chain {
	c := s.newChain(1, len(s.rounds))
	before := s.arena.Vector(len(s.fades))
	for i, f := range s.fades {
		before[i] = f.weight
	}
	for l := range s.rounds {
		s.begin(l)
		fades := s.fades.aliveIn(l)
		m := s.arena.Matrix(3, len(fades))
		terms, slope, third := m.Row(0), m.Row(1), m.Row(2)
		for i, f := range fades {
			var value float64
			if s.short() {
				j := s.shortFailure(f)
				value, slope[i], third[i] = j.value, relative(j.bySNR, j.value), relative(j.byRate, j.value)
			} else {
				value, slope[i], third[i], _ = s.failureSlopes(f)
			}
			terms[i] = before[i] * value
		}
		c.rounds[l], before = factor{terms: terms, slope: slope, bend: third}, terms
		if s.short() {
			c.rounds[l] = factor{terms: terms, slope: slope, other: third, otherVariable: rateVariable}
		}
	}
	return c
}

// relative returns change/value, or 0 if the value is about to underflow.
func relative(change, value float64) float64 {
	if math.Abs(value) < 1e-305 {
		return 0
	}
	return change / value
}

// failureSlopes returns F at an infinite blocklength and, relative to F, its first
// two derivatives by ln SNR and its first by the logarithm of the fade's power.
func (s *selector) failureSlopes(f fade) (cdf, slope, bend, drift float64) {
	r := s.round
	if r.own == 0 {
		return 1, 0, 0, 0
	}
	coherent, v := r.coherent(f), s.high*s.perSNR
	point := s.gammaAt(coherent*s.perPower, v)
	first, second := s.logSlopes(point, v)
	moved, inverse := relative(r.shared*f.power+r.apart*r.common*f.cross/2, coherent), relative(1, point.CDF)
	return point.CDF, -first * inverse, second * inverse, -point.Drift * moved * inverse
}

// addEdge adds the derivatives by the SNR of a first round that sees the common
// fade itself. That SNR sets the upper end of the integral over the fade's power.
func (s *selector) addEdge(d derivatives) {
	end := s.high / s.rounds[0].scale
	s.fades = s.fades[:0]
	if _, high := s.fadeRange(); end < high {
		s.addRing(end, end, s.coupling(len(s.rounds)), len(s.rounds))
	}
	slopes := s.arena.Vector(len(s.rounds))
	for _, f := range s.fades {
		// term is the integrand times the power, and growth its derivative by ln power over itself.
		term, growth := f.weight, s.shape-end+math.Sqrt(s.sight)*f.cross/2
		for l := 1; l < len(s.rounds); l++ {
			s.begin(l)
			cdf, slope, _, drift := s.failureSlopes(f)
			term, growth, slopes[l] = term*cdf, growth+drift, slope
			d.gradient.Row(l)[snrVariable(0)] -= term
			d.addSecond(l, 0, 0, term*growth)
			for k := 1; k <= l; k++ {
				d.addSecond(l, k, 0, -term*slopes[k])
			}
		}
	}
}
