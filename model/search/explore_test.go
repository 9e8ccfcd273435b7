package search

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"harqlab/model"
)

// bestOfStarts returns the efficiency of the best local optimum from the given
// patterns of active rounds, each tried plainly and with random levels.
func bestOfStarts(t *testing.T, p model.Problem, patterns [][]int) (best float64) {
	o := &oracle{ctx: t.Context(), problem: p, model: model.Exact{}, fast: model.Exact{}}
	s, rng := &solver{Problem: p, oracle: o, maxOdds: logit(maxOutage(p))}, rand.New(rand.NewPCG(7, 8))
	for _, active := range patterns {
		for _, spread := range []float64{0, 0.6} {
			pt, err := s.start(active, 0.1)
			for k := range pt.levels {
				pt.levels[k] += spread * rng.NormFloat64()
			}
			if err == nil {
				pt, err = s.descend(pt, math.Inf(1))
			}
			if err == nil && pt.converged {
				best = max(best, math.Exp(-pt.merit()))
			}
		}
	}
	return best
}

// patterns returns every set of active rounds, or for many rounds every suffix.
func patterns(rounds int) (all [][]int) {
	if rounds > 8 {
		for n := range rounds {
			all = append(all, suffix(rounds, n+1))
		}
		return all
	}
	for set := 1; set < 1<<rounds; set++ {
		var active []int
		for l := range rounds {
			if set>>l&1 == 1 {
				active = append(active, l)
			}
		}
		all = append(all, active)
	}
	return all
}

func TestExploreMatchesBruteForce(t *testing.T) {
	problem := func(s model.Scheme, rounds int, rho, maxOutage, minGoodput float64, gains ...float64) model.Problem {
		return model.Problem{Scheme: s, Rounds: rounds, Channel: model.Channel{Rho: rho, Gains: gains}, MaxOutage: maxOutage, MinGoodput: minGoodput}
	}
	problems := []model.Problem{
		// Optima that no single silent round leads to.
		problem(model.TypeI, 4, 0.9, 1, 0.5, 1.057, 0.988, 0.956, 1.006),
		problem(model.TypeI, 6, 0.99, 0.3, 5, 1.1, 1.011, 1.114, 1.015, 0.951, 1.007),
		problem(model.CC, 6, 0.95, 0.1, 0.1, 0.937, 0.895, 0.989, 1.042, 1.119, 0.931),
		// Several openings, each a local optimum.
		problem(model.CC, 6, 0.95, 0.1, 0.1),
		problem(model.CC, 32, 1, 1, 0.1),
		problem(model.CC, 32, 0.99, 1e-30, 0.5),
		problem(model.CC, 32, 0.999, 1e-30, 1e-3),
		problem(model.IR, 5, 0.95, 0.1, 0.1),
		// Last rounds that are almost never sent, and powers 300 dB apart.
		problem(model.TypeI, 32, 0, 1e-12, 0.1),
		problem(model.TypeI, 32, 0.3, 1e-4, 1e-3),
		problem(model.CC, 20, 1, 1e-30, 15),
	}
	rng := rand.New(rand.NewPCG(9, 10))
	pick := func(options ...float64) float64 { return options[rng.IntN(len(options))] }
	for i := range 80 {
		p := problem(model.Scheme(1+i%2), 2+rng.IntN(5), pick(0, 0.5, 0.9, 0.97, 0.999, 1), pick(1, 0.1, 1e-3), pick(0.1, 2, 8))
		for spread := pick(0, 0.1, 1); spread > 0 && len(p.Channel.Gains) < p.Rounds; {
			p.Channel.Gains = append(p.Channel.Gains, math.Exp(spread*rng.NormFloat64()))
		}
		problems = append(problems, p)
	}
	for _, p := range problems {
		s, err := Optimize(t.Context(), p, model.Exact{})
		if err != nil {
			t.Fatalf("%v: %v", p, err)
		}
		got, want := s.Design.Metrics(s.Outage.Rounds).EnergyEfficiency, bestOfStarts(t, p, patterns(p.Rounds))
		if !(got >= want*(1-1e-7) && got < want*1.001) || slices.Contains(s.Outage.Warnings, warnUnconverged) {
			t.Errorf("%v: efficiency %.10g with %+v, want %.10g", p, got, s, want)
		}
	}
}
