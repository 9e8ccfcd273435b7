package search_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"harqlab/model"
	"harqlab/model/search"
)

// picker draws from lists of options, by a seed.
func picker(seed int) func(options ...float64) float64 {
	rng := rand.New(rand.NewPCG(uint64(seed), 1))
	return func(options ...float64) float64 { return options[rng.IntN(len(options))] }
}

// randomProblem returns a valid problem with any objective, limits and form.
func randomProblem(seed int) model.Problem {
	for pick := picker(seed); ; {
		p := model.Problem{
			Scheme: model.Scheme(pick(1, 1, 1, 2, 2, 2, 3)), Rounds: int(pick(1, 2, 3, 4)), Objective: model.Objective(pick(0, 0, 1, 2, 3)),
			Channel:   model.Channel{Rho: pick(0, 0.5, 0.9)},
			Radio:     model.Radio{CircuitPower: pick(0, 0.1, 10), AmplifierEfficiency: pick(0, 0.3)},
			MaxOutage: pick(1, 0.1, 1e-3), MinGoodput: pick(0, 0.1, 1),
			MaxPower: pick(0, 10, 1e3), MaxAveragePower: pick(0, 0, 20), MaxLongTermPower: pick(0, 0, 10),
		}
		if pick(0, 0, 1) == 1 {
			p.Rate = p.MinGoodput + pick(0.01, 1)
		}
		switch pick(0, 0, 0, 1, 2, 3) {
		case 1:
			p.Uniform = true
		case 2:
			p.Powers = slices.Repeat([]float64{pick(1, 8)}, p.Rounds)
		case 3:
			p.Powers = slices.Repeat([]float64{free}, p.Rounds)
			p.Powers[int(pick(0, 1))%p.Rounds] = pick(0, 3)
		}
		if p.Validate() == nil {
			return p
		}
	}
}

// best returns the optimum and its merit, which is −∞ if the problem is infeasible.
func best(t *testing.T, p model.Problem) (model.Solution, float64) {
	t.Helper()
	s, err := search.Optimize(t.Context(), p, model.Exact{})
	if errors.Is(err, model.ErrNoValue) {
		return s, math.Inf(-1)
	} else if err != nil {
		t.Fatalf("%+v: %v", p, err)
	}
	return s, check(t, p, model.Exact{}, s)
}

// scaleLimit returns the problem with one limit loosened by a factor.
func scaleLimit(p model.Problem, limit model.Limit, factor float64) model.Problem {
	switch limit {
	case model.LimitOutage:
		p.MaxOutage = min(1, factor*p.MaxOutage)
	case model.LimitGoodput:
		p.MinGoodput /= factor
	case model.LimitPower:
		p.MaxPower *= factor
	case model.LimitAveragePower:
		p.MaxAveragePower *= factor
	case model.LimitLongTermPower:
		p.MaxLongTermPower *= factor
	case model.LimitLength:
		p.MaxLength *= factor
	}
	return p
}

func TestLooserLimitNeverHurts(t *testing.T) {
	feasible := 0
	for seed := range 100 {
		p := randomProblem(seed)
		s, merit := best(t, p)
		if s.Design.Powers != nil {
			feasible++
		}
		for _, limit := range []model.Limit{model.LimitOutage, model.LimitGoodput, model.LimitPower, model.LimitAveragePower, model.LimitLongTermPower} {
			_, looser := best(t, scaleLimit(p, limit, 1.001))
			wantAtLeast(t, fmt.Sprintf("%+v with a looser %s", p, limit), looser, merit)
			if s.Design.Powers != nil && looser > merit+slack && !slices.Contains(s.Active, limit) {
				t.Errorf("%+v: a looser %s helps, but only %v are active", p, limit, s.Active)
			}
		}
	}
	if feasible < 60 {
		t.Errorf("only %d problems are feasible", feasible)
	}
}

func TestUnreachedLimitChangesNothing(t *testing.T) {
	for seed := 100; seed < 200; seed++ {
		p := randomProblem(seed)
		s, want := best(t, p)
		if s.Design.Powers == nil {
			continue
		}
		const room = 1.05
		m, q := p.Radio.Metrics(s.Design, s.Outage.Rounds), p
		tighten := func(limit *float64, to float64) {
			if *limit == 0 || to < *limit {
				*limit = to
			}
		}
		tighten(&q.MaxOutage, room*s.Outage.Rounds[p.Rounds-1])
		tighten(&q.MaxPower, room*slices.Max(s.Design.Powers))
		tighten(&q.MaxAveragePower, room*m.AveragePower)
		tighten(&q.MaxLongTermPower, room*m.LongTermPower)
		q.MinGoodput = max(q.MinGoodput, m.Goodput/room)
		if limited, got := best(t, q); math.Abs(got-want) > slack {
			t.Errorf("%+v: %+v becomes %+v", q, s, limited)
		}
	}
}

func TestUnitOfPowerChangesNothing(t *testing.T) {
	for seed := 200; seed < 260; seed++ {
		p := randomProblem(seed)
		s, _ := best(t, p)
		q, unit := p, []float64{1e-12, 1e9}[seed%2]
		q.Channel.Gains, q.Powers = []float64{1 / unit}, slices.Clone(p.Powers)
		for _, power := range []*float64{&q.Radio.CircuitPower, &q.MaxPower, &q.MaxAveragePower, &q.MaxLongTermPower} {
			*power *= unit
		}
		for l := range q.Powers {
			if !q.FreePower(l) {
				q.Powers[l] *= unit
			}
		}
		scaled, _ := best(t, q)
		wantNear(t, fmt.Sprintf("%+v: the rate", q), scaled.Design.Rate, s.Design.Rate, 1e-6)
		for l := range min(len(s.Design.Powers), len(scaled.Design.Powers)) {
			wantNear(t, fmt.Sprintf("%+v: power %d", q, l+1), scaled.Design.Powers[l], unit*s.Design.Powers[l], 1e-5)
		}
	}
}

func TestOptimumBeatsEveryRestriction(t *testing.T) {
	for i := range 45 {
		pick := picker(i)
		p := model.Problem{
			Scheme: schemes[i%3], Rounds: min(int(pick(1, 2, 3, 4, 5, 6)), []int{6, 6, 3}[i%3]),
			Channel:   model.Channel{Rho: pick(0, 0.5, 0.5, 0.8, 0.95, 0.999, 1), Delay: int(pick(0, 0, 2))},
			MaxOutage: pick(1, 0.1, 1e-2, 1e-4, 1e-12), MinGoodput: pick(1e-3, 0.5, 2, 10),
		}
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			s, merit := solve(t, p, model.Exact{})
			wantAtLeast(t, "the ceiling 1/ln 2", -math.Log(math.Ln2), merit)
			for name, restrict := range map[string]func(*model.Problem){
				"uniform powers":  func(p *model.Problem) { p.Uniform = true },
				"fewer rounds":    func(p *model.Problem) { p.Rounds = max(1, p.Rounds-1) },
				"less outage":     func(p *model.Problem) { p.MaxOutage /= 2 },
				"more goodput":    func(p *model.Problem) { p.MinGoodput *= 1.01 },
				"a fixed rate":    func(p *model.Problem) { p.Rate = 1.02 * s.Design.Rate },
				"a weaker scheme": func(p *model.Problem) { p.Scheme = max(model.TypeI, p.Scheme-1) },
			} {
				restricted := p
				restrict(&restricted)
				_, less := solve(t, restricted, model.Exact{})
				wantAtLeast(t, fmt.Sprint(p, " against ", name), merit, less)
			}
			p.Rate = s.Design.Rate
			_, same := solve(t, p, model.Exact{})
			wantAtLeast(t, fmt.Sprint(p, " with the rate fixed at its optimum"), same, merit)
		})
	}
}

func TestOptimumRisesWithRoundsUpTo32(t *testing.T) {
	for _, p := range []model.Problem{
		{Scheme: model.TypeI, Channel: model.Channel{Rho: 0.5}, MaxOutage: 1e-4, MinGoodput: 2},
		{Scheme: model.TypeI, Channel: model.Channel{Rho: 0.97}, MaxOutage: 1, MinGoodput: 2},
		{Scheme: model.CC, Channel: model.Channel{Rho: 0.99}, MaxOutage: 1e-30, MinGoodput: 0.5},
		{Scheme: model.CC, Channel: model.Channel{Rho: 1}, MaxOutage: 1, MinGoodput: 0.1},
		{Scheme: model.IR, Channel: model.Channel{Rho: 0.5}, MaxOutage: 1e-4, MinGoodput: 2},
	} {
		before := math.Inf(-1)
		for _, p.Rounds = range []int{1, 2, 3, 5, 8, 9, 13, 20, 31, 32} {
			_, merit := solve(t, p, model.Exact{})
			wantAtLeast(t, fmt.Sprint(p), merit, before)
			before = merit
		}
	}
}
