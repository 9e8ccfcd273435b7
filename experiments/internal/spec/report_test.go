package spec

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"harqlab/internal/study/plan"
)

func TestKeysForTheReport(t *testing.T) {
	p := mustLoad(t, Options{Set: []string{"delay=5"}},
		"spec.yaml", "version: 1\ndefaults: {scheme: cc, rounds: 2, rate: 1}\ntopic: Outer\nacknowledge: far out\ninclude: more.yaml\nfindings: First.",
		"more.yaml", "version: 1\nfindings:\n  - It is {low}.\nexperiments:\n"+
			"- {id: a, sweep: {delay: 1}}\n- {id: b, topic: Inner, acknowledge: [does not change], sweep: {delay: 1}}")
	a, b := p.Experiments[0], p.Experiments[1]
	if a.Topic != "Outer" || b.Topic != "Inner" {
		t.Errorf("topics %q and %q", a.Topic, b.Topic)
	}
	if !a.Acknowledges("too far out here") || a.Acknowledges("it does not change") || !b.Acknowledges("far out") {
		t.Errorf("acknowledged: %q and %q", a.Acknowledge, b.Acknowledge)
	}
	if want := []string{"a: --set does not change the values of delay under sweep or series"}; !slices.Equal(p.Warnings, want) {
		t.Errorf("warnings: %q", p.Warnings)
	}
	want := []plan.Finding{{Text: "First.", File: "spec.yaml", Line: 6, Column: 11}, {Text: "It is {low}.", File: "more.yaml", Line: 3, Column: 5}}
	if !slices.Equal(p.Findings, want) {
		t.Errorf("findings: %+v", p.Findings)
	}
	if again := mustLoad(t, Options{}, "again.yaml", a.Source).Experiments[0]; again.Topic != a.Topic || !slices.Equal(again.Acknowledge, a.Acknowledge) {
		t.Errorf("the source loses what the experiment inherits:\n%s", a.Source)
	}
	if p.Path != "" || a.Path != "" || p.Inputs != nil {
		t.Errorf("a spec that is not on disk has the paths %q, %q and %q", p.Path, a.Path, p.Inputs)
	}
}

func TestOriginOfAClaim(t *testing.T) {
	for source, want := range map[string]plan.Origin{
		"paper": plan.Paper, "Paper, Section V-A": plan.Paper, "stricter: Theorem 5": plan.Stricter, "ours": plan.Ours,
		"": "", "Section V-A": "", "paper by Smith": "", "our paper": "",
	} {
		if got := originOf(source); got != want {
			t.Errorf("%q: %q, want %q", source, got, want)
		}
	}
}

func TestInputs(t *testing.T) {
	t.Chdir(t.TempDir())
	absolute := func(names ...string) []string {
		for i := range names {
			names[i] = disk{}.absolute(names[i])
		}
		return names
	}
	if err := errors.Join(
		os.Mkdir("more", 0o777),
		os.WriteFile("spec.yaml", []byte("version: 1\ninclude: more/*.yaml"), 0o666),
		os.WriteFile("more/a.yaml", []byte(tidySpec+"    overlay: [{file: ../a.csv, x: 1, y: 2}, {file: ../a.csv, x: 2, y: 1}]"), 0o666),
	); err != nil {
		t.Fatal(err)
	}
	want := absolute("a.csv", "more", "more/a.yaml", "spec.yaml")
	_, err := Load("spec.yaml", Options{})
	if refused, ok := errors.AsType[*plan.LoadError](err); !ok || !slices.Equal(refused.Inputs, want) {
		t.Errorf("without the overlay file: %#v", err)
	}
	if err := os.WriteFile("a.csv", []byte("1,2\n3,4\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	p, err := Load("spec.yaml", Options{})
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(p.Inputs, want) || !filepath.IsAbs(p.Path) || p.Path != want[3] || p.Experiments[0].Path != want[2] {
		t.Errorf("paths %q and %q, inputs %q", p.Path, p.Experiments[0].Path, p.Inputs)
	}
}
