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

// Reuse returns an experiment's earlier result, if that bears the stamp of the
// same inputs and every one of its files is still as it was written.
func (l *Ledger) Reuse(id, inputs string) (Result, bool) {
	s := find(l.specs.Sections(), id)
	if s == nil {
		return Result{}, false
	}
	record, _ := l.recordOf(s)
	r := Result{s, record}
	if r.Record.Drawn != r.stamp(inputs) || len(l.inspect(s)) < len(s.Files) {
		return Result{}, false
	}
	return r, true
}

func (l *Ledger) recordOf(s *report.Section) (Record, bool) {
	i := slices.IndexFunc(l.records, func(r Record) bool { return r.ID == s.ID && r.Fingerprint == s.Fingerprint })
	if i < 0 {
		return Record{}, false
	}
	return l.records[i], true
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
