package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"harqlab/internal/study/scenario"
	"harqlab/internal/text/plain"
	"harqlab/internal/text/roughly"
	"harqlab/pipeline/internal/cache"
	"harqlab/pipeline/internal/table"
)

// computer fills the tables of a run.
type computer struct {
	*run
	store  *store
	counts counts
}

// newComputer gives the run an empty table for each of its experiments.
func newComputer(r *run) *computer {
	for _, e := range r.experiments {
		r.tables = append(r.tables, table.New(e))
	}
	return &computer{run: r, store: &store{cache: cache.Cache{Dir: r.Cache, Code: r.Build.Code + " " + processor}, log: r.log}}
}

// slots returns the place of every result, in the order of the spec.
func (c *computer) slots() (all []slot) {
	for _, t := range c.tables {
		for i := range t.Len() {
			if all = append(all, slot{t, i, false}); t.Baselines != nil {
				all = append(all, slot{t, i, true})
			}
		}
	}
	return all
}

// survey looks at every slot once. It fills those that a formula gives, if asked to,
// and returns a task for each distinct costly scenario, in the order of the spec.
func (c *computer) survey(ctx context.Context, fillCheap bool) ([]task, error) {
	const formulaCost = 1e-5 // seconds, which matter only in a sweep of millions
	slots := c.slots()
	keys := make([]*cache.Key, len(slots))
	err := c.inParallel(ctx, len(slots), func(int) float64 { return formulaCost }, func(i int) {
		slots[i].withScenario(func(sc *scenario.Scenario) {
			if sc.Costly() {
				key := c.store.pointKey(sc)
				keys[i] = &key
			} else if fillCheap {
				*slots[i].result() = c.evaluate(ctx, slots[i].table.ID, sc)
				c.counts.cheap.Add(1)
			}
		})
	})
	var tasks []task
	byKey := map[cache.Key]int{}
	for i := 0; i < len(slots) && ctx.Err() == nil; i++ {
		if keys[i] == nil {
			continue
		}
		if k, ok := byKey[*keys[i]]; ok {
			tasks[k].slots = append(tasks[k].slots, slots[i])
		} else {
			byKey[*keys[i]], tasks = len(tasks), append(tasks, task{*keys[i], slots[i : i+1 : i+1]})
		}
	}
	return tasks, cmp.Or(err, ctx.Err())
}

// computeAll fills first the slots that a formula gives, and then the costly ones.
func (c *computer) computeAll(ctx context.Context) error {
	tasks, err := c.survey(ctx, true)
	if err != nil {
		return err
	}
	return c.computeCostly(ctx, tasks)
}

// computeShare deals the costly points out in turn, so that each shard gets
// some of every sweep.
func (c *computer) computeShare(ctx context.Context) error {
	tasks, err := c.survey(ctx, false)
	if err != nil {
		return err
	}
	var share []task
	for i := c.Shard - 1; i < len(tasks); i += c.Shards {
		share = append(share, tasks[i])
	}
	return c.computeCostly(ctx, share)
}

// computeCostly takes what it can from the cache, says how long the rest will
// take if that is long, and computes it.
func (c *computer) computeCostly(ctx context.Context, tasks []task) error {
	const lookupCost, worthSaying = 2e-5, 30 // seconds
	cached := make([]bool, len(tasks))
	err := c.inParallel(ctx, len(tasks), func(int) float64 { return lookupCost }, func(i int) { cached[i] = c.reuse(tasks[i]) })
	if err != nil {
		return err
	}
	missing, costs := tasks[:0], make([]float64, 0, len(tasks))
	calibrations := forecast{}
	for i, t := range tasks {
		if !cached[i] {
			missing = append(missing, t)
			t.slots[0].withScenario(func(sc *scenario.Scenario) { costs = append(costs, calibrations.of(sc).Seconds()) })
		}
	}
	if cost, cores := floats.Sum(costs), c.cores(len(missing)); cost >= worthSaying {
		c.log.line(fmt.Sprintf("%s to compute: %s of CPU time, or %s on %s",
			plain.Count(len(missing), "costly point"), roughly.Time(cost), roughly.Time(cost/float64(cores)), plain.Count(cores, "core")))
	}
	return c.inParallel(ctx, len(missing), func(i int) float64 { return costs[i] }, func(i int) { c.compute(ctx, missing[i]) })
}

// cores returns how many cores work on n points.
func (c *computer) cores(n int) int { return min(n, c.Jobs, runtime.GOMAXPROCS(0)) }

// inParallel calls do for 0 to n − 1, and shows the progress. cost estimates
// the CPU seconds of each call.
func (c *computer) inParallel(ctx context.Context, n int, cost func(int) float64, do func(int)) error {
	total := 0.0
	for i := range n {
		total += cost(i)
	}
	progress := newProgress(n, c.cores(n), total)
	defer c.log.track(progress)()
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(c.Jobs, n) {
		workers.Go(func() {
			for i := int(next.Add(1)) - 1; i < n && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				do(i)
				progress.advance(cost(i))
			}
		})
	}
	workers.Wait()
	return ctx.Err()
}

// reuse fills a task's slots from the cache, if that has its result.
func (c *computer) reuse(t task) bool {
	result := c.store.point(t.key)
	if result != nil {
		c.counts.reused.Add(1)
		t.fill(*result)
	}
	return result != nil
}

func (c *computer) compute(ctx context.Context, t task) {
	if c.reuse(t) { // another run that shares the cache got there first
		return
	}
	var result scenario.Result
	t.slots[0].withScenario(func(sc *scenario.Scenario) { result = c.evaluate(ctx, t.slots[0].table.ID, sc) })
	c.counts.computed.Add(1)
	if result.Outcome != scenario.Failed && ctx.Err() == nil {
		c.store.putPoint(t.key, result)
	}
	t.fill(result)
}

// evaluate computes a point, and reports at once if it fails. A panic in a
// model fails that point alone.
func (c *computer) evaluate(ctx context.Context, experiment string, sc *scenario.Scenario) (result scenario.Result) {
	const mostReported = 50
	defer func() {
		if r := recover(); r != nil {
			result = scenario.Result{Outcome: scenario.Failed, Reason: fmt.Sprint("internal error: ", r)}
		}
		if result.Outcome != scenario.Failed || ctx.Err() != nil {
			return
		}
		if n := c.counts.failed.Add(1); n <= mostReported {
			c.log.line(fmt.Sprintf("error: %s: %s, at %s", experiment, result.Status(), sc))
		} else if n == mostReported+1 {
			c.log.line("error: more points failed; see the status column of the CSV files")
		}
	}()
	return sc.EvaluateWith(ctx, c.store.calibrate)
}
