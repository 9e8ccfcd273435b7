package pipeline

import (
	"fmt"
	"runtime"
	"testing"
	"testing/fstest"

	"harqlab/experiments"
)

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
