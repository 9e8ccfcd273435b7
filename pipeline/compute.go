package pipeline

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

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

// computer fills the tables of a run.
type computer struct {
	*run
	store  *store
	counts counts
}

func newComputer(r *run) *computer {
	return &computer{run: r, store: &store{cache: cache.Cache{Dir: r.Cache, Code: r.Build.Code + " " + processor()}, log: r.log}}
}

// sort returns the slots that a formula fills, and the distinct costly
// scenarios in the order of the spec.
func (c *computer) sort(ctx context.Context) (cheap []slot, costly []task) {
	byKey := map[cache.Key]int{}
	add := func(s slot) {
		sc := s.scenario()
		if !sc.Costly() {
			cheap = append(cheap, s)
			return
		}
		key := c.store.pointKey(sc)
		k, ok := byKey[key]
		if !ok {
			k, costly = len(costly), append(costly, task{key: key})
			byKey[key] = k
		}
		costly[k].slots = append(costly[k].slots, s)
	}
	for _, t := range c.tables {
		for i := 0; i < t.Len() && ctx.Err() == nil; i++ {
			add(slot{t, i, false})
			if t.Baselines != nil {
				add(slot{t, i, true})
			}
		}
	}
	return cheap, costly
}

func (c *computer) computeAll(ctx context.Context) error {
	cheap, costly := c.sort(ctx)
	return c.inParallel(ctx, len(cheap)+len(costly), func(i int) {
		if i < len(cheap) {
			*cheap[i].result() = c.evaluate(ctx, cheap[i])
			c.counts.cheap.Add(1)
		} else {
			c.fill(ctx, costly[i-len(cheap)])
		}
	})
}

// computeShare deals the costly points out in turn, so that each shard gets
// some of every sweep.
func (c *computer) computeShare(ctx context.Context) error {
	_, costly := c.sort(ctx)
	var share []task
	for i, t := range costly {
		if i%c.Shards == c.Shard-1 {
			share = append(share, t)
		}
	}
	return c.inParallel(ctx, len(share), func(i int) { c.fill(ctx, share[i]) })
}

// inParallel calls do for 0 to n − 1, and shows the progress.
func (c *computer) inParallel(ctx context.Context, n int, do func(int)) error {
	var next, done atomic.Int64
	defer c.log.track(n, &done)()
	var workers errgroup.Group
	for range min(c.Jobs, n) {
		workers.Go(func() error {
			for i := int(next.Add(1)) - 1; i < n && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				do(i)
				done.Add(1)
			}
			return nil
		})
	}
	return errors.Join(workers.Wait(), ctx.Err())
}

func (c *computer) fill(ctx context.Context, t task) {
	result, found := c.store.point(t.key)
	if found {
		c.counts.reused.Add(1)
	} else {
		result = c.evaluate(ctx, t.slots[0])
		c.counts.computed.Add(1)
		if result.Outcome != scenario.Failed && ctx.Err() == nil {
			c.store.putPoint(t.key, result)
		}
	}
	for _, s := range t.slots {
		*s.result() = result
	}
}

// evaluate computes a point, and reports at once if it fails. A panic in a
// model fails that point alone.
func (c *computer) evaluate(ctx context.Context, s slot) (result scenario.Result) {
	const mostReported = 50
	sc := s.scenario()
	defer func() {
		if r := recover(); r != nil {
			result = scenario.Result{Outcome: scenario.Failed, Reason: fmt.Sprint("internal error: ", r)}
		}
		if result.Outcome != scenario.Failed || ctx.Err() != nil {
			return
		}
		if n := c.counts.failed.Add(1); n <= mostReported {
			c.log.line(fmt.Sprintf("error: %s: %s, at %s", s.table.ID, result.Status(), sc))
		} else if n == mostReported+1 {
			c.log.line("error: more points failed; see the status column of the CSV files")
		}
	}()
	return sc.Evaluate(ctx, c.store.calibrate)
}
