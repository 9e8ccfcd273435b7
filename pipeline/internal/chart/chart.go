// Package chart turns an experiment's table into a figure.
package chart

import (
	"cmp"
	"math"
	"slices"

	"harqlab/figures"
	"harqlab/internal/study/metric"
	"harqlab/internal/study/plan"
	"harqlab/internal/text/plain"
	"harqlab/pipeline/internal/table"
)

// Formats returns the formats in which an experiment's figure is written, each
// once. Each is also the extension of its file. SVG is always among them, since
// the report shows it.
func Formats(e *plan.Experiment) []figures.Format {
	asked := e.Figure.Formats
	if asked == nil {
		asked = []figures.Format{figures.PNG, figures.PDF}
	}
	return slices.DeleteFunc(figures.Formats(), func(f figures.Format) bool { return f != figures.SVG && !slices.Contains(asked, f) })
}

// Draw lays out an experiment's figure, and warns of all that it cannot show.
func Draw(t *table.Table) (*figures.Drawing, []string, error) {
	figure, warnings := describe(t)
	drawing, err := figures.Compose(figure)
	if err != nil {
		return nil, nil, err
	}
	return drawing, append(warnings, drawing.Warnings()...), nil
}

// describe returns the experiment's figure, and warns of what it leaves out.
func describe(t *table.Table) (figures.Figure, []string) {
	b := builder{Table: t, styles: seriesStyles(t.Experiment)}
	figure := figures.Figure{Title: plain.Text(cmp.Or(t.Title, t.ID)), Layout: t.Figure.Layout}
	for i := range t.Panels {
		if p := &t.Panels[i]; p.Z.Metric != nil {
			figure.Panels = append(figure.Panels, b.heatMaps(p)...)
		} else {
			figure.Panels = append(figure.Panels, b.curves(p))
		}
	}
	return figure, b.warnings
}

type builder struct {
	*table.Table
	styles   []figures.Style
	warnings []string
	// overlayLabels holds the overlays drawn so far, whose order decides their looks.
	overlayLabels []string
}

// selection is the points of one series that a panel shows.
type selection struct {
	series int
	points []int
}

func (b *builder) selections(p *plan.Panel) []selection {
	var all []selection
	for k := range b.Series {
		if points := b.Select(p.Where, k*b.SeriesLength(), (k+1)*b.SeriesLength()); points != nil {
			all = append(all, selection{k, points})
		}
	}
	return all
}

func (b *builder) curves(p *plan.Panel) figures.Panel {
	x := p.X
	if x.Metric == nil {
		x.Metric = metric.Round
	}
	panel := figures.Panel{Title: p.Title}
	selections := b.selections(p)
	var xs, ys [][]float64
	for _, s := range selections {
		xy := b.Columns(s.points, x.Metric, p.Y.Metric)
		series := figures.Series{
			Label: b.Series[s.series].Label, Style: b.styles[s.series],
			X: xy[0], Y: xy[1],
			Discrete: len(b.Sweeps) == 0 || b.Sweeps[0].Key().Def().Whole,
		}
		if y := p.Y.Metric; y.Low != "" && b.Scenario(s.points[0]).Simulated() {
			bars := b.Columns(s.points, metric.Must(y.Low), metric.Must(y.High))
			series.Low, series.High = bars[0], bars[1]
		}
		panel.Series, xs, ys = append(panel.Series, series), append(xs, series.X), append(ys, series.Y)
	}
	for _, o := range p.Overlays {
		xs, ys = append(xs, o.X), append(ys, o.Y)
	}
	panel.X, panel.Y = b.axis(x, xs...), b.axis(p.Y, ys...)
	b.addReferences(&panel, p.References, selections)
	b.addOverlays(&panel, p.Overlays)
	return panel
}

// heatMaps returns one panel for each series, all on one colour scale.
func (b *builder) heatMaps(p *plan.Panel) []figures.Panel {
	xs, ys := b.Sweeps[0].Values, b.Sweeps[1].Values
	var panels []figures.Panel
	var grids [][]float64
	for _, s := range b.selections(p) {
		cells := slices.Repeat([]float64{math.NaN()}, b.SeriesLength())
		for j, z := range b.Columns(s.points, p.Z.Metric)[0] {
			cells[s.points[j]%len(cells)] = z
		}
		panel := figures.Panel{
			Title: p.Title, X: b.axis(p.X), Y: b.axis(p.Y),
			Heat: &figures.HeatMap{X: xs, Y: ys, Z: slices.Collect(slices.Chunk(cells, len(xs))), Contours: p.Contours},
		}
		if label := b.Series[s.series].Label; p.Title == "" {
			panel.Title = label
		} else if len(b.Series) > 1 {
			panel.Title += ", " + label
		}
		b.addReferences(&panel, p.References, []selection{s})
		b.addOverlays(&panel, p.Overlays)
		panels, grids = append(panels, panel), append(grids, cells)
	}
	scale := b.axis(p.Z, grids...)
	if low, high := extent(grids); len(panels) > 1 && low < high && (low > 0 || !scale.Log) {
		scale.Min, scale.Max = cmp.Or(scale.Min, &low), cmp.Or(scale.Max, &high)
	}
	for _, panel := range panels {
		panel.Heat.Scale = scale
	}
	return panels
}
