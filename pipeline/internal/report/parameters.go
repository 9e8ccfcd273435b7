package report

import (
	"fmt"
	"slices"
	"strings"

	"harqlab/internal/study/param"
	"harqlab/internal/study/plan"
	"harqlab/internal/text/plain"
)

// parameters lists, in markdown, the values that each parameter takes in an experiment.
func parameters(e *plan.Experiment) []string {
	var parts []string
	add := func(key param.Key, values string) {
		if e.Def(key).Unit != key.Def().Unit { // the name alone does not say that powers are in watts
			values += " [" + plain.Text(e.Def(key).Unit) + "]"
		}
		parts = append(parts, "`"+key.String()+"` = "+escape(values))
	}
	for id := range param.All() {
		swept := false
		for _, s := range e.Sweeps {
			if n := len(s.Values); s.Param == id {
				add(s.Key(), fmt.Sprintf("%s to %s (%s)", plain.Number(s.Values[0], 12), plain.Number(s.Values[n-1], 12), plain.Count(n, "value")))
				swept = true
			}
		}
		if text := valuesOf(e, id); !swept && text != "" && (!id.Def().Optional || e.Mentions(id)) {
			add(param.Key{ID: id}, text)
		}
	}
	if e.Baseline != nil {
		parts = append(parts, "baseline "+escape(e.Baseline.Text()))
	}
	return parts
}

// valuesOf lists the values that the series give a parameter.
func valuesOf(e *plan.Experiment, id param.ID) string {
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
