package placeholder_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"harqlab/experiments"
	"harqlab/internal/study/placeholder"
)

func TestFill(t *testing.T) {
	for text, want := range map[string]string{
		"{a.min}":                       "−0.123",
		"{ a.b.max | abs | percent }.":  "12.3%.",
		"{a.measured|1 digit}, {b.min}": "−0.1, −0.123",
		`x^{a.min} @{i.e} \text{e.g}`:   `x^{a.min} @{i.e} \text{e.g}`,
		"{0.5} {a, b} {e.g.}":           "{0.5} {a, b} {e.g.}",
	} {
		got, err := placeholder.Fill(text, func(p placeholder.Placeholder) (string, error) { return p.Format(-0.12345), nil })
		if got != want || err != nil {
			t.Errorf("%q becomes %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestCheck(t *testing.T) {
	p, err := experiments.Load("spec.yaml", experiments.Options{FS: fstest.MapFS{"spec.yaml": {Data: []byte(`
version: 1
experiments:
  - id: a
    set: {rounds: 2, min_goodput: 2}
    sweep: {rho: [0, 0.5]}
    series: {scheme: [cc, ir], model: [asymptotic, exact]}
    claims:
      - {id: falls, statement: A., check: falls}
      - {id: lead, statement: B., check: ordered, compare: {scheme: [ir, cc]}, where: {model: exact}}`)}}})
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]string{
		"{falls.min | exact | cc} {lead.max | ir}": "<nil>",
		"{fals.min}":                       `did you mean "falls"`,
		"{falls.mean}":                     `unknown number "mean"`,
		"{falls.min}":                      "cases after a '|': asymptotic, exact",
		"{lead.min | asymptotic}":          "cases after a '|': exact",
		"{lead.min | cc}":                  "nothing for the scheme cc",
		"{lead.measured | ir}":             "min or max",
		"{lead.min | 0 digits}":            `option "0 digits"`,
		"{lead.min | ir | cc}":             `option "cc"`,
		"{lead.min} and {lead.min | perc}": "{lead.min | perc}: cannot use",
	} {
		if got := fmt.Sprint(placeholder.Check(text, p)); !strings.Contains(got, want) {
			t.Errorf("%s: %s; want %s", text, got, want)
		}
	}
}
