package ledger

import (
	"slices"

	"harqlab/pipeline/internal/outdir"
)

// Clean returns the change that removes the outputs of every spec, but for those
// that keep picks, those that were edited and those that a spec reads.
func (l *Ledger) Clean(keep func(name string) bool) outdir.Change {
	change := outdir.Change{Precious: func(f outdir.File, removing bool) string {
		if l.isRead(f.Name) {
			return "is read by a spec"
		}
		return l.Edited(f, removing)
	}}
	stays := func(name string) bool {
		return l.dir.Has(name) && (keep(name) || change.Precious(outdir.File{Name: name, SHA256: l.dir.Hash(name)}, true) != "")
	}
	names := []string{ClaimsFile, PageFile}
	for _, s := range l.specs.Sections() {
		for _, f := range s.Files {
			names = append(names, f.Name)
		}
	}
	// One copy of the record stays with whatever else does, so that the next run knows the folder.
	switch summaryServes := keep(SummaryFile) && l.unedited(outdir.File{Name: SummaryFile}); {
	case summaryServes || !(slices.ContainsFunc(names, stays) || stays(SummaryFile)):
		names = append(names, SummaryFile, ManifestFile)
	case l.dir.Has(ManifestFile):
		names = append(names, SummaryFile)
	}
	change.Remove = slices.DeleteFunc(names, keep)
	return change
}
