package spec

import (
	"fmt"
	"strings"
	"testing"
)

func TestAWildcardLeavesNoStudyOutInSilence(t *testing.T) {
	other := strings.Replace(tidySpec, "id: a", "id: b", 1)
	for _, c := range []struct {
		keys, file  string
		experiments int
		warned      bool
	}{
		{"include: more/*.yaml", "b.yml", 1, true},
		{"include: more/*.yaml", "B.YAML", 1, true},
		{"include: more/*.yaml", "b.yaml.txt", 1, true},
		{"include: more/*.yaml", "b.txt", 1, false},
		{"include: more/*.yaml", ".b.yml", 1, false},
		{"include: more/*.yaml\nacknowledge: b.yml is left out", "b.yml", 1, false},
		{"include: [more/*.yaml, more/b.yml]", "b.yml", 2, false},
		{"include: more/*.y*ml", "b.yml", 2, false},
	} {
		p := mustLoad(t, Options{}, "spec.yaml", "version: 1\n"+c.keys, "more/a.yaml", tidySpec, "more/"+c.file, other)
		warned := strings.Contains(fmt.Sprint(p.Warnings), "spec.yaml:2: more/"+c.file+" is left out")
		if len(p.Experiments) != c.experiments || warned != c.warned {
			t.Errorf("%q with %s: %d experiments, and the warnings %q", c.keys, c.file, len(p.Experiments), p.Warnings)
		}
	}
	if _, err := loadFiles(Options{}, "spec.yaml", "version: 1\ninclude: '*.yaml'", "b.yml", other); !strings.Contains(fmt.Sprint(err), "b.yml nearly does") {
		t.Errorf("error: %v", err)
	}
}
