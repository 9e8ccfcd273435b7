package search

import (
	"math"
	"slices"

	"harqlab/model"
)

// explore returns the best local optimum over the patterns of silent rounds.
func (s *solver) explore() (point, error) {
	all := make([]int, s.Rounds)
	for l := range all {
		all[l] = l
	}
	if s.Uniform || s.Scheme != model.TypeI {
		return s.descend(s.start(all))
	}
	var best point
	var failure error
	for first := range all {
		pt, err := s.descend(s.start(all[first:]))
		switch {
		case hopeless(err):
			failure = err
		case err != nil:
			return pt, err
		case best.active == nil || pt.cost < best.cost-noise:
			best = pt
		}
	}
	if best.active == nil {
		return best, failure
	}
	return best, nil
}

// start returns a first guess for the given active rounds. As in the closed
// form, the gaps between levels double towards the last round, and they widen
// as the target outage falls.
func (s *solver) start(active []int) point {
	n := float64(len(active))
	pt := point{active: slices.Clone(active), odds: min(s.maxOdds, logit(0.5/(1+n))), response: -min(n, 1+math.Sqrt(n))}
	threshold := s.rate(pt) * math.Ln2
	base := math.Log(math.Expm1(min(threshold, 700)))
	switch s.Scheme {
	case model.CC:
		base -= math.Log(n) * 0.7
	case model.IR:
		base = math.Log(math.Expm1(min(threshold/math.Pow(n, 0.7), 700)))
	}
	if s.Uniform {
		pt.levels = []float64{base - math.Log(s.Channel.Gain(0))}
		return pt
	}
	boost := 0.3 + 0.45*(logit(0.5/(1+n))-pt.odds)
	for k, round := range active {
		ramp := boost*math.Ldexp(1, k+1-len(active)) + 0.5*float64(k)/n
		pt.levels = append(pt.levels, base+ramp-math.Log(s.Channel.Gain(round)))
	}
	return pt
}
