package cli

import (
	"strings"
	"testing"
	"testing/fstest"

	"harqlab/experiments"
)

func TestAUsersStudyCannotBreakTheBuiltInSpec(t *testing.T) {
	specs := fstest.MapFS{
		defaultSpec:                {Data: []byte("version: 1\ninclude: experiments/*.yaml\ndefaults: {scheme: cc, rounds: 2, min_goodput: 2}")},
		"experiments/1-ours.yaml":  {Data: []byte("version: 1\nexperiments: {id: ours, sweep: {rho: [0, 0.5]}}")},
		"experiments/2-mine.yaml":  {Data: []byte("version: 1\nexperiments: {id: mine, sweep: {rho: [0]}, overlay: {file: mine.csv, x: x, y: y}}")},
		"experiments/3-draft.yaml": {Data: []byte("version: 1\nexperiments: [")},
	}
	p, err := loadBuiltIn(experiments.Options{}, specs)
	if err != nil || len(p.Experiments) != 1 || !strings.HasSuffix(strings.Join(p.Warnings, ""), "experiments/2-mine.yaml, experiments/3-draft.yaml") {
		t.Fatalf("got %+v, %v", p, err)
	}
	if _, err := loadBuiltIn(experiments.Options{Only: []string{"none"}}, specs); err == nil || !strings.HasPrefix(err.Error(), "--only") {
		t.Errorf("with a wrong flag: %v", err)
	}
}
