package search

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"harqlab/model"
)

// start returns a first guess for the given active rounds, with at most the given
// outage. It tries about the powers that suit independent rounds with no bound on
// outage. If they give too much outage, it raises the later rounds.
func (s *solver) start(active []int, outage float64) (point, error) {
	n, usual := float64(len(active)), logit(outage)
	pt := point{active: active, odds: min(s.maxOdds, usual), lever: lever{response: -min(n, 1+math.Sqrt(n))}}
	base := s.baseLevel(s.rate(pt), n)
	shaped := func(rise func(k int) float64) point {
		pt := pt
		pt.levels = nil
		for k, round := range active {
			pt.levels = append(pt.levels, base+rise(k)-math.Log(s.Channel.Gain(round)))
		}
		if s.Uniform {
			pt.levels = []float64{floats.Sum(pt.levels) / n}
		}
		return pt
	}
	// ramp rises linearly, which suits rounds that all see the same fade.
	ramp := func(height float64) point { return shaped(func(k int) float64 { return height * float64(k+1) / n }) }

	plain, err := s.evaluate(ramp(0.3))
	if err != nil {
		return plain, err
	}
	gap := plain.excess
	if gap < 0 || s.Uniform {
		plain.odds += max(min(gap, 0), -20)
		return plain, nil
	}
	// As in the closed form, the gaps between levels double towards the last round.
	gap = min(gap, usual+1-pt.odds)
	steep := shaped(func(k int) float64 { return 0.3*float64(k+1)/n + 0.45*gap*math.Ldexp(1, k+1-len(active)) })
	if s.Channel.Correlation(active[len(active)-1]) < 0.7 {
		return steep, nil
	}
	return s.cheapest(steep, ramp(gap+1), ramp(gap/4+1))
}

// baseLevel returns ln SNR near the optimum of n independent rounds.
func (s *solver) baseLevel(rate, n float64) float64 {
	nats, share := min(rate*math.Ln2, maxLevel), math.Pow(n, -0.7)
	switch s.Scheme {
	case model.CC:
		return math.Log(share * math.Expm1(nats))
	case model.IR:
		return math.Log(math.Expm1(share * nats))
	}
	return math.Log(math.Expm1(nats))
}

// cheapest returns the guess that costs least at its target outage.
func (s *solver) cheapest(guesses ...point) (best point, err error) {
	best.cost, err = math.Inf(1), errInfeasible
	for _, guess := range guesses {
		pt, failure := s.restore(guess, 0.02)
		if failure != nil && !hopeless(failure) {
			return pt, failure
		}
		if failure == nil && pt.cost < best.cost {
			best, err = pt, nil
		}
	}
	return best, err
}
