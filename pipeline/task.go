package pipeline

import (
	"errors"
	"fmt"
	"sync/atomic"

	"harqlab/internal/study/scenario"
	"harqlab/internal/text/plain"
	"harqlab/pipeline/internal/cache"
	"harqlab/pipeline/internal/table"
)

// slot is the place of one result: a point of a table, or its baseline.
type slot struct {
	table    *table.Table
	index    int
	baseline bool
}

func (s slot) scenario() *scenario.Scenario {
	if s.baseline {
		return s.table.BaselineScenario(s.index)
	}
	return s.table.Scenario(s.index)
}

func (s slot) result() *scenario.Result {
	if s.baseline {
		return &s.table.Baselines[s.index]
	}
	return &s.table.Results[s.index]
}

// task is a costly scenario, and every slot that wants it.
type task struct {
	key   cache.Key
	slots []slot
}

func (t task) fill(result scenario.Result) {
	for _, s := range t.slots {
		*s.result() = result
	}
}

// counts says how the distinct points of a run came about.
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
