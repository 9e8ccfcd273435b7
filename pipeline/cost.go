package pipeline

import (
	"math"
	"time"

	"harqlab/internal/study/plan"
	"harqlab/internal/study/scenario"
)

// Cost returns roughly the CPU time that a plan's points take with nothing
// cached: the right order of magnitude on a recent processor. Calibrating a
// link and drawing add a few seconds. A cost beyond 292 years counts as that.
func Cost(p *plan.Plan) time.Duration {
	var total time.Duration
	seen := map[string]bool{}
	add := func(s *scenario.Scenario) {
		if s.Costly() && !seen[s.String()] {
			seen[s.String()] = true
			total += min(s.Cost(), math.MaxInt64-total)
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
