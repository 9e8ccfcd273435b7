//go:build unix

package main

import (
	"bufio"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestWatchFollowsEveryInputThroughMistakes(t *testing.T) {
	t.Parallel()
	const (
		spec  = "version: 1\ninclude: '*.yaml'\ndefaults: {scheme: cc, rounds: 2, min_goodput: 2, model: asymptotic}\n"
		study = "version: 1\nexperiments: {id: a, sweep: {rho: [0, 0.5]}, overlay: {file: mine.csv, x: x, y: y}}\n"
	)
	w := workspace{t, t.TempDir()}
	w.write("spec.yaml", spec)
	w.write("study.yaml", study)
	cmd := w.command("exec harqlab run spec.yaml --watch")
	stderr, err := cmd.StderrPipe()
	if err != nil || cmd.Start() != nil {
		t.Fatal("cannot start the command")
	}
	defer time.AfterFunc(2*time.Minute, func() { cmd.Process.Kill() }).Stop()
	lines := bufio.NewScanner(stderr)
	await := func(texts ...string) {
		t.Helper()
		var seen []string
		for len(texts) > 0 && lines.Scan() {
			if seen = append(seen, lines.Text()); strings.Contains(lines.Text(), texts[0]) {
				texts = texts[1:]
			}
		}
		if len(texts) > 0 {
			t.Fatalf("never saw %q in %q", texts[0], seen)
		}
	}

	await("mine.csv", "watching")
	w.write("mine.csv", "x,y\n0,0.1\n")
	await("wrote 1 figure", "watching")
	first := w.outputs("out")["a.svg"]

	w.write(".saving", "x,y\n0,0.2\n") // as an editor saves: a new file takes the name
	if err := os.Rename(filepath.Join(w.dir, ".saving"), filepath.Join(w.dir, "mine.csv")); err != nil {
		t.Fatal(err)
	}
	await("wrote 1 figure", "watching")
	if w.outputs("out")["a.svg"] == first {
		t.Error("the figure did not follow its overlay")
	}

	w.write("spec.yaml", strings.Replace(spec, "rounds", "ronds", 1))
	await("spec.yaml:3:", "watching")
	w.write("spec.yaml", spec)
	await("1 figure unchanged", "watching")

	// A save also ends a run that would take minutes.
	w.write("new.yaml", "version: 1\nexperiments: {id: b, set: {score: monte-carlo, samples: 1e9}, sweep: {rho: [0]}}\n")
	await("an input changed", "of CPU time")
	w.write("new.yaml", "version: 1\nexperiments: {id: b, sweep: {rho: [0]}}\n")
	await("wrote 1 figure", "watching")

	cmd.Process.Signal(os.Interrupt)
	if err := cmd.Wait(); err != nil {
		t.Errorf("after Ctrl-C: %v", err)
	}
}
