//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// TestTutorial follows the tutorial in an empty folder: it saves each file and
// runs each command. It runs LaTeX only under 'make formats-test'.
func TestTutorial(t *testing.T) {
	dir, withLaTeX := t.TempDir(), os.Getenv("HARQLAB_FORMATS") != ""
	run := func(line string) string {
		output := shell(t, dir, os.Environ(), line)
		if strings.Contains(output, "warning: ") || strings.Contains(output, "Overfull") {
			t.Errorf("%s complains:\n%s", line, output)
		}
		return output
	}
	for _, block := range codeBlocks(t, "docs/tutorial.md") {
		if block.language != "sh" {
			if err := os.WriteFile(filepath.Join(dir, block.file), []byte(block.text), 0o666); err != nil {
				t.Fatal(err)
			}
			continue
		}
		for line := range strings.Lines(block.text) {
			if withLaTeX || !strings.HasPrefix(line, "pdflatex") {
				run(line)
			}
		}
	}

	results := map[string]string{"cat out/tolerance.svg": `width="515.52pt" height="158.4pt"`, "cat out/tolerance.tex": "(0.001,0.205)"}
	if withLaTeX {
		results["pdftotext paper.pdf -"], results["pdftotext out/tolerance.pdf -"] = "My scheme", "ρ = 0.5, L = 3"
	}
	for command, want := range results {
		if !strings.Contains(run(command), want) {
			t.Errorf("%s does not show %s", command, want)
		}
	}
}
