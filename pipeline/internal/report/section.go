package report

import (
	"fmt"
	"html"
	"path"
	"strings"

	"harqlab/internal/study/plan"
	"harqlab/internal/text/plain"
	"harqlab/pipeline/internal/claims"
	"harqlab/pipeline/internal/table"
)

// NewSection describes an experiment that has been run, for a caller who adds its files.
func NewSection(t *table.Table, verdicts []claims.Decision, warnings []string) *Section {
	s := EmptySection(t.Experiment)
	s.Verdicts, s.Fingerprint = verdicts, Fingerprint(t.Experiment)
	for i := range t.Len() {
		if t.Failed(i) {
			s.Failed++
		}
	}
	var p page
	if t.Caption != "" {
		p.block(prose(t.Caption))
	}
	p.block("**Parameters:** " + strings.Join(parameters(t.Experiment), "; ") + ".")
	if t.Overrides != nil {
		p.block("**Changed with `--set`:** " + escape(strings.Join(t.Overrides, " ")) + ".")
	}
	keyValues(&p, t)
	titledList(&p, "Claims", claimLines(verdicts))
	titledList(&p, "Assumptions", each(t.Notes, prose))
	titledList(&p, "Warnings", each(warnings, func(warning string) string {
		if t.Acknowledges(warning) {
			return escape(warning) + " *(expected by the spec)*"
		}
		return escape(warning)
	}))
	p.block("<details><summary>The spec that made it, from " + html.EscapeString(strings.Join(strings.Fields(path.Base(t.File)), " ")) + "</summary>")
	p.code("yaml", t.Source)
	p.block("</details>")
	s.Body = p.String()
	return s
}

// EmptySection returns the section for an experiment that has not been run.
func EmptySection(e *plan.Experiment) *Section {
	return &Section{ID: e.ID, Title: plain.Text(e.Title), Topic: plain.Text(e.Topic)}
}

func (s *Section) heading() string {
	if s.Title == "" {
		return s.ID
	}
	return s.ID + ": " + s.Title
}

func titledList(p *page, title string, items []string) {
	if len(items) > 0 {
		p.block("**" + title + "**")
		p.list(items)
	}
}

func claimLines(verdicts []claims.Decision) []string {
	var lines []string
	for _, group := range byClaim(verdicts) {
		line := escape(group[0].Statement)
		for _, f := range group {
			line += fmt.Sprintf("\n  - %s (%s): %s.", verdict(f), f.Under(), escape(f.Evidence))
		}
		lines = append(lines, line)
	}
	return lines
}
