package scenario

import (
	"context"
	"fmt"
	"math"

	"harqlab/internal/study/param"
	"harqlab/model"
)

// rateSearch finds the best rate for given powers.
type rateSearch struct {
	score   func(rate float64) (model.Solution, error)
	problem model.Problem

	best  model.Solution
	merit float64 // of best
	err   error   // the first, after which nothing is scored
}

// bestRate scans the rates from T₀ up to where the outage is too high, and
// narrows in on the best by golden sections.
func (s *Scenario) bestRate(ctx context.Context, m model.OutageModel) (model.Solution, error) {
	r := rateSearch{problem: s.problem, merit: math.Inf(-1), score: func(rate float64) (model.Solution, error) {
		return s.score(ctx, m, model.Design{Powers: s.Powers(), Rate: rate})
	}}
	const stride = 1.1
	for rate := s.problem.MinGoodput; rate <= param.Rate.Def().Max && r.err == nil; rate *= stride {
		if _, outage := r.try(rate); outage > min(s.problem.MaxOutage, 1-1e-9) {
			break
		}
	}
	r.narrow(max(r.best.Design.Rate/stride, s.problem.MinGoodput), r.best.Design.Rate*stride)
	if r.err == nil && !(r.merit > 0) {
		r.err = fmt.Errorf("%w: at these powers no rate meets both max_outage and min_goodput", model.ErrNoValue)
	}
	return r.best, r.err
}

// try scores a rate. Its merit is the energy efficiency if it is feasible, and
// otherwise minus its distance from being so, which leads a search to the
// feasible rates however narrow their range.
func (r *rateSearch) try(rate float64) (merit, outage float64) {
	if r.err != nil {
		return 0, 0
	}
	solution, err := r.score(rate)
	if err != nil {
		r.err = err
		return 0, 0
	}
	m := solution.Design.Metrics(solution.Outage.Rounds)
	outage = solution.Outage.Rounds[r.problem.Rounds-1]
	merit = m.EnergyEfficiency
	if violation := max(outage/r.problem.MaxOutage-1, 1-m.Goodput/r.problem.MinGoodput); violation > 0 {
		merit = -violation
	}
	if merit > r.merit {
		r.best, r.merit = solution, merit
	}
	return merit, outage
}

func (r *rateSearch) narrow(low, high float64) {
	const sections = 70 // leave 2e-15 of the interval
	a, b := high-(high-low)/math.Phi, low+(high-low)/math.Phi
	atA, _ := r.try(a)
	atB, _ := r.try(b)
	for range sections {
		if atA < atB {
			low, a, atA = a, b, atB
			b = low + (high-low)/math.Phi
			atB, _ = r.try(b)
		} else {
			high, b, atB = b, a, atA
			a = high - (high-low)/math.Phi
			atA, _ = r.try(a)
		}
	}
}
