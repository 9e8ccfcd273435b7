package pipeline

import (
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"harqlab/internal/study/scenario"
	"harqlab/internal/text/plain"
	"harqlab/pipeline/internal/cache"
	"harqlab/pipeline/internal/table"
)

// slot is where one result goes: a point of a table, or the baseline that the
// point is compared with.
type slot struct {
	table    *table.Table
	index    int
	baseline bool
}

// rooms spares a long sweep the allocation of a scenario for each look at a point.
var rooms = sync.Pool{New: func() any { return new(scenario.Scenario) }}

// withScenario calls use, which must not keep the scenario.
func (s slot) withScenario(use func(*scenario.Scenario)) {
	if s.baseline {
		use(s.table.BaselineScenario(s.index))
		return
	}
	room := rooms.Get().(*scenario.Scenario)
	defer rooms.Put(room)
	use(s.table.ScenarioIn(room, s.index))
}

func (s slot) result() *scenario.Result {
	if s.baseline {
		return &s.table.Baselines[s.index]
	}
	return &s.table.Results[s.index]
}

// task is a costly scenario, which is computed once for all the slots that have it.
type task struct {
	key   cache.Key
	slots []slot
}

func (t task) fill(result scenario.Result) {
	for _, s := range t.slots {
		*s.result() = result
	}
}

// counts says how many points came from a formula, were computed, were found in
// the cache, and failed.
type counts struct{ cheap, computed, reused, failed atomic.Int64 }

func (c *counts) String() string {
	computed, reused := c.computed.Load(), c.reused.Load()
	text := fmt.Sprintf("%s: %d computed, %d reused from the cache", plain.Count(int(computed+reused), "costly point"), computed, reused)
	if cheap := c.cheap.Load(); cheap > 0 {
		text += "; " + plain.Count(int(cheap), "point") + " by formula"
	}
	return text
}

func (c *counts) failure() error {
	if n := c.failed.Load(); n > 0 {
		return errors.New(plain.Count(int(n), "point") + " failed")
	}
	return nil
}
