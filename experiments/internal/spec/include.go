package spec

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"harqlab/internal/study/plan"
)

// included returns the files that an entry of include names. A wildcard skips
// the file that it stands in, and hidden files.
func (l *loader) included(n *node, acknowledge []string) []string {
	name := l.verbatim("include", n)
	if name == "" {
		return nil
	}
	path := beside(n.at.file, name)
	folder, pattern := filepath.Dir(path), filepath.Base(path)
	if !strings.ContainsAny(pattern, "*?") {
		return []string{path}
	}
	entries, err := l.files.list(l.input(folder))
	var paths []string
	missed := ""
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		switch {
		case strings.HasPrefix(entry.Name(), ".") || l.files.identity(path) == l.files.identity(n.at.file):
		case matches(pattern, entry.Name()):
			paths = append(paths, path)
		case matches(respelt(pattern), respelt(entry.Name())):
			l.missed, missed = append(l.missed, nearMiss{path, name, n.at, acknowledge}), ", though "+entry.Name()+" nearly does"
		}
	}
	if err != nil {
		l.fail(n, "include: %v", err)
	} else if paths == nil {
		l.fail(n, "include: no file matches %s%s", name, missed)
	}
	return paths
}

func matches(pattern, name string) bool {
	match, _ := filepath.Match(pattern, name)
	return match
}

// respelt removes the differences that people overlook in a spec's file name:
// letter case, .yml for .yaml, and the .txt that an editor may add.
func respelt(name string) string {
	name = strings.TrimSuffix(strings.ToLower(name), ".txt")
	if stem, ok := strings.CutSuffix(name, ".yml"); ok {
		return stem + ".yaml"
	}
	return name
}

// nearMiss is a file that a wildcard would match if both were respelt.
type nearMiss struct {
	path, pattern string
	at            position
	acknowledge   []string
}

// warnOfNearMisses names those that nothing else has included.
func (l *loader) warnOfNearMisses() {
	for _, m := range l.missed {
		warning := fmt.Sprintf("%s: %s is left out, since it does not match %s; rename it, or add it to include",
			l.place(m.at), l.relative(m.path), m.pattern)
		if !plan.Acknowledged(warning, m.acknowledge) && !slices.Contains(l.read, l.files.identity(m.path)) {
			l.plan.Warnings = append(l.plan.Warnings, warning)
		}
	}
}
