package chart

import (
	"cmp"
	"slices"
	"strings"

	"harqlab/figures"
	"harqlab/internal/study/param"
	"harqlab/internal/study/plan"
	"harqlab/model"
)

// schemeCount colours and markers are reserved, one for each scheme.
const schemeCount = int(model.IR-model.TypeI) + 1

// seriesStyles gives each scheme its own colour and marker, the same in every
// figure. Series that differ in anything else differ in line and fill, and when
// those run out, in colour and marker too. A simulation has no line, unless
// it needs one to be told apart.
func seriesStyles(e *plan.Experiment) []figures.Style {
	dashes := figures.Dashes()
	styles := make([]figures.Style, len(e.Series))
	var variants []string
	for k, series := range e.Series {
		others := series.Settings
		others[param.Scheme] = param.Value{}
		variant := indexOrAppend(&variants, strings.Join(others.Pairs(), " "))

		s := e.Scenario(k * e.SeriesLength())
		look := int(s.Problem().Scheme-model.TypeI) + variant/len(dashes)*schemeCount
		style := figures.Style{
			Color: cycle(figures.Colors(), look), Marker: cycle(figures.Markers(), look),
			Dash: cycle(dashes, variant), Hollow: variant%2 == 1,
		}
		bare := style
		bare.Dash = figures.NoLine
		if s.Simulated() && series.Style.Marker != figures.NoMarker && !slices.Contains(styles[:k], bare) {
			style = bare
		}
		styles[k] = override(style, series.Style)
	}
	return styles
}

// addOverlays draws the user's data in colours and markers that no scheme has.
func addOverlays(panel *figures.Panel, overlays []plan.Overlay) {
	for i, o := range overlays {
		style := figures.Style{
			Color:  cycle([]figures.Color{"black", "orange", "purple", "sky", "pink", "brown"}, i),
			Marker: cycle(figures.Markers()[schemeCount:], i),
		}
		if o.Style.Marker != figures.NoMarker {
			style.Dash = figures.NoLine
		}
		panel.Series = append(panel.Series, figures.Series{Label: o.Label, X: o.X, Y: o.Y, Style: override(style, o.Style)})
	}
}

// override lays what the spec asks for over a style.
func override(style figures.Style, asked plan.Style) figures.Style {
	style.Color, style.Marker, style.Dash = cmp.Or(asked.Color, style.Color), cmp.Or(asked.Marker, style.Marker), cmp.Or(asked.Dash, style.Dash)
	if asked.Hollow != nil {
		style.Hollow = *asked.Hollow
	}
	return style
}

func cycle[T ~string](list []T, i int) T { return list[i%len(list)] }

func indexOrAppend(list *[]string, item string) int {
	if !slices.Contains(*list, item) {
		*list = append(*list, item)
	}
	return slices.Index(*list, item)
}
