package report

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"harqlab/internal/study/param"
	"harqlab/internal/study/placeholder"
	"harqlab/internal/study/plan"
	"harqlab/internal/text/plain"
	"harqlab/pipeline/internal/claims"
)

// overview returns the markdown that both forms of the report open with: each
// spec's findings, and how many of its claims hold.
func (r Report) overview() string {
	var p page
	if cautions := r.cautions(); cautions != nil {
		p.block("> " + strings.Join(cautions, "\n>\n> "))
	}
	for i, spec := range r {
		if i > 0 {
			p.block("### " + escape(spec.heading()))
		}
		verdicts := Report{spec}.Verdicts()
		if spec.Findings == nil {
			p.list(headlines(verdicts))
		}
		// A spec that shares a study with this one may hold the claim that a finding draws on.
		p.list(each(spec.Findings, func(text string) string { return finding(text, slices.Concat(verdicts, r.Verdicts())) }))
		tallies(&p, verdicts)
	}
	return p.String()
}

// finding fills in a finding's numbers, and links it to the figures that they
// come from. It says so if a claim that it rests on has an unexpected verdict.
func finding(text string, verdicts []claims.Decision) string {
	var links []string
	var doubt string
	filled, err := placeholder.Fill(text, func(p placeholder.Placeholder) (string, error) {
		v, x := measure(p, verdicts)
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return "", errors.New("no value")
		}
		if !slices.Contains(links, link(v.Experiment)) {
			links = append(links, link(v.Experiment))
		}
		if v.Verdict != v.Expected {
			doubt = " **A claim behind this has an unexpected verdict.**"
		}
		return p.Format(x), nil
	})
	if err != nil {
		doubt = " **This folder has no result for a number here.**"
	}
	if links != nil {
		return prose(filled) + " (" + strings.Join(links, ", ") + ")" + doubt
	}
	return prose(filled) + doubt
}

// measure returns the number that a placeholder stands for, or NaN, and the
// verdict that holds it.
func measure(p placeholder.Placeholder, verdicts []claims.Decision) (claims.Decision, float64) {
	for _, v := range verdicts {
		if v.ID != p.Claim || (p.Case != "" && p.Case != plan.CaseKey(v.Model, v.Score)) {
			continue
		}
		var ends []claims.Float
		for _, r := range v.Ranges {
			if p.Scheme == "" || p.Scheme == r.Scheme {
				ends = append(ends, r.Min, r.Max)
			}
		}
		switch {
		case p.Number == placeholder.Measured:
			return v, v.Measured
		case p.Number == placeholder.Min && ends != nil:
			return v, float64(slices.Min(ends))
		case p.Number == placeholder.Max && ends != nil:
			return v, float64(slices.Max(ends))
		}
	}
	return claims.Decision{}, math.NaN()
}

// headlines stands in for findings: each headline claim with its verdicts, and
// the evidence for the last of them. Failures come last.
func headlines(verdicts []claims.Decision) []string {
	var lines []string
	for _, group := range byClaim(verdicts) {
		if !group[0].Headline {
			continue
		}
		group = slices.SortedStableFunc(slices.Values(group), func(a, b claims.Decision) int { return cmp.Compare(b.Verdict, a.Verdict) })
		var words []string
		for _, f := range group {
			words = append(words, verdict(f)+" ("+f.Under()+")")
		}
		telling := group[len(group)-1]
		lines = append(lines, fmt.Sprintf("*%s*<br>%s: %s (%s).",
			escape(telling.Statement), strings.Join(words, ". "), escape(telling.Evidence), link(telling.Experiment)))
	}
	return lines
}

// tallies counts the checks that hold, by whose claim it is and by outage model.
func tallies(p *page, verdicts []claims.Decision) {
	if verdicts == nil {
		p.block("No claims were checked.")
		return
	}
	scores := slices.DeleteFunc(param.ChoiceNames(param.Score.Def().Choices), func(score string) bool {
		return !slices.ContainsFunc(verdicts, func(v claims.Decision) bool { return v.Score == score })
	})
	rows := [][]string{append([]string{"Checks that hold"}, each(scores, func(score string) string { return score + " outage" })...)}
	for _, group := range byOrigin(verdicts) {
		held, all := map[string]int{}, map[string]int{}
		for _, v := range slices.Concat(group.Claims...) {
			all[v.Score]++
			if v.Verdict == plan.Holds {
				held[v.Score]++
			}
		}
		rows = append(rows, append([]string{group.Heading}, each(scores, func(score string) string {
			if all[score] == 0 {
				return "–"
			}
			return fmt.Sprintf("%d of %d", held[score], all[score])
		})...))
	}
	p.table(rows, 1)
}

// cautions lists all that makes the report less than a full and expected result.
func (r Report) cautions() []string {
	var lines []string
	for _, f := range r.Verdicts() {
		if f.Verdict != f.Expected {
			lines = append(lines, fmt.Sprintf("**Unexpected:** %s %s (%s) in %s.", escape(f.ID), f.Verdict, f.Under(), link(f.Experiment)))
		}
	}
	var notices []string
	noticed := map[string][]string{}
	for _, s := range r.Sections() {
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
