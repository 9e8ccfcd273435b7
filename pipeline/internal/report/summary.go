// Package report writes summary.md, and index.html from it.
package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"harqlab/internal/study/param"
	"harqlab/internal/study/plan"
	"harqlab/internal/text/plain"
	"harqlab/pipeline/internal/claims"
)

// Report is a plan's texts, and a section for each of its experiments.
type Report struct {
	Plan     *plan.Plan
	Sections []*Section
}

const summarySignature = "<!-- Written by harqlab. Edit the spec, not this file. -->"

// IsSummary reports whether the start of a file is that of summary.md.
func IsSummary(start string) bool { return strings.HasPrefix(start, summarySignature) }

// Findings returns the findings of all sections.
func (r *Report) Findings() []claims.Finding {
	var findings []claims.Finding
	for _, s := range r.Sections {
		findings = append(findings, s.Findings...)
	}
	return findings
}

func (r *Report) title() string { return plain.Text(cmp.Or(r.Plan.Title, "harqlab results")) }

// Markdown returns summary.md.
func (r *Report) Markdown() []byte {
	var p page
	p.block(summarySignature)
	p.block("# " + escape(r.title()))
	if r.Plan.About != "" {
		p.block(prose(r.Plan.About))
	}
	findings := r.Findings()
	p.block("## Findings")
	p.list(slices.Concat(tallies(findings), headlines(findings), r.cautions(findings)))
	if findings != nil {
		p.block("## Claims")
		p.table(claimRows(findings), 4)
	}
	p.block("## Figures")
	var contents []string
	for _, s := range r.Sections {
		contents = append(contents, link(s.ID))
	}
	p.block(strings.Join(contents, " · "))
	for _, s := range r.Sections {
		s.write(&p)
	}
	if r.Plan.Notes != nil {
		p.block("## Assumptions and departures")
		p.list(each(r.Plan.Notes, prose))
	}
	return []byte(strings.TrimSuffix(p.String(), "\n"))
}

func link(id string) string { return "[" + escape(id) + "](#" + strings.ToLower(id) + ")" }

// tallies counts the claims that hold under each model.
func tallies(findings []claims.Finding) []string {
	if findings == nil {
		return []string{"No claims were checked."}
	}
	held, all := map[string]int{}, map[string]int{}
	for _, f := range findings {
		all[f.Score]++
		if f.Verdict == plan.Holds {
			held[f.Score]++
		}
	}
	var counts []string
	for _, score := range param.ChoiceNames(param.Score.Def().Choices) {
		if all[score] > 0 {
			counts = append(counts, fmt.Sprintf("%d of %d under `%s` outage", held[score], all[score], score))
		}
	}
	return []string{"Checks that hold: " + strings.Join(counts, ", ") + "."}
}

// headlines gives each headline claim's verdicts, with the evidence for the
// last of them. Failures come last.
func headlines(findings []claims.Finding) []string {
	var lines []string
	for _, group := range byClaim(findings) {
		if !group[0].Headline {
			continue
		}
		group = slices.SortedStableFunc(slices.Values(group), func(a, b claims.Finding) int { return cmp.Compare(b.Verdict, a.Verdict) })
		var verdicts []string
		for _, f := range group {
			verdicts = append(verdicts, verdict(f)+" ("+f.Under()+")")
		}
		telling := group[len(group)-1]
		lines = append(lines, fmt.Sprintf("*%s*<br>%s: %s (%s).",
			escape(telling.Statement), strings.Join(verdicts, ". "), escape(telling.Evidence), link(telling.Experiment)))
	}
	return lines
}

// cautions lists all that makes the report less than a full and expected result.
func (r *Report) cautions(findings []claims.Finding) []string {
	var lines []string
	for _, f := range findings {
		if f.Verdict != f.Expected {
			lines = append(lines, fmt.Sprintf("**Unexpected:** %s %s (%s) in %s.", escape(f.ID), f.Verdict, f.Under(), link(f.Experiment)))
		}
	}
	var notices []string
	noticed := map[string][]string{}
	for _, s := range r.Sections {
		if s.Failed > 0 {
			lines = append(lines, fmt.Sprintf("**Failed:** %s of %s could not be computed.", plain.Count(s.Failed, "point"), link(s.ID)))
		}
		if s.Notice != "" {
			if noticed[s.Notice] == nil {
				notices = append(notices, s.Notice)
			}
			noticed[s.Notice] = append(noticed[s.Notice], link(s.ID))
		}
	}
	for _, notice := range notices {
		lines = append(lines, fmt.Sprintf("**Left out of the last run:** %s. Each %s.", strings.Join(noticed[notice], ", "), notice))
	}
	return lines
}

func claimRows(findings []claims.Finding) [][]string {
	rows := [][]string{{"Claim", "Model", "Verdict", "Evidence"}}
	for _, group := range byClaim(findings) {
		claim := fmt.Sprintf("%s (%s)", escape(group[0].Statement), strings.TrimPrefix(escape(group[0].Source)+"; "+link(group[0].Experiment), "; "))
		for _, f := range group {
			rows = append(rows, []string{claim, f.Under(), verdict(f), escape(f.Evidence)})
			claim = ""
		}
	}
	return rows
}

func verdict(f claims.Finding) string {
	text := "Holds"
	if f.Verdict == plan.Fails {
		text = "**Fails**"
	}
	if f.Verdict != f.Expected {
		text += " (unexpected)"
	}
	return text
}

// byClaim groups the findings of each claim, which are neighbours.
func byClaim(findings []claims.Finding) [][]claims.Finding {
	var groups [][]claims.Finding
	for i, f := range findings {
		if i == 0 || f.ID != findings[i-1].ID || f.Experiment != findings[i-1].Experiment {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], f)
	}
	return groups
}
