//go:build unix

package main

import (
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// freshCheckout copies the project to a path with a space. It leaves out what
// has been built, and any study that a user has added to the shipped ones.
func freshCheckout(t *testing.T) string {
	checkout := filepath.Join(t.TempDir(), "my projects", "harqlab")
	err := filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		_, notShipped := fs.Stat(specs, path)
		built := slices.Contains([]string{".git", ".harqlab-cache", "build", "dist", "harqlab", "out"}, path)
		switch {
		case built && entry.IsDir():
			return fs.SkipDir
		case entry.IsDir():
			return os.MkdirAll(filepath.Join(checkout, path), 0o777)
		case built || !entry.Type().IsRegular():
			return nil
		case filepath.Dir(path) == "experiments" && filepath.Ext(path) != ".go" && notShipped != nil:
			return nil
		}
		content, err := os.ReadFile(path)
		return errors.Join(err, os.WriteFile(filepath.Join(checkout, path), content, 0o666))
	})
	if err != nil {
		t.Fatal(err)
	}
	return checkout
}

// codeBlock is a fenced block of a manual page that names its language.
type codeBlock struct {
	// file is the name in backquotes that ends the sentence before it, or "".
	file, language, text string
}

func codeBlocks(t *testing.T, path string) (blocks []codeBlock) {
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for _, m := range regexp.MustCompile("(?s)(?:`([^`\n]+)`:\n\n)?```(\\w+)\n(.*?)```").FindAllStringSubmatch(string(page), -1) {
		blocks = append(blocks, codeBlock{m[1], m[2], m[3]})
	}
	return blocks
}

// shell runs a command line that must succeed, and returns what it prints.
func shell(t *testing.T, dir string, env []string, line string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "sh", "-c", line)
	cmd.Dir, cmd.Env = dir, env
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", line, err, output)
	}
	return string(output)
}

// TestReadme runs the README's commands as typed: make and go in a fresh
// checkout, and the installed program in an empty folder.
func TestReadme(t *testing.T) {
	if testing.Short() {
		t.Skip("it computes the whole paper")
	}
	checkout, bin, user := freshCheckout(t), t.TempDir(), t.TempDir()
	made := filepath.Join(checkout, "out")
	env := append(os.Environ(), "GOBIN="+bin, "PATH="+bin+":"+os.Getenv("PATH"), "MAKEFLAGS=",
		"FLAGS=--strict --cache '"+filepath.Join(user, ".harqlab-cache")+"'")

	drewPaper := false
	for _, block := range codeBlocks(t, "README.md") {
		if block.language != "sh" {
			continue
		}
		for line := range strings.Lines(strings.ReplaceAll(block.text, "\\\n", "")) {
			if strings.HasPrefix(line, "make test") {
				continue // this test is part of it
			}
			dir := checkout
			if strings.HasPrefix(line, "harqlab") {
				dir = user
			}
			output := shell(t, dir, env, line)
			if !drewPaper && strings.HasPrefix(line, "harqlab run") {
				drewPaper = true
				if !strings.Contains(output, ": 0 computed") {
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
