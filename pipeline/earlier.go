package pipeline

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"harqlab/internal/study/plan"
	"harqlab/pipeline/internal/claims"
	"harqlab/pipeline/internal/outdir"
	"harqlab/pipeline/internal/report"
	"harqlab/pipeline/internal/table"
)

// earlier is what an earlier run left in the output folder. A fresh clone has
// the summary and no manifest, so either may be missing.
type earlier struct {
	dir      outdir.Dir
	manifest manifest
	sections map[string]*report.Section
	// hashes holds, for each recorded file, the starts of the hashes it had.
	hashes map[string][]string
}

const (
	wholeFile   = 1 << 30
	startOfFile = 1 << 14
)

func readEarlier(dir outdir.Dir) *earlier {
	e := &earlier{dir: dir, hashes: map[string][]string{}}
	if json.Unmarshal(dir.Read(manifestFile, wholeFile), &e.manifest) != nil || e.manifest.Generator != generator {
		e.manifest = manifest{}
	}
	e.sections = report.Earlier(dir.Read(summaryFile, wholeFile), claims.FromCSV(dir.Read(claimsFile, wholeFile)))
	outputs := slices.Clone(e.manifest.Outputs)
	for id, s := range e.sections {
		outputs = append(outputs, output{id + ".svg", s.SVGHash}, output{id + ".csv", s.CSVHash})
	}
	for _, o := range outputs {
		if o.File == filepath.Base(o.File) && len(o.SHA256) >= report.HashLength {
			e.hashes[o.File] = append(e.hashes[o.File], o.SHA256)
		}
	}
	return e
}

// signatures recognise the files of the run as a whole by how they start.
var signatures = map[string]func(start string) bool{
	claimsFile: claims.IsCSV, summaryFile: report.IsSummary, pageFile: report.IsHTML, manifestFile: isManifest,
}

// checkOwnership refuses to go on if a run would replace a file that is
// neither on record nor recognisably harqlab's.
func (e *earlier) checkOwnership(tables []*table.Table) error {
	if info, err := os.Stat(string(e.dir)); err == nil && !info.IsDir() {
		return fmt.Errorf("%s is no folder: %w", e.dir, ErrForeignFile)
	}
	var errs []error
	check := func(name string, recognised bool) {
		if e.dir.Has(name) && !recognised && e.hashes[name] == nil {
			errs = append(errs, fmt.Errorf("%s is in the way: %w", e.dir.Path(name), ErrForeignFile))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(signatures)) {
		check(name, signatures[name](string(e.dir.Read(name, startOfFile))))
	}
	for _, t := range tables {
		names := filesOf(t.ID)
		recognised := table.IsCSV(t.ID, string(e.dir.Read(names[0], startOfFile)))
		for _, name := range names {
			check(name, recognised)
		}
	}
	return errors.Join(errs...)
}

// unchanged returns a file's hash if it is still as harqlab wrote it, or else "".
func (e *earlier) unchanged(name string) string {
	hash := e.dir.Hash(name)
	if slices.ContainsFunc(e.hashes[name], func(start string) bool { return strings.HasPrefix(hash, start) }) {
		return hash
	}
	return ""
}

// carryOver returns the section of an experiment that was not run, and keeps
// its records in the new manifest. The section says so if it is out of date.
func (e *earlier) carryOver(x *plan.Experiment, m *manifest) *report.Section {
	kept := map[string]string{}
	for _, name := range filesOf(x.ID) {
		if hash := e.unchanged(name); hash != "" {
			kept[name] = hash
			m.Outputs = append(m.Outputs, output{name, hash})
		}
	}
	s := e.sections[x.ID]
	if s == nil || s.Body == "" || !strings.HasPrefix(kept[x.ID+".svg"], s.SVGHash) || !strings.HasPrefix(kept[x.ID+".csv"], s.CSVHash) {
		return report.Missing(x)
	}
	s.SVG = e.dir.Read(x.ID+".svg", wholeFile)
	if i := slices.IndexFunc(e.manifest.Experiments, func(r record) bool { return r.ID == x.ID && r.Fingerprint == s.Spec }); i >= 0 {
		m.Experiments = append(m.Experiments, e.manifest.Experiments[i])
		if e.manifest.Experiments[i].Code != m.Code {
			s.Notice = "was computed by another version of harqlab"
		}
	}
	if s.Spec != report.Fingerprint(x) {
		s.Notice = "was made from a spec that differs from the present one"
	}
	return s
}

// removeObsolete deletes the files of experiments that have left the spec,
// unless they have been edited since.
func (e *earlier) removeObsolete(p *plan.Plan, log *log) {
	wanted := slices.Collect(maps.Keys(signatures))
	for _, x := range p.Experiments {
		wanted = append(wanted, filesOf(x.ID)...)
	}
	var removed []string
	for _, name := range slices.Sorted(maps.Keys(e.hashes)) {
		if slices.Contains(wanted, name) || !e.dir.Has(name) {
			continue
		}
		if e.unchanged(name) == "" {
			log.line("warning: " + e.dir.Path(name) + " belongs to no experiment, but has been edited, so it stays")
		} else if err := os.Remove(e.dir.Path(name)); err != nil {
			log.line("warning: " + err.Error())
		} else {
			removed = append(removed, name)
		}
	}
	if removed != nil {
		log.line("removed the outputs of experiments that are not in the spec: " + strings.Join(removed, " "))
	}
}
