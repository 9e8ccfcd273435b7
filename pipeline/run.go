// Package pipeline runs a spec: it computes the points in parallel through a
// cache, and writes the tables, figures, verdicts and report.
//
// An output folder can hold the outputs of several specs, and runs can share
// it. A run destroys only files that its own spec wrote, that have not been
// edited since and that it does not read.
//
// The same spec and program give the same bytes in every file but the manifest,
// whatever the number of jobs and whatever the cache holds, on processors that
// agree in their architecture and in having AVX2 and FMA.
package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"time"

	"harqlab/internal/study/plan"
	"harqlab/internal/text/plain"
	"harqlab/pipeline/internal/ledger"
	"harqlab/pipeline/internal/outdir"
	"harqlab/pipeline/internal/table"
)

// Options say where and how to run.
type Options struct {
	// Out is the folder for the outputs.
	Out string
	// Cache is the folder for costly results. If it is empty, every point is
	// computed and every figure drawn afresh.
	Cache string
	// Jobs is the number of points computed at once; 0 means one for each core.
	Jobs int
	// If Shards is above 0, the run only computes share number Shard, counted
	// from 1, of the costly points into the cache.
	Shard, Shards int
	// Strict makes a verdict other than the expected one an error.
	Strict bool
	Build  Build
	// Log takes progress and warnings; nil discards them.
	Log io.Writer
}

// Build identifies the program.
type Build struct {
	Version, Commit string
	// Code identifies all the code that computes a result, and keys the cache.
	// If it is empty, the hash of the running program serves, so that a cache
	// lasts until the program changes.
	Code string
}

// ErrForeignFile is wrapped by the error for an output that is new to the
// folder, and whose name is taken by a file that harqlab did not write. Nothing
// has been written then.
var ErrForeignFile = errors.New("harqlab did not write it and will not replace it; move it, or choose another output folder")

// Run runs a plan from [harqlab/experiments.Load]. If points fail, it still
// writes every output before it returns an error. If ctx ends or an output
// cannot be written, the earlier outputs stay as they are.
func Run(ctx context.Context, p *plan.Plan, o Options) error {
	if o.Build.Code == "" {
		o.Build.Code = programHash()
	}
	if o.Cache != "" && o.Build.Code == "" {
		return errors.New("the program cannot read its own file, so a cache needs Build.Code")
	}
	if o.Jobs <= 0 {
		o.Jobs = runtime.GOMAXPROCS(0)
	}
	r := &run{Options: o, plan: p, log: newLog(o.Log), started: time.Now()}
	for _, warning := range p.Warnings {
		r.log.line("warning: " + warning)
	}
	for _, e := range p.Experiments {
		if !e.Skipped {
			r.experiments = append(r.experiments, e)
		}
	}
	if o.Shards > 0 {
		return r.shard(ctx)
	}
	return r.whole(ctx)
}

type run struct {
	Options
	plan *plan.Plan
	log  *log
	// experiments are those that the run is for, and tables their results.
	experiments []*plan.Experiment
	tables      []*table.Table

	started   time.Time
	computing time.Duration
	counts    *counts
}

func (r *run) shard(ctx context.Context) error {
	c := newComputer(r)
	if err := c.computeShare(ctx); err != nil {
		return err
	}
	r.log.line(fmt.Sprintf("shard %d/%d: %s", r.Shard, r.Shards, &c.counts))
	return errors.Join(c.store.failure(), c.counts.failure())
}

func (r *run) whole(ctx context.Context) error {
	seen := ledger.Read(outdir.Dir(r.Out))
	var errs []error
	for _, path := range seen.InTheWay(r.plan, filesOf) {
		errs = append(errs, fmt.Errorf("%s is in the way: %w", path, ErrForeignFile))
	}
	if errs != nil {
		return errors.Join(errs...)
	}
	drawings, err := r.repeat(ctx, seen)
	if errors.Is(err, errNoRepeat) {
		drawings, err = r.computeAndWrite(ctx)
	}
	if err != nil {
		return err
	}
	if unexpected := r.announce(drawings); r.Strict && unexpected > 0 {
		err = errors.New(plain.Count(unexpected, "verdict") + " not as expected")
	}
	return errors.Join(r.counts.failure(), err)
}

func (r *run) computeAndWrite(ctx context.Context) ([]drawing, error) {
	c := newComputer(r)
	if err := c.computeAll(ctx); err != nil {
		return nil, err
	}
	r.counts, r.computing = &c.counts, time.Since(r.started)
	r.log.line(c.counts.String())
	if c.counts.failure() != nil || c.store.failure() != nil { // the next run should try again
		return r.write(ctx, "")
	}
	return r.write(ctx, r.stamp())
}

// warnedOf reports whether the plan has a figure's warning too, with its place in the spec.
func (r *run) warnedOf(e *plan.Experiment, warning string) bool {
	return slices.ContainsFunc(r.plan.Warnings, func(placed string) bool {
		return strings.HasPrefix(placed, e.ID+": ") && strings.HasSuffix(placed, ": "+warning)
	})
}

// announce logs what the spec did not expect and what was written, and returns
// the number of unexpected verdicts.
func (r *run) announce(drawings []drawing) (unexpected int) {
	unchanged := 0
	for i, d := range drawings {
		for _, warning := range d.Record.Warnings {
			if e := r.experiments[i]; !e.Acknowledges(warning) && !r.warnedOf(e, warning) {
				r.log.line("warning: " + d.Section.ID + ": " + warning)
			}
		}
		for _, f := range d.Section.Verdicts {
			if f.Verdict != f.Expected {
				unexpected++
				r.log.line(fmt.Sprintf("warning: %s: claim %s (%s) %s, but the spec expects that it %s: %s", f.Experiment, f.ID, f.Under(), f.Verdict, f.Expected, f.Evidence))
			}
		}
		if d.unchanged {
			unchanged++
		}
	}
	text := fmt.Sprintf("wrote %s and %s in %.1f s",
		plain.Count(len(drawings)-unchanged, "figure"), outdir.Dir(r.Out).Path(ledger.SummaryFile), time.Since(r.started).Seconds())
	if unchanged > 0 {
		text += "; " + plain.Count(unchanged, "figure") + " unchanged"
	}
	r.log.line(text)
	return unexpected
}
