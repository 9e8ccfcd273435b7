package search

import (
	"math"

	"harqlab/model"
)

// A start's log odds are fitted roughly, unless one step of a descent, which costs
// several estimates, can finish a close fit (TestWorkIsBounded).
const roughly, closely = 0.7, 5e-6

// fitPowers scales the free powers together until the outage is about the usual
// one, and then raises the later rounds most, until it is about the target.
func (s *searcher) fitPowers(g guess, usual, target float64) (guess, error) {
	const above, below = 1, 10 // how far the log odds may be from the usual
	near := roughly
	if target < usual && (s.Uniform || s.Rounds == 1) {
		near = closely // the limit alone then decides the powers
	}
	raise := func(g guess, odds float64, weight func(l int) float64) (guess, error) {
		return s.fitOutage(g, odds, near, func(shift float64) model.Design {
			return s.amplified(g.design, func(l int) float64 { return math.Exp(shift * weight(l)) })
		})
	}
	evenly := func(int) float64 { return 2 / float64(1+s.Rounds) }
	if s.Uniform || s.Rounds == 1 {
		return raise(g, logit(target), evenly)
	}
	var err error
	if odds := g.odds(); odds > logit(usual)+above || odds < logit(target)-below {
		if g, err = raise(g, logit(usual), evenly); err != nil {
			return g, err
		}
	}
	if g.odds() < logit(target) {
		return g, nil
	}
	// For independent rounds, as in the closed form, each gap in ln P doubles the
	// last. Rounds that see one fade rise linearly.
	common := commonRise * float64(max(s.Rounds-2, 0)) / float64(s.Rounds*s.Rounds)
	best, err := raise(g, logit(target), func(l int) float64 { return common + (1-common)*math.Ldexp(1, l+1-s.Rounds) })
	if err != nil || s.Rounds < 3 || s.correlation(s.Rounds-2, s.Rounds-1) < strongCorrelation {
		return best, err
	}
	linear, err := raise(g, logit(target), func(l int) float64 { return float64(l+1) / float64(s.Rounds) })
	if err == nil && linear.design.Metrics(linear.outage).AveragePower < best.design.Metrics(best.outage).AveragePower {
		best = linear
	}
	return best, err
}

// fitLoneRound raises the power of a start that sends one round only, until it about
// meets max_outage. Where a lower rate cannot do that instead, this is all that a
// descent could do, and the outage of one round costs next to nothing.
func (s *searcher) fitLoneRound(g guess) (guess, error) {
	if len(sent(g.design)) > 1 || !s.onlyPowerCosts() || g.odds() < logit(s.MaxOutage) {
		return g, nil
	}
	return s.fitOutage(g, logit(s.MaxOutage), roughly, func(shift float64) model.Design {
		return s.amplified(g.design, func(int) float64 { return math.Exp(2 * shift) })
	})
}

// fitOutage follows a path of designs from g, along which the outage falls, until
// its log odds are near the given ones. It uses the secant method within a
// bracket, and returns the nearest design that it finds.
func (s *searcher) fitOutage(g guess, odds, near float64, path func(shift float64) model.Design) (guess, error) {
	const maxSteps, firstStride, flat = 20, 4.0, 1e-3
	low, high := math.Inf(-1), math.Inf(1)
	at, excess, slope, stride := 0.0, g.odds()-odds, -2.0, firstStride
	for steps := 0; steps < maxSteps && math.Abs(excess) > near; steps++ {
		if excess > 0 {
			low = at
		} else {
			high = at
		}
		next := at + max(-stride, min(-excess/slope, stride))
		if stride *= 2; !(next > low && next < high) {
			next = (low + high) / 2
		}
		d := path(next)
		outage, err := s.oracle.estimate(d)
		if err != nil {
			return g, unlessRuledOut(err)
		}
		tried := guess{d, outage}
		secant := (tried.odds() - odds - excess) / (next - at)
		if math.Abs(secant) < flat && tried.outage[s.Rounds-1] > leastOutage {
			break // every power is at its limit, or the noise of a short packet sets a floor
		}
		if at, excess = next, tried.odds()-odds; !(math.Abs(excess) > math.Abs(g.odds()-odds)) {
			g = tried
		}
		if secant < 0 && finite(secant) {
			slope = secant
		}
	}
	return g, nil
}
