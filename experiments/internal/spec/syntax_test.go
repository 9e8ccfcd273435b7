package spec

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// Each fault is put into one line far down a long file, which the error must name.
func TestSyntaxErrorsNameTheirLine(t *testing.T) {
	experiment := []string{
		"  - id: a",
		"    title: 'A title'",
		"    caption: Plain text",
		"    set: {rounds: 2, rate: 2}",
		"    sweep:",
		"      rho: [0, 0.5,",
		"        0.7, 0.8,",
		"        0.9]",
		"    # a comment",
		"",
		`    notes: "One"`,
		"    plot: {y: outage}",
	}
	for _, c := range []struct {
		line        int
		wrong, hint string
	}{
		{0, " - id: a", "indentation"},
		{0, "- id: a", "indentation"},
		{1, "   title: 'A title'", "indentation"},
		{1, "    title: 'A title", "quote"},
		{1, "    title: 'It's'", "quotes"},
		{2, "    caption: Fig. 2: outage", "single quotes"},
		{2, "    caption: @{L}", "single quotes"},
		{2, "    caption Plain text", "expected ':'"},
		{2, "    caption: *nowhere", "unknown anchor"},
		{2, "    caption: \x01", "control character"},
		{3, "     set: {rounds: 2, rate: 2}", "indentation"},
		{3, "  set: {rounds: 2, rate: 2}", "indentation"},
		{3, "\tset: {rounds: 2, rate: 2}", "not tabs"},
		{3, "    set: {rounds: 2, rate: 2", "bracket"},
		{3, "    set: {rounds: 2, rate: 2}}", "bracket"},
		{6, "        0.7, [0.8} ,", "bracket"},
		{7, "        0.9", "bracket"},
		{10, `    notes: "One`, "quote"},
		{10, `    notes: "\gamma"`, "backslash"},
		{11, "    - plot: {y: outage}", "indentation"},
	} {
		lines := slices.Concat([]string{"version: 1", "experiments:"}, slices.Repeat(experiment, 30))
		at := 2 + 20*len(experiment) + c.line
		lines[at] = c.wrong
		_, err := loadFiles(Options{}, "spec.yaml", strings.Join(lines, "\n"))
		if got := fmt.Sprint(err); !strings.HasPrefix(got, fmt.Sprintf("spec.yaml:%d:", at+1)) || !strings.Contains(got, c.hint) {
			t.Errorf("%q on line %d: %v", c.wrong, at+1, err)
		}
	}
}

func TestSyntaxErrorOnTheFirstLine(t *testing.T) {
	for _, first := range []string{"title: 'A title", "defaults: {rho: 0.5", "title: Fig. 2: outage"} {
		if _, err := loadFiles(Options{}, "spec.yaml", first+"\n"+tidySpec); !strings.HasPrefix(fmt.Sprint(err), "spec.yaml:1:") {
			t.Errorf("%s: %v", first, err)
		}
	}
}
