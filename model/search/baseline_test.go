//go:build unix

package search_test

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"syscall"
	"testing"
	"time"

	"harqlab/model"
	"harqlab/model/search"
)

const (
	python   = "/usr/bin/python3"
	baseline = "../../../shared/baseline/harq.py"
)

// BenchmarkBaseline runs a SciPy implementation and this one on the same
// problems, and reports the CPU time of each and their ratio. Neither time
// includes starting the process.
func BenchmarkBaseline(b *testing.B) {
	if _, err := os.Stat(baseline); err != nil {
		b.Skip("the SciPy baseline is not in ../shared beside the repository")
	}
	if err := exec.Command(python, "-c", "import mpmath, scipy").Run(); err != nil {
		b.Skipf("the baseline needs %s with SciPy and mpmath: %v", python, err)
	}
	for _, p := range []model.Problem{
		{Scheme: model.TypeI, Rounds: 5, MaxOutage: 1e-4},
		{Scheme: model.CC, Rounds: 5, MaxOutage: 1e-4},
		{Scheme: model.IR, Rounds: 5, MaxOutage: 1e-4},
		{Scheme: model.IR, Rounds: 10, MaxOutage: 1e-2},
	} {
		p.Channel.Rho, p.MinGoodput = 0.5, 2
		b.Run(fmt.Sprintf("%v/L=%d", p.Scheme, p.Rounds), func(b *testing.B) {
			theirs, want := runBaseline(b, p)
			if _, got := solve(b, p, model.Exact{}); got < want*(1-1e-6) {
				b.Fatalf("efficiency %.9g, but the baseline finds %.9g", got, want)
			}
			began := cpuTime(b)
			for b.Loop() {
				if _, err := search.Optimize(b.Context(), p, model.Exact{}); err != nil {
					b.Fatal(err)
				}
			}
			ours := (cpuTime(b) - began).Seconds() / float64(b.N)
			b.ReportMetric(1e3*ours, "cpu-ms")
			b.ReportMetric(1e3*theirs, "baseline-cpu-ms")
			b.ReportMetric(theirs/ours, "times-faster")
		})
	}
}

func runBaseline(b *testing.B, p model.Problem) (cpuSeconds, efficiency float64) {
	cmd := exec.Command(python, baseline, p.Scheme.String(),
		fmt.Sprint(p.Rounds), fmt.Sprint(p.Channel.Rho), fmt.Sprint(p.MaxOutage), fmt.Sprint(p.MinGoodput))
	cmd.Env = append(os.Environ(), "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1") // idle threads would count against it
	output, err := cmd.Output()
	var result struct {
		Seconds    float64 `json:"cpu_seconds"`
		Efficiency float64 `json:"energy_efficiency"`
	}
	if err == nil {
		err = json.Unmarshal(output, &result)
	}
	if err != nil {
		b.Fatalf("%v: %v", cmd, err)
	}
	return result.Seconds, result.Efficiency
}

func cpuTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
