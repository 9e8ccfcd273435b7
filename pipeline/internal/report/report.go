// Package report writes summary.md and index.html, which describe every
// experiment in an output folder, and reads summary.md back.
package report

import (
	"cmp"
	"slices"

	"harqlab/pipeline/internal/claims"
	"harqlab/pipeline/internal/outdir"
)

// Report holds the specs whose outputs are in a folder, in the order in which
// they were first run. Each experiment belongs to exactly one of them.
type Report []*Spec

// Spec is what the report keeps of a spec. Its texts are free of markup, but
// for the findings.
type Spec struct {
	// Name is the spec's file name, and Includes the paths from its folder to
	// the files that it includes.
	Name     string   `json:"name"`
	Includes []string `json:"includes,omitempty"`
	// Location is the path from the output folder to the spec. It stays out of
	// summary.md, which is the same wherever it is written.
	Location string `json:"location,omitempty"`
	// Reads names the files of the output folder that the spec reads.
	Reads []string `json:"reads,omitempty"`
	// Lent lists the spec's experiments that another spec, which has them too,
	// ran later. They come back if that one drops them.
	Lent []string `json:"lent,omitempty"`

	Title string   `json:"title,omitempty"`
	About string   `json:"about,omitempty"`
	Notes []string `json:"notes,omitempty"`
	// Findings still have their placeholders, so that their numbers follow a
	// run of some experiments only.
	Findings []string `json:"findings,omitempty"`

	Sections []*Section `json:"sections,omitempty"`
}

// Section is one experiment's part of the report.
type Section struct {
	ID    string `json:"id"`
	Title string `json:"title,omitempty"`
	Topic string `json:"topic,omitempty"`
	// Fingerprint identifies what the spec said of the experiment.
	Fingerprint string `json:"fingerprint,omitempty"`
	// Files are the experiment's outputs, as they were written. A hash may be
	// cut short.
	Files []outdir.File `json:"files,omitempty"`
	// Failed counts the points whose computation went wrong.
	Failed   int               `json:"failed,omitempty"`
	Verdicts []claims.Decision `json:"verdicts,omitempty"`
	// Body is the markdown below the figure.
	Body string `json:"body,omitempty"`

	State `json:"-"`
}

// State is how a section stands to the folder as it is now.
type State struct {
	// SVG is the figure, or nil if the file is gone.
	SVG []byte
	// Present names those of the section's files that exist.
	Present []string
	// Notice says, in words that follow the id, why the section is not current.
	Notice string
}

// TableFile returns the name of an experiment's table.
func TableFile(id string) string { return id + ".csv" }

// FigureFile returns the name of the picture that the report shows of an experiment.
func FigureFile(id string) string { return id + ".svg" }

// HasResults reports whether the section's table or figure is in the folder.
func (s *Section) HasResults() bool {
	return slices.Contains(s.Present, TableFile(s.ID)) || slices.Contains(s.Present, FigureFile(s.ID))
}

// Sections returns the sections of all specs.
func (r Report) Sections() []*Section {
	var sections []*Section
	for _, spec := range r {
		sections = append(sections, spec.Sections...)
	}
	return sections
}

// Verdicts returns the verdicts of all sections.
func (r Report) Verdicts() []claims.Decision {
	var verdicts []claims.Decision
	for _, s := range r.Sections() {
		verdicts = append(verdicts, s.Verdicts...)
	}
	return verdicts
}

func (r Report) title() string { return cmp.Or(r[0].Title, "harqlab results") }

// heading names a spec where the report holds several.
func (s *Spec) heading() string { return cmp.Or(s.Title, s.Name, "Earlier results") }
