package report

import (
	"fmt"
	"html"
	"path"
	"slices"
	"strings"

	"harqlab/internal/study/param"
	"harqlab/internal/study/plan"
	"harqlab/internal/text/plain"
	"harqlab/pipeline/internal/claims"
	"harqlab/pipeline/internal/table"
)

// NewSection describes an experiment that has been run, for a caller who adds its files.
func NewSection(t *table.Table, verdicts []claims.Finding, warnings []string) *Section {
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

func claimLines(findings []claims.Finding) []string {
	var lines []string
	for _, group := range byClaim(findings) {
		line := escape(group[0].Statement)
		for _, f := range group {
			line += fmt.Sprintf("\n  - %s (%s): %s.", verdict(f), f.Under(), escape(f.Evidence))
		}
		lines = append(lines, line)
	}
	return lines
}

// parameters lists the values that each parameter takes in an experiment.
func parameters(e *plan.Experiment) []string {
	var parts []string
	for id := range param.All() {
		if text := valuesOf(e, id); text != "" && (!id.Def().Optional || e.Mentions(id)) {
			parts = append(parts, "`"+id.String()+"` = "+escape(text))
		}
	}
	if e.Baseline != nil {
		parts = append(parts, "baseline "+escape(strings.Join(e.Baseline.Pairs(), " ")))
	}
	return parts
}

func valuesOf(e *plan.Experiment, id param.ID) string {
	for _, s := range e.Sweeps {
		if n := len(s.Values); s.Param == (param.Key{ID: id}) {
			return fmt.Sprintf("%s to %s (%s)", plain.Number(s.Values[0], 12), plain.Number(s.Values[n-1], 12), plain.Count(n, "value"))
		}
	}
	var texts []string
	for k := range e.Series {
		first, last := e.Scenario(k * e.SeriesLength()).Settings[id], e.Scenario((k+1)*e.SeriesLength() - 1).Settings[id]
		text := first.String()
		switch {
		case !first.Equal(last):
			text = "follows the sweep"
		case len(first.Numbers) == 1:
			text = plain.Number(first.Float(), 15)
		case len(first.Numbers) > 1:
			text = "(" + text + ")"
		}
		if text != "" && !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
	}
	return strings.Join(texts, ", ")
}
