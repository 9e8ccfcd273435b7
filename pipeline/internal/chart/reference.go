package chart

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"harqlab/figures"
	"harqlab/internal/study/param"
	"harqlab/internal/study/plan"
)

// line is a reference as it comes out for one series, or for several alike.
type line struct {
	label  string
	values []float64
	// series is the first that it is for, as an index of the selections.
	series int
	color  figures.Color
}

// addReferences draws each reference once for each distinct value that it has
// among the series: straight if it is constant, or else as a curve.
func (b *builder) addReferences(panel *figures.Panel, references []plan.Reference, selections []selection) {
	broken := figures.Dashes()[1:]
	drawn := 0
	for _, r := range references {
		for _, l := range b.lines(r, selections) {
			style := override(figures.Style{Color: l.color, Marker: figures.NoMarker, Dash: cycle(broken, drawn)}, r.Style)
			drawn++
			switch low, high := extent([][]float64{l.values}); {
			case low > high:
				b.warnings = append(b.warnings, "the reference "+r.At.Metric.Name+" has no value, and is not drawn")
			case low == high:
				panel.References = append(panel.References, figures.Reference{Label: l.label, Vertical: r.Vertical, Value: low, Style: style})
			case panel.Heat != nil:
				b.warnings = append(b.warnings, "the reference "+r.At.Metric.Name+" changes over the heat map, and is not drawn")
			case r.Vertical:
				panel.Series = append(panel.Series, figures.Series{Label: l.label, X: l.values, Y: panel.Series[l.series].Y, Style: style})
			default:
				panel.Series = append(panel.Series, figures.Series{Label: l.label, X: panel.Series[l.series].X, Y: l.values, Style: style})
			}
		}
	}
}

// lines evaluates a reference. A line takes its series' colour, or black if
// series of several colours share it.
func (b *builder) lines(r plan.Reference, selections []selection) []line {
	if r.At.Metric == nil {
		return []line{{label: cmp.Or(r.Label, param.Typeset(r.At.Number, 12)), values: []float64{r.At.Number}, color: "black"}}
	}
	var lines []line
	for k, s := range selections {
		l := line{
			label:  cmp.Or(r.Label, r.At.Metric.LineLabel(b.Scenario(s.points[0]))),
			values: b.Columns(s.points, r.At.Metric)[0], series: k, color: b.styles[s.series].Color,
		}
		same := slices.IndexFunc(lines, func(old line) bool { return floats.Same(old.values, l.values) })
		if same < 0 {
			lines = append(lines, l)
		} else if lines[same].color != l.color {
			lines[same].color = "black"
		}
	}
	labels := map[string]int{}
	for _, l := range lines {
		labels[l.label]++
	}
	for i, l := range lines {
		if labels[l.label] > 1 {
			lines[i].label += " (" + b.Series[selections[l.series].series].Label + ")"
		}
	}
	return lines
}
