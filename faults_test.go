//go:build unix

package main

import (
	"bufio"
	"bytes"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"
)

// workspace is a folder in which the real command runs.
type workspace struct {
	*testing.T
	dir string
}

// newWorkspace writes quick.yaml, and endless.yaml, which adds a point that
// takes minutes.
func newWorkspace(t *testing.T) workspace {
	const quick = `version: 1
defaults: {scheme: cc, rounds: 3, min_goodput: 2}
experiments:
  - {id: a, title: %s, sweep: {rho: [0, 0.2, 0.4, 0.6]}}
`
	w := workspace{t, t.TempDir()}
	w.write("old.yaml", fmt.Sprintf(quick, "Old"))
	w.write("quick.yaml", fmt.Sprintf(quick, "New"))
	w.write("endless.yaml", fmt.Sprintf(quick, "New")+"  - {id: b, set: {score: monte-carlo, samples: 1e9}, sweep: {rho: [0]}}\n")
	return w
}

func (w workspace) write(name, content string) {
	if err := os.WriteFile(filepath.Join(w.dir, name), []byte(content), 0o666); err != nil {
		w.Fatal(err)
	}
}

func (w workspace) command(line string) *exec.Cmd {
	cmd := exec.CommandContext(w.Context(), "sh", "-c", line)
	cmd.Dir = w.dir
	return cmd
}

// run requires a command line's exit status, and something in what it prints.
func (w workspace) run(line string, status int, pattern string) {
	w.Helper()
	cmd := w.command(line)
	output, _ := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != status || !regexp.MustCompile(pattern).Match(output) {
		w.Fatalf("%s: %v, want status %d and %q in:\n%s", line, cmd.ProcessState, status, pattern, output)
	}
}

func (w workspace) outputs(dir string) map[string]string { return hashes(filepath.Join(w.dir, dir)) }

func (w workspace) requireSameOutputs(a, b string) {
	w.Helper()
	x, y := w.outputs(a), w.outputs(b)
	x["manifest.json"] = y["manifest.json"]
	if len(x) < 8 || !maps.Equal(x, y) {
		w.Errorf("%s and %s differ:\n%v\n%v", a, b, x, y)
	}
}

// await polls until a folder holds at least n files that match a pattern.
func (w workspace) await(pattern string, n int) {
	for deadline := time.Now().Add(2 * time.Minute); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		if found, _ := filepath.Glob(filepath.Join(w.dir, pattern)); len(found) >= n {
			return
		}
	}
	w.Fatalf("%d files like %s never appeared", n, pattern)
}

// cacheEntries matches the whole entries of the cache, whose names are 62 digits.
var cacheEntries = ".harqlab-cache/*/" + strings.Repeat("?", 62)

func TestASignalLeavesOutputsWholeAndTheNextRunResumes(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL} {
		t.Run(signal.String(), func(t *testing.T) {
			t.Parallel()
			w := newWorkspace(t)
			w.run("harqlab run old.yaml --no-cache", 0, "4 computed")
			before := w.outputs("out")

			cmd := w.command("exec harqlab run endless.yaml --jobs 1")
			var stderr bytes.Buffer
			cmd.Stderr = &stderr
			if err := cmd.Start(); err != nil {
				t.Fatal(err)
			}
			w.await(cacheEntries, 4)
			cmd.Process.Signal(signal)
			cmd.Wait()
			if signal != syscall.SIGKILL && (cmd.ProcessState.ExitCode() != 1 || !strings.Contains(stderr.String(), "interrupted")) {
				t.Errorf("%v, after printing:\n%s", cmd.ProcessState, &stderr)
			}
			if after := w.outputs("out"); !maps.Equal(before, after) {
				t.Errorf("the outputs changed:\n%v\n%v", before, after)
			}
			w.run("harqlab run quick.yaml", 0, "0 computed, 4 reused")
		})
	}
}

func TestAKillWhileWritingLeavesOutputsWhole(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.run("cp old.yaml spec.yaml && harqlab run spec.yaml", 0, "wrote")
	before := w.outputs("out")
	w.write("long.yaml", "version: 1\nexperiments: {id: a, set: {scheme: cc, rounds: 20, rate: 2, model: asymptotic}, sweep: {rho: {from: 0, to: 0.9, points: 100000}}}")
	cmd := w.command("exec harqlab run long.yaml")
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	w.await("out/.harqlab-stage-*/a.csv", 1)
	cmd.Process.Kill()
	cmd.Wait()
	after := w.outputs("out")
	maps.DeleteFunc(after, func(name, _ string) bool { return strings.HasPrefix(name, ".") })
	if !maps.Equal(before, after) {
		t.Errorf("the outputs changed:\n%v\n%v", before, after)
	}
	w.run("cp quick.yaml spec.yaml && harqlab run spec.yaml && harqlab run spec.yaml --out fresh", 0, "waiting for another run")
	w.requireSameOutputs("out", "fresh")
}

// A limit on the size of a file makes writes fail as they do on a full disk.
func TestAFullDiskLeavesOutputsWhole(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.run("harqlab run old.yaml --no-cache", 0, "wrote")
	before := w.outputs("out")
	w.run("ulimit -f 0; harqlab run quick.yaml", 1, `(?s)not being cached.*writing out/a\.csv: file too large`)
	w.run("ulimit -f 0; harqlab run quick.yaml --shard 1/2", 1, "not being cached")
	w.run("ulimit -f 8; harqlab run quick.yaml", 1, `(?s)4 computed.*writing out/a\.svg: file too large`)
	if after := w.outputs("out"); !maps.Equal(before, after) {
		t.Errorf("the outputs changed:\n%v\n%v", before, after)
	}
	w.run("harqlab run quick.yaml", 0, "0 computed, 4 reused")
}

func TestTwoRunsShareACache(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.run("harqlab run quick.yaml --out a & harqlab run quick.yaml --out b && wait $!", 0, "(?s)wrote.*wrote")
	w.run("harqlab run quick.yaml --out c", 0, "^4 costly points: 0 computed, 4 reused")
	w.run("harqlab run quick.yaml --out d --no-cache", 0, "4 computed")
	for _, dir := range []string{"a", "b", "c"} {
		w.requireSameOutputs(dir, "d")
	}
}

func TestDamagedCacheEntriesAreComputedAgain(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.run("harqlab run quick.yaml --out a", 0, "4 computed")
	entries, _ := filepath.Glob(filepath.Join(w.dir, cacheEntries))
	for i, path := range entries[:2] {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		damaged := [][]byte{content[:len(content)/2], bytes.Replace(content, []byte(`"Rate":2`), []byte(`"Rate":3`), 1)}[i]
		if err := os.WriteFile(path, damaged, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	w.run("harqlab run quick.yaml --out b", 0, "(?s)damaged.*2 computed, 2 reused")
	w.requireSameOutputs("a", "b")
	w.run("harqlab run quick.yaml --out b", 0, "^4 costly points: 0 computed")
}

func TestAFailedPointIsReportedBeforeTheRunEnds(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("failing.yaml", `version: 1
include: endless.yaml
experiments: {id: huge, set: {scheme: cc, rounds: 1, rate: 60, model: asymptotic}, sweep: {max_outage: 1e-300}}`)
	cmd := w.command("exec harqlab run failing.yaml")
	stderr, err := cmd.StderrPipe()
	if err != nil || cmd.Start() != nil {
		t.Fatal("cannot start the command")
	}
	defer cmd.Wait()
	defer cmd.Process.Kill()
	line, _ := bufio.NewReader(stderr).ReadString('\n')
	if !strings.HasPrefix(line, "error: huge: failed:") || !strings.Contains(line, "max_outage=1e-300") {
		t.Errorf("first line: %q", line)
	}
}

func TestRunsThatShareAFolderLeaveATrueReport(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t)
	w.write("three.yaml", `version: 1
defaults: {scheme: cc, rounds: 2, min_goodput: 2, model: asymptotic}
experiments: [{id: a, sweep: {rho: [0]}}, {id: b, sweep: {rho: [0.1]}}, {id: c, sweep: {rho: [0.2]}}]`)
	w.run("for id in a b c; do harqlab run three.yaml --only $id & done; wait", 0, "(?s)wrote.*wrote.*wrote")
	w.run("harqlab run three.yaml --out alone", 0, "wrote")
	w.requireSameOutputs("out", "alone")
}
