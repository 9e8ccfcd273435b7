//go:build unix

// Package cluster holds the scripts that run a spec on a cluster.
package cluster

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// TestSubmission runs slurm.sh with the real program, and an sbatch that only takes notes.
func TestSubmission(t *testing.T) {
	script, err := filepath.Abs("slurm.sh")
	if _, missing := exec.LookPath("bash"); err != nil || missing != nil {
		t.Skip("slurm.sh needs bash")
	}
	dir := t.TempDir()
	if output, err := exec.Command("go", "build", "-o", filepath.Join(dir, "harqlab"), "..").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	const spec = "version: 1\nexperiments: {id: a, set: {scheme: ir, rounds: 2, min_goodput: 2}, sweep: {rho: [0, 0.5]}}\n"
	if err := errors.Join(
		os.WriteFile(filepath.Join(dir, "sbatch"), []byte("#!/bin/sh\necho \"$*\" >>submitted\necho 7\n"), 0o777),
		os.WriteFile(filepath.Join(dir, "good.yaml"), []byte(spec), 0o666),
		os.WriteFile(filepath.Join(dir, "bad.yaml"), []byte(strings.Replace(spec, "rho", "roh", 1)), 0o666),
	); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		args, output string
		jobs         int
	}{
		{"bad.yaml", `bad.yaml:2:`, 0},
		{"good.yaml --only b", "unknown experiment", 0},
		{"good.yaml --set rounds=0", "--set rounds=0", 0},
		{"good.yaml --no-cache", "--no-cache", 0},
		{"good.yaml --ot mine", "--ot", 0},
		{"good.yaml --out mine --set rho=0.9", "--set does not change", 2},
	} {
		cmd := exec.Command("bash", append([]string{script, "3"}, strings.Fields(c.args)...)...)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "HARQLAB=", "PATH="+dir+":"+os.Getenv("PATH"))
		output, err := cmd.CombinedOutput()
		submitted, _ := os.ReadFile(filepath.Join(dir, "submitted"))
		if jobs := strings.Count(string(submitted), "\n"); jobs != c.jobs || (err == nil) != (jobs > 0) || !strings.Contains(string(output), c.output) {
			t.Errorf("%s: %d jobs, %v\n%s", c.args, jobs, err, output)
		}
	}
	if results, _ := filepath.Glob(filepath.Join(dir, ".harqlab-cache", "*", "*")); results != nil {
		t.Errorf("the check computed %q", results)
	}
}
