package pipeline

import (
	"math"
	"time"

	"harqlab/internal/study/plan"
	"harqlab/internal/study/scenario"
)

// Cost returns roughly the CPU time that a plan's points take with nothing
// cached: the right order of magnitude on a recent processor. Drawing adds a
// few seconds. A cost beyond 292 years counts as that.
func Cost(p *plan.Plan) time.Duration {
	var total time.Duration
	seen, costs := map[string]bool{}, forecast{}
	add := func(s *scenario.Scenario) {
		if s.Costly() && !seen[s.String()] {
			seen[s.String()] = true
			total += min(costs.of(s), math.MaxInt64-total)
		}
	}
	for _, e := range p.Experiments {
		for i := 0; i < e.Len() && !e.Skipped; i++ {
			add(e.Scenario(i))
			if e.Baseline != nil {
				add(e.BaselineScenario(i))
			}
		}
	}
	return total
}

// forecast holds the keys of the calibrations that have been counted.
type forecast map[string]bool

// of returns the cost of a point, with each calibration that it is the first to need.
func (counted forecast) of(s *scenario.Scenario) time.Duration {
	cost := s.Cost()
	for _, c := range s.Calibrations() {
		if !counted[c.Key] {
			counted[c.Key] = true
			cost += min(c.Cost, math.MaxInt64-cost)
		}
	}
	return cost
}
