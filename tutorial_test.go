//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// codeBlock matches a fenced block of a manual page: the file name that ends
// the sentence before it, if one does, then its language and its text.
var codeBlock = regexp.MustCompile("(?s)(?:`([^`\n]+)`:\n\n)?```(\\w+)\n(.*?)```")

// TestTutorial follows the tutorial in an empty folder: it saves each file and
// runs each command. It runs LaTeX only under 'make formats-test'.
func TestTutorial(t *testing.T) {
	page, err := os.ReadFile("docs/tutorial.md")
	if err != nil {
		t.Fatal(err)
	}
	dir, withLaTeX := t.TempDir(), os.Getenv("HARQLAB_FORMATS") != ""
	run := func(line string) string {
		cmd := exec.CommandContext(t.Context(), "sh", "-c", line)
		cmd.Dir = dir
		output, err := cmd.CombinedOutput()
		if err != nil || strings.Contains(string(output), "warning: ") || strings.Contains(string(output), "Overfull") {
			t.Fatalf("%s: %v\n%s", line, err, output)
		}
		return string(output)
	}
	for _, block := range codeBlock.FindAllStringSubmatch(string(page), -1) {
		if file, language, text := block[1], block[2], block[3]; language != "sh" {
			if err := os.WriteFile(filepath.Join(dir, file), []byte(text), 0o666); err != nil {
				t.Fatal(err)
			}
			continue
		}
		for line := range strings.Lines(block[3]) {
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
