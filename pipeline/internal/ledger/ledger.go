// Package ledger knows whose each file of an output folder is.
//
// One rule decides what a run may destroy: a file that its own spec wrote, whose
// content is still the one on record, and that the run does not read. Any other
// file stays, or is kept under another name.
//
// The record is the report itself: each spec with its experiments, and each
// experiment with the hashes of its files. Both summary.md and manifest.json
// hold it, since a fresh clone lacks the manifest and a user may edit either.
package ledger

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"harqlab/pipeline/internal/claims"
	"harqlab/pipeline/internal/outdir"
	"harqlab/pipeline/internal/report"
)

// The files of the folder as a whole.
const (
	ClaimsFile   = "claims.csv"
	PageFile     = "index.html"
	SummaryFile  = "summary.md"
	ManifestFile = "manifest.json"
)

// reportFile is a file of the folder as a whole.
type reportFile struct {
	name string
	// recognised tells from the start of a file whether harqlab once wrote it.
	recognised func(start string) bool
	// intact tells from the file alone whether it is unedited, or is nil.
	intact func(content []byte) bool
}

var reportFiles = []reportFile{
	{ClaimsFile, claims.IsCSV, nil},
	{PageFile, report.IsHTML, report.Sealed},
	{SummaryFile, report.IsSummary, report.Sealed},
	{ManifestFile, isManifest, intactManifest},
}

// Ledger is what earlier runs have recorded of an output folder.
type Ledger struct {
	dir      outdir.Dir
	specs    report.Report
	manifest Manifest
	// hashes holds, for each name on record, the start of each hash that
	// harqlab wrote under it. The two copies of the record may know different ones.
	hashes map[string][]string
}

// Read returns the ledger of a folder, which is empty if the folder has no record.
func Read(dir outdir.Dir) *Ledger {
	m := decodeManifest(dir.Read(ManifestFile))
	if m.Specs == nil {
		m.Specs = firstReleaseSpecs(&m)
	}
	l := &Ledger{dir: dir, specs: sound(m.Specs), manifest: m, hashes: map[string][]string{}}
	l.note(m.Outputs...)
	l.noteFilesOf(l.specs)
	if m.Checksum != "" && slices.Contains(m.Outputs, outdir.File{Name: SummaryFile, SHA256: dir.Hash(SummaryFile)}) {
		return l // the two were written together
	}
	summary, claimsHash := report.Parse(dir.Read(SummaryFile), dir.Read(ClaimsFile))
	summary = sound(summary)
	l.note(outdir.File{Name: ClaimsFile, SHA256: claimsHash})
	l.noteFilesOf(summary)
	l.specs = l.merge(summary, l.specs)
	return l
}

func (l *Ledger) note(files ...outdir.File) {
	for _, f := range files {
		if len(f.SHA256) >= report.HashLength {
			l.hashes[f.Name] = append(l.hashes[f.Name], f.SHA256)
		}
	}
}

func (l *Ledger) noteFilesOf(specs report.Report) {
	for _, s := range specs.Sections() {
		l.note(s.Files...)
	}
}

// sound drops what a damaged record holds.
func sound(specs report.Report) report.Report {
	specs = slices.DeleteFunc(specs, func(spec *report.Spec) bool { return spec == nil })
	for _, spec := range specs {
		spec.Sections = slices.DeleteFunc(spec.Sections, func(s *report.Section) bool { return !s.Sound() })
	}
	return specs
}

// firstReleaseSpecs returns what a manifest of the first release says of its
// one spec: the files of each experiment.
func firstReleaseSpecs(m *Manifest) report.Report {
	spec := new(report.Spec)
	var files []string
	for _, r := range m.Experiments {
		s := &report.Section{ID: r.ID, Fingerprint: r.Fingerprint}
		for _, f := range m.Outputs {
			if strings.TrimSuffix(f.Name, filepath.Ext(f.Name)) == r.ID && !isReportFile(f.Name) {
				s.Files = append(s.Files, f)
			}
		}
		spec.Sections, files = append(spec.Sections, s), append(files, r.File)
	}
	if files == nil {
		return nil
	}
	spec.NameFrom(files)
	return report.Report{spec}
}

func isReportFile(name string) bool {
	return slices.ContainsFunc(reportFiles, func(f reportFile) bool { return f.name == name })
}

// merge adds to the summary's record all that only the manifest knows. The two
// differ after an edit, or after a checkout that brought other tracked files.
func (l *Ledger) merge(summary, manifest report.Report) report.Report {
	for _, spec := range manifest {
		twin := slices.IndexFunc(summary, func(other *report.Spec) bool {
			sameName := other.Name == spec.Name || other.Name == "" || spec.Name == ""
			return sameName && slices.ContainsFunc(spec.Sections, func(s *report.Section) bool { return find(other.Sections, s.ID) != nil })
		})
		var extra []*report.Section
		for _, s := range spec.Sections {
			if other := find(summary.Sections(), s.ID); other != nil {
				*other = l.better(*other, *s)
			} else {
				extra = append(extra, s)
			}
		}
		if spec.Sections = extra; twin < 0 {
			summary = append(summary, spec)
		} else {
			summary[twin].Location = cmp.Or(summary[twin].Location, spec.Location)
			summary[twin].Sections = append(summary[twin].Sections, extra...)
		}
	}
	return summary
}

// better returns that record of an experiment which describes more of the
// files that are there, and adds to it the files that only the other names.
func (l *Ledger) better(a, b report.Section) report.Section {
	worth := func(s report.Section) (n int) {
		for _, f := range s.Files {
			if s.Body != "" && strings.HasPrefix(l.dir.Hash(f.Name), f.SHA256) {
				n++
			}
		}
		return n
	}
	if worth(b) > worth(a) {
		a, b = b, a
	}
	for _, f := range b.Files {
		if !slices.ContainsFunc(a.Files, func(own outdir.File) bool { return own.Name == f.Name }) {
			a.Files = append(a.Files, f)
		}
	}
	return a
}

func find(sections []*report.Section, id string) *report.Section {
	if i := slices.IndexFunc(sections, func(s *report.Section) bool { return s.ID == id }); i >= 0 {
		return sections[i]
	}
	return nil
}

// unedited reports whether a file is as harqlab wrote it.
func (l *Ledger) unedited(file outdir.File) bool {
	if slices.ContainsFunc(l.hashes[file.Name], func(start string) bool { return strings.HasPrefix(file.SHA256, start) }) {
		return true
	}
	return slices.ContainsFunc(reportFiles, func(f reportFile) bool {
		return f.name == file.Name && f.intact != nil && f.intact(l.dir.Read(f.name))
	})
}

// Edited says why a file is not harqlab's to destroy, or returns "". It can
// serve as [outdir.Change.Precious].
func (l *Ledger) Edited(file outdir.File, _ bool) string {
	switch {
	case l.unedited(file):
		return ""
	case l.hashes[file.Name] != nil:
		return "has been edited"
	}
	return "is not on record as harqlab's own"
}
