package pipeline

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"

	"harqlab/experiments"
)

const twice = `version: 1
defaults: {scheme: cc, rounds: 2, min_goodput: 2}
experiments: [{id: a, sweep: {rho: [0, 0.5]}}, {id: b, sweep: {rho: [0, 0.5]}}]`

func load(t *testing.T, spec string, only ...string) *experiments.Plan {
	p, err := experiments.Load("spec.yaml", experiments.Options{FS: fstest.MapFS{"spec.yaml": {Data: []byte(spec)}}, Only: only})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestCostCountsEachDistinctPointOnce(t *testing.T) {
	p := load(t, twice)
	want := p.Experiments[0].Scenario(0).Cost() + p.Experiments[0].Scenario(1).Cost()
	if got := Cost(p); got != want || got <= 0 {
		t.Errorf("Cost = %v, want %v", got, want)
	}
}

func TestNothingIsReusedFromAnotherProgramOrProcessor(t *testing.T) {
	defer func(p func() string, q string) { programHash, processor = p, q }(programHash, processor)
	options := Options{Out: t.TempDir(), Cache: t.TempDir()}
	run := func(computed, drawn string) {
		t.Helper()
		var log strings.Builder
		options.Log = &log
		err := Run(t.Context(), load(t, twice, "a"), options)
		if err != nil || !strings.Contains(log.String(), computed+" computed") || !strings.Contains(log.String(), "wrote "+drawn) {
			t.Errorf("want %s computed and %s drawn; got %v and\n%s", computed, drawn, err, &log)
		}
	}
	run("2", "1")
	run("0", "0")
	processor += " other"
	run("2", "1")
	programHash = func() string { return "second" }
	run("2", "1")

	// With a hash of the numerics alone, the points outlive the program, and the figures do not.
	options.Build.Code = "numerics"
	run("2", "1")
	programHash = func() string { return "third" }
	run("0", "1")
}

// BenchmarkSweep runs a closed-form sweep from its spec to its files. Time and
// memory for each point should not grow with their number.
func BenchmarkSweep(b *testing.B) {
	for _, points := range []int{100_000, 1_000_000} {
		b.Run(fmt.Sprint(points), func(b *testing.B) {
			spec := fmt.Appendf(nil, `version: 1
experiments:
  - id: sweep
    set: {scheme: ir, rounds: 5, min_goodput: 2, model: asymptotic}
    sweep: {max_outage: {from: 1e-9, to: 1, points: %d, scale: log}}`, points)
			for b.Loop() {
				p, err := experiments.Load("spec.yaml", experiments.Options{FS: fstest.MapFS{"spec.yaml": {Data: spec}}})
				if err == nil {
					err = Run(b.Context(), p, Options{Out: b.TempDir()})
				}
				if err != nil {
					b.Fatal(err)
				}
			}
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*points), "ns/point")
			b.ReportMetric(float64(memory.Sys)/1e6, "peak-MB")
		})
	}
}
