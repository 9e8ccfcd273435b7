package report

import (
	"cmp"
	"fmt"
	"html"
	"slices"
	"strings"

	"harqlab/internal/study/param"
	"harqlab/internal/study/plan"
	"harqlab/internal/text/plain"
	"harqlab/pipeline/internal/claims"
	"harqlab/pipeline/internal/table"
)

// Section is one experiment's part of the report.
type Section struct {
	ID string
	// Body is markdown.
	Body     string
	Findings []claims.Finding
	SVG      []byte
	// Failed counts the points whose computation went wrong.
	Failed int
	// Spec, SVGHash and CSVHash identify what the body was written from and about.
	Spec, SVGHash, CSVHash string
	// Notice says why the section is out of date, or is empty.
	Notice string
}

// NewSection describes an experiment that has been run, for a caller who adds
// the figure and the hashes of the files.
func NewSection(t *table.Table, findings []claims.Finding, warnings []string) *Section {
	s := &Section{ID: t.ID, Findings: findings, Spec: Fingerprint(t.Experiment)}
	for i := range t.Len() {
		if t.Failed(i) {
			s.Failed++
		}
	}
	var p page
	p.block(heading(t.Experiment))
	p.block(fmt.Sprintf(`<img %s width="520" alt="%s">`, imageSource(t.ID), html.EscapeString(plain.Text(cmp.Or(t.Title, t.ID)))))
	if t.Caption != "" {
		p.block(prose(t.Caption))
	}
	p.block("**Parameters:** " + strings.Join(parameters(t.Experiment), "; ") + ".")
	if t.Overrides != nil {
		p.block("**Changed with `--set`:** " + escape(strings.Join(t.Overrides, " ")) + ".")
	}
	keyValues(&p, t)
	titledList(&p, "Claims", claimLines(findings))
	titledList(&p, "Assumptions", each(t.Notes, prose))
	titledList(&p, "Warnings", each(warnings, escape))
	p.block(fmt.Sprintf("**Data:** [%[2]s.csv](%[1]s.csv). **Figure:** [SVG](%[1]s.svg), [PNG](%[1]s.png), [PDF](%[1]s.pdf).", t.ID, escape(t.ID)))
	p.block("<details><summary>The spec that made it, from " + html.EscapeString(strings.Join(strings.Fields(t.File), " ")) + "</summary>")
	p.code("yaml", t.Source)
	p.block("</details>")
	s.Body = p.String()
	return s
}

// Missing returns the section for an experiment that has no results.
func Missing(e *plan.Experiment) *Section {
	return &Section{ID: e.ID, Body: heading(e) + "\n\n", Notice: "has no results in this folder"}
}

func heading(e *plan.Experiment) string {
	if e.Title == "" {
		return "### " + escape(e.ID)
	}
	return "### " + escape(e.ID) + ": " + prose(e.Title)
}

func imageSource(id string) string { return `src="` + id + `.svg"` }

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
		if text := valuesOf(e, id); text != "" {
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
		if n := len(s.Values); s.Param == id {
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
