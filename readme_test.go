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

// TestReadme runs the README's commands as typed: make and go in the
// repository, with their outputs sent elsewhere, and the installed program in
// an empty folder.
func TestReadme(t *testing.T) {
	if testing.Short() {
		t.Skip("it computes the whole paper")
	}
	readme, err := os.ReadFile("README.md")
	if err != nil {
		t.Fatal(err)
	}
	scratch, user := t.TempDir(), t.TempDir()
	bin, made := filepath.Join(scratch, "bin"), filepath.Join(scratch, "out")
	env := append(os.Environ(), "GOBIN="+bin, "PATH="+bin+":"+os.Getenv("PATH"), "MAKEFLAGS=", "BIN="+filepath.Join(scratch, "harqlab"),
		"FLAGS=--strict --out "+made+" --cache "+filepath.Join(user, ".harqlab-cache"))

	drewPaper := false
	for _, block := range regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllStringSubmatch(string(readme), -1) {
		for line := range strings.Lines(block[1]) {
			if strings.HasPrefix(line, "make test") {
				continue // this test is part of it
			}
			cmd := exec.CommandContext(t.Context(), "sh", "-c", line)
			if cmd.Env = env; strings.HasPrefix(line, "harqlab") {
				cmd.Dir = user
			}
			output, err := cmd.CombinedOutput()
			if err != nil {
				t.Fatalf("%s: %v\n%s", line, err, output)
			}
			if !drewPaper && strings.HasPrefix(line, "harqlab run") {
				drewPaper = true
				if !strings.Contains(string(output), ": 0 computed") {
					t.Errorf("the installed program did not reuse the cache of make figures:\n%s", output)
				}
				workspace{T: t}.requireSameOutputs(made, filepath.Join(user, "out"))
			}
		}
	}
	if _, err := os.Stat(filepath.Join(made, "fig10.pdf")); err != nil || !drewPaper {
		t.Errorf("the README's commands did not draw the paper twice: %v", err)
	}
}

var markdownLink = regexp.MustCompile(`(?:\]\(|src=")([^)#":]+)[)#"]`)

func TestLinksInTheManual(t *testing.T) {
	pages, _ := filepath.Glob("docs/*.md")
	for _, page := range append(pages, "README.md") {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, m := range markdownLink.FindAllSubmatch(text, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), string(m[1]))); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}
