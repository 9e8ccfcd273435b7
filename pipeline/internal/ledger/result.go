package ledger

import (
	"slices"
	"strings"

	"harqlab/pipeline/internal/outdir"
	"harqlab/pipeline/internal/report"
)

// Result is what a run has made of one experiment.
type Result struct {
	Section *report.Section
	Record  Record
}

// Stamp records that the result follows from inputs, a hash of all that its
// files depend on. The stamp covers the section too, with the files' hashes, so
// it cannot vouch for another that takes its place.
func (r *Result) Stamp(inputs string) { r.Record.Drawn = r.stamp(inputs) }

func (r *Result) stamp(inputs string) string {
	return outdir.HashOf(slices.Concat([]byte(inputs), indented(r.Section), indented(r.Record.Warnings)))
}

// Last returns the manifest of the folder's last run, or the zero Manifest.
func (l *Ledger) Last() Manifest { return l.manifest }

// Untouched reports whether the folder has every file on record, just as the
// last run left it.
func (l *Ledger) Untouched() bool {
	files := len(reportFiles) - 1 // the manifest does not list itself
	for _, s := range l.specs.Sections() {
		files += len(s.Files)
	}
	return len(l.manifest.Outputs) == files && intactManifest(l.dir.Read(ManifestFile)) &&
		!slices.ContainsFunc(l.manifest.Outputs, func(f outdir.File) bool { return l.dir.Hash(f.Name) != f.SHA256 })
}

// Result returns what is on record of an experiment. Its Section is nil if nothing is.
func (l *Ledger) Result(id string) Result {
	r := Result{Section: find(l.specs.Sections(), id)}
	if r.Section != nil {
		r.Record, _ = l.recordOf(r.Section)
	}
	return r
}

// Reuse returns an experiment's earlier result, if that bears the stamp of the
// same inputs and every one of its files is still as it was written.
func (l *Ledger) Reuse(id, inputs string) (Result, bool) {
	r := l.Result(id)
	return r, r.Section != nil && r.Record.Drawn == r.stamp(inputs) && len(l.inspect(r.Section)) == len(r.Section.Files)
}

func (l *Ledger) recordOf(s *report.Section) (Record, bool) {
	i := slices.IndexFunc(l.manifest.Experiments, func(r Record) bool { return r.ID == s.ID && r.Fingerprint == s.Fingerprint })
	if i < 0 {
		return Record{}, false
	}
	return l.manifest.Experiments[i], true
}

// inspect sets a section's state from the folder, and returns those of its
// files that are as they were written.
func (l *Ledger) inspect(s *report.Section) (intact []outdir.File) {
	s.State = report.State{}
	for _, f := range s.Files {
		hash := l.dir.Hash(f.Name)
		if hash != "" {
			s.Present = append(s.Present, f.Name)
		}
		if strings.HasPrefix(hash, f.SHA256) {
			intact = append(intact, outdir.File{Name: f.Name, SHA256: hash})
		} else if hash != "" || f.Name == report.TableFile(s.ID) || f.Name == report.FigureFile(s.ID) {
			s.Notice = "has files that were changed or removed after it was run"
		}
	}
	if figure := report.FigureFile(s.ID); slices.Contains(s.Present, figure) {
		s.SVG = l.dir.Read(figure)
	}
	return intact
}
