package figures

import (
	"image"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/picture"
	"harqlab/figures/internal/scale"
)

// The colour bar, in points.
const (
	colorBarGap   = 6
	colorBarWidth = 8
	outerTick     = 1.8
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
func (h *heatLayer) fitBar(height vg.Length) {
	c := h.chart
	shown := h.extent(h.columns.shownOn(c.x.Scale), h.rows.shownOn(c.y.Scale))
	h.bar = uprightRuler(c.fit("colour bar", c.Heat.Scale, shown, scale.Tight, nil), height)
	h.label = c.page.wrap(c.Heat.Scale.Label, labelSize, height, maxLabelLines)
}

// barRoom is the width of the colour bar with its labels.
func (h *heatLayer) barRoom() vg.Length {
	return colorBarGap + colorBarWidth + tickGap + h.bar.labelWidth() + labelGap + h.label.height()
}

func (h *heatLayer) draw() {
	c := h.chart
	h.audit()
	c.page.Image(c.frame, h.sample(newRaster(c.frame)))
	h.drawBar()
}

// audit warns of cells that do not show their value, and explains the hatching
// in the legend if there is any.
func (h *heatLayer) audit() {
	c, m := h.chart, h.chart.Heat
	var lost losses
	clamped, hatched := 0, false
	for j, row := range m.Z {
		for i, z := range row {
			switch {
			case i < h.columns.first || j < h.rows.first:
				lost.notPositive++
			case !c.x.Contains(m.X[i]) || !c.y.Contains(m.Y[j]):
				lost.outside++
			case !lost.admit(z, m.Scale.Log):
				hatched = true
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
	if n := h.columns.slivers(c.x); n > 0 {
		c.warn("heat map: %d of %d columns are too narrow to see", n, len(m.X))
	}
	if n := h.rows.slivers(c.y); n > 0 {
		c.warn("heat map: %d of %d rows are too narrow to see", n, len(m.Y))
	}
	if hatched && !c.empty {
		c.page.legend.add(entry{label: "no value", kind: hatchEntry})
	}
}

// sample paints the cells into a blank raster of the frame.
func (h *heatLayer) sample(img *image.Paletted) *image.Paletted {
	if h.values.Empty() {
		return img
	}
	size := img.Rect.Size()
	columns, rows := h.columns.perPixel(h.chart.x.Scale, size.X), h.rows.perPixel(h.chart.y.Scale, size.Y)
	slices.Reverse(rows)
	shades := make([]uint8, size.X)
	for y, row := range rows {
		if y == 0 || row != rows[y-1] {
			for x, column := range columns {
				if x > 0 && column == columns[x-1] {
					shades[x] = shades[x-1]
				} else {
					shades[x] = h.shade(column, row)
				}
			}
		}
		for x, shade := range shades {
			if shade == hatchInk {
				shade = hatchAt(x, y)
			}
			img.Pix[y*img.Stride+x] = shade
		}
	}
	return img
}

// shade is the colour of a pixel that covers a block of cells: hatching if any
// of them lacks a value, else that of the one furthest from their mean, so
// that neither a gap nor a peak is lost.
func (h *heatLayer) shade(columns, rows block) uint8 {
	low, high, sum, count := math.Inf(1), math.Inf(-1), 0.0, 0.0
	for _, row := range h.chart.Heat.Z[rows.from:rows.to] {
		for _, z := range row[columns.from:columns.to] {
			if !scale.Drawable(z, h.bar.Log) {
				return hatchInk
			}
			at := h.bar.Position(z)
			low, high, sum, count = min(low, at), max(high, at), sum+at, count+1
		}
	}
	switch {
	case count == 0:
		return paper
	case sum/count < (low+high)/2:
		return shadeAt(high)
	}
	return shadeAt(low)
}

func (h *heatLayer) drawBar() {
	p, frame := h.chart.page, h.chart.frame
	left := frame.Max.X + colorBarGap
	box := vg.Rectangle{Min: point(left, frame.Min.Y), Max: point(left+colorBarWidth, frame.Max.Y)}
	img := newRaster(box)
	for i := range img.Pix {
		img.Pix[i] = shadeAt(1 - (float64(i/img.Stride)+0.5)/float64(img.Rect.Dy()))
	}
	p.Image(box, img)
	p.Draw(box.Path(), framePen)
	foot := point(box.Max.X, box.Min.Y)
	p.Lines(tickPen, h.bar.strokes(foot, upward, rightward, outerTick, outerTick/2)...)
	p.labelUpright(h.bar, point(foot.X+tickGap, foot.Y), flushLeft)
	p.writeUpward(h.label, point(pageWidth-margin-h.label.height(), foot.Y+h.bar.length/2))
}

func drawHatchSample(p *page, middle vg.Point) {
	reach := point(6, 3)
	box := vg.Rectangle{Min: middle.Sub(reach), Max: middle.Add(reach)}
	img := newRaster(box)
	for i := range img.Pix {
		img.Pix[i] = hatchAt(i%img.Stride, i/img.Stride)
	}
	p.Image(box, img)
	p.Draw(box.Path(), legendPen)
}

// newRaster returns a blank image that covers a box.
func newRaster(box vg.Rectangle) *image.Paletted {
	return image.NewPaletted(image.Rectangle{Max: picture.Pixels(box.Size())}, heatPalette())
}
