package pipeline

import (
	"os"
	"runtime"
	"runtime/debug"
	"slices"

	"harqlab/internal/study/param"
	"harqlab/internal/study/plan"
	"harqlab/pipeline/internal/ledger"
)

// newManifest describes the program and the run.
func (r *run) newManifest() *ledger.Manifest {
	m := &ledger.Manifest{
		Generator: ledger.Generator, Version: r.Build.Version, Commit: r.Build.Commit, Code: r.Build.Code,
		Go: runtime.Version(), Platform: runtime.GOOS + "/" + runtime.GOARCH, Processor: processor, Dependencies: map[string]string{},
		Started: r.started.UTC(), ComputingSeconds: r.computing.Seconds(), Jobs: r.Jobs,
		Computed: r.counts.computed.Load(), Reused: r.counts.reused.Load(), ByFormula: r.counts.cheap.Load(),
	}
	m.Host, _ = os.Hostname()
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range info.Deps {
			m.Dependencies[module.Path] = module.Version
		}
	}
	return m
}

// record describes an experiment for the manifest.
func (r *run) record(e *plan.Experiment, fingerprint string, warnings []string) ledger.Record {
	rec := ledger.Record{
		ID: e.ID, File: e.File, Spec: e.Source, Fingerprint: fingerprint, Warnings: warnings,
		Points: e.Len(), Seeds: []uint64{}, Code: r.Build.Code, Started: r.started.UTC(),
	}
	step := e.SeriesLength() // a series has one seed, unless that is swept
	if slices.ContainsFunc(e.Sweeps, func(s plan.Sweep) bool { return s.Param == param.Seed }) {
		step = 1
	}
	for i := 0; i < e.Len(); i += step {
		s := e.Scenario(i)
		if i%e.SeriesLength() == 0 {
			rec.Series = append(rec.Series, s.String())
		}
		if seed := s.Settings[param.Seed]; seed.Given() {
			rec.Seeds = append(rec.Seeds, uint64(seed.Float()))
		}
	}
	slices.Sort(rec.Seeds)
	rec.Seeds = slices.Compact(rec.Seeds)
	return rec
}
