package ledger

import (
	"os"
	"slices"
	"strings"

	"harqlab/internal/study/plan"
	"harqlab/pipeline/internal/report"
	"harqlab/pipeline/internal/table"
)

// InTheWay returns the paths that should stop a run before it starts, given the
// names of each experiment's files. They are taken by files that have nothing to
// do with harqlab, which suggests a wrong folder or id, or by the user's own
// data, which the spec would no longer find if it were kept under another name.
func (l *Ledger) InTheWay(p *plan.Plan, filesOf func(*plan.Experiment) []string) []string {
	const start = 1 << 14
	if info, err := os.Stat(string(l.dir)); err == nil && !info.IsDir() {
		return []string{string(l.dir)}
	}
	var paths []string
	check := func(name string, expected bool) {
		if l.dir.Has(name) && !expected && l.hashes[name] == nil {
			paths = append(paths, l.dir.Path(name))
		}
	}
	for _, f := range reportFiles {
		check(f.name, len(l.specs) > 0 || f.recognised(string(l.dir.ReadStart(f.name, start))))
	}
	for _, e := range p.Experiments {
		if e.Skipped {
			continue
		}
		tableFile := report.TableFile(e.ID)
		recognised := table.IsCSV(e.ID, string(l.dir.ReadStart(tableFile, start)))
		written := slices.ContainsFunc(l.specs.Sections(), func(s *report.Section) bool {
			return strings.EqualFold(s.ID, e.ID) && s.Files != nil
		})
		for _, name := range filesOf(e) {
			if recognised && name == tableFile {
				continue
			}
			check(name, (recognised || written) && !isInput(p, l.dir.Path(name)))
		}
	}
	return paths
}
