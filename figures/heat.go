package figures

import (
	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/scale"
)

// The colour bar, in points.
const (
	colorBarGap   = 6
	colorBarWidth = 8
)

// heatLayer is the heat map of a chart, with its colour bar. The cells are
// sampled into one image at the resolution of the PNG, which has no seams and
// whose size does not grow with the grid.
type heatLayer struct {
	chart         *chart
	columns, rows cells
	values        scale.Extent
	bar           ruler
	label         paragraph
	hatched       bool
	contours      []contourLevel
}

func newHeatLayer(c *chart) *heatLayer {
	m := c.Heat
	h := &heatLayer{chart: c, columns: newCells(m.X, c.X), rows: newCells(m.Y, c.Y)}
	h.values = h.extent(block{h.columns.first, len(m.X)}, block{h.rows.first, len(m.Y)})
	return h
}

func (h *heatLayer) extent(columns, rows block) scale.Extent {
	values := scale.Extent{Log: h.chart.Heat.Scale.Log}
	for _, row := range h.chart.Heat.Z[rows.from:rows.to] {
		values.Add(row[columns.from:columns.to]...)
	}
	return values
}

// fitBar fits the colours to the cells that the chart's ranges show.
func (h *heatLayer) fitBar() {
	c := h.chart
	shown := h.extent(h.columns.shownOn(c.x.Scale), h.rows.shownOn(c.y.Scale))
	h.bar = ruler{Scale: c.fit("colour bar", c.Heat.Scale, shown, scale.Tight, nil)}
	h.auditCells()
}

// sameBar reports whether there are two heat maps, and one colour bar serves both.
func (h *heatLayer) sameBar(other *heatLayer) bool {
	return h != nil && other != nil && h.chart.Heat.Scale.Label == other.chart.Heat.Scale.Label &&
		h.bar.Min == other.bar.Min && h.bar.Max == other.bar.Max && h.bar.Log == other.bar.Log
}

// barRoom is the width of the colour bar with its labels.
func (h *heatLayer) barRoom() vg.Length {
	return colorBarGap + colorBarWidth + tickGap + h.bar.labelWidth() + h.label.withGap(labelGap)
}

func (h *heatLayer) draw() {
	c := h.chart
	if n := h.columns.slivers(c.x); n > 0 {
		c.warn("heat map: %d of %d columns are too narrow to see", n, len(c.Heat.X))
	}
	if n := h.rows.slivers(c.y); n > 0 {
		c.warn("heat map: %d of %d rows are too narrow to see", n, len(c.Heat.Y))
	}
	img, hatching := h.sample(c.page.Pixels(c.frame.Size()))
	c.page.Image(c.frame, img)
	c.page.Lines(hatchPen, hatching...)
	h.drawContours()
	if c.hasBar() {
		h.drawBar()
	}
}

// auditCells warns of cells that do not show their value, and notes whether any
// is hatched for lack of one.
func (h *heatLayer) auditCells() {
	c, m := h.chart, h.chart.Heat
	var lost losses
	clamped := 0
	for j, row := range m.Z {
		for i, z := range row {
			switch {
			case i < h.columns.first || j < h.rows.first:
				lost.notPositive++
			case !c.x.Contains(m.X[i]) || !c.y.Contains(m.Y[j]):
				lost.outside++
			case !lost.admit(z, m.Scale.Log):
				h.hatched = !c.empty
			case !h.bar.Contains(z):
				clamped++
			}
		}
	}
	total := len(m.X) * len(m.Y)
	c.report("heat map", "cells", total, lost)
	if clamped > 0 {
		c.warn("heat map: %d of %d cells drawn in the colour of an end of the bar (outside the fixed range)", clamped, total)
	}
}

// barBox is where the colour bar stands.
func (h *heatLayer) barBox() vg.Rectangle {
	frame := h.chart.frame
	left := frame.Max.X + colorBarGap
	return vg.Rectangle{Min: point(left, frame.Min.Y), Max: point(left+colorBarWidth, frame.Max.Y)}
}

func (h *heatLayer) drawBar() {
	c, p, box := h.chart, h.chart.page, h.barBox()
	p.Image(box, barImage(p.Pixels(box.Size())))
	p.Add(box.Path(), framePen)
	foot := point(box.Max.X, box.Min.Y)
	p.Lines(tickPen, h.bar.strokes(foot, upward, rightward, outerTick, outerTick/2)...)
	p.labelUpright(h.bar, point(foot.X+tickGap, foot.Y), flushLeft)
	p.writeUpward(h.label, point(c.frame.Max.X+c.rightOfFrame-h.label.height(), foot.Y+h.bar.length/2))
}
