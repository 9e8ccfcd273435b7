package chart

import (
	"cmp"
	"slices"

	"harqlab/figures"
	"harqlab/internal/study/param"
	"harqlab/internal/study/plan"
	"harqlab/model"
)

// schemeCount colours and markers are reserved, one for each scheme.
const schemeCount = int(model.IR-model.TypeI) + 1

// A variant is the series that differ only in their scheme.
type variant struct {
	settings string
	first    int  // of its series
	marked   bool // if any of them has markers
	// line and marker number its line pattern and its marker; see [look].
	line, marker int
}

// variants sorts the series into variants, and returns the variant of each.
// Variants that draw lines get one line pattern after another, and those that
// draw markers one marker after another. Simulations choose their markers first
// and take hollow ones, which show around the marker of a curve that they confirm.
func variants(e *plan.Experiment) (all []variant, of []int) {
	for k, series := range e.Series {
		others := series.Settings
		others[param.Scheme] = param.Value{}
		settings := others.Text()
		i := slices.IndexFunc(all, func(v variant) bool { return v.settings == settings })
		if i < 0 {
			i, all = len(all), append(all, variant{settings: settings, first: k})
		}
		of = append(of, i)
		all[i].marked = all[i].marked || series.Style.Marker != figures.NoMarker
	}
	lines, taken := 0, map[int]bool{}
	nextMarker := func(n, step int) int {
		for taken[n] {
			n += step
		}
		taken[n] = true
		return n
	}
	for i, v := range all {
		if markersOnly(e, v.first) {
			all[i].marker = nextMarker(1, 2)
		}
	}
	for i, v := range all {
		if markersOnly(e, v.first) {
			continue
		}
		all[i].line = lines
		lines++
		if v.marked {
			all[i].marker = nextMarker(0, 1)
		}
	}
	return all, of
}

// markersOnly reports whether series k is a simulation that is drawn without a line.
func markersOnly(e *plan.Experiment, k int) bool {
	return e.Scenario(k*e.SeriesLength()).Simulated() && e.Series[k].Style.Marker != figures.NoMarker
}

// seriesStyles gives each scheme its own colour and marker, the same in every
// figure. A scheme's further curves differ in line pattern and in marker, so
// that either tells them apart. Where there are no other schemes to tell from,
// three or more curves differ in colour too.
func seriesStyles(e *plan.Experiment) []figures.Style {
	all, of := variants(e)
	styles := make([]figures.Style, len(e.Series))
	schemeOf := func(k int) int { return int(e.Scenario(k*e.SeriesLength()).Problem().Scheme - model.TypeI) }
	oneScheme := true
	for k := range e.Series {
		oneScheme = oneScheme && schemeOf(k) == schemeOf(0)
	}
	for k, series := range e.Series {
		v := all[of[k]]
		style := look(schemeOf(k), v)
		if oneScheme && len(all) > 2 {
			style.Color, style.Marker = cycle(figures.Colors(), schemeOf(k)+k), cycle(figures.Markers(), schemeOf(k)+v.marker/2)
		}
		if markersOnly(e, k) {
			style.Dash = figures.NoLine
		}
		styles[k] = override(style, series.Style)
	}
	return styles
}

// look returns the style of a scheme in a variant. Markers 0 and 1 are the
// scheme's own shape, filled and hollow; each later pair is a shape that no
// other scheme has. When shapes or line patterns run out, the colour changes.
func look(scheme int, v variant) figures.Style {
	shapes, dashes := figures.Markers(), figures.Dashes()
	shape := v.marker / 2 * schemeCount
	return figures.Style{
		Color:  cycle(figures.Colors(), scheme+schemeCount*max(shape/len(shapes), v.line/len(dashes))),
		Marker: cycle(shapes, scheme+shape), Hollow: v.marker%2 == 1,
		Dash: cycle(dashes, v.line),
	}
}

// addOverlays draws the user's data in colours that no scheme has, and in
// markers that no computed series has, as far as those go. Overlays with one
// label look alike in every panel.
func (b *builder) addOverlays(panel *figures.Panel, overlays []plan.Overlay) {
	colors := []figures.Color{"black", "orange", "purple", "sky", "pink", "brown", "grey"}
	shapes := slices.DeleteFunc(figures.Markers()[schemeCount:], func(m figures.Marker) bool {
		return slices.ContainsFunc(b.styles, func(s figures.Style) bool { return s.Marker == m })
	})
	if len(shapes) < schemeCount {
		shapes = figures.Markers()[schemeCount:]
	}
	for k, o := range overlays {
		i := slices.Index(b.overlayLabels, o.Label)
		if i < 0 || slices.ContainsFunc(overlays[:k], func(other plan.Overlay) bool { return other.Label == o.Label }) {
			i, b.overlayLabels = len(b.overlayLabels), append(b.overlayLabels, o.Label)
		}
		style := figures.Style{Color: cycle(colors, i), Marker: cycle(shapes, i), Hollow: i/len(shapes)%2 == 1, Dash: figures.NoLine}
		if o.Style.Marker == figures.NoMarker {
			style.Dash = cycle(figures.Dashes(), i)
		}
		panel.Series = append(panel.Series, figures.Series{
			Label: o.Label, X: o.X, Y: o.Y, Low: o.Low, High: o.High, Style: override(style, o.Style),
		})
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
