package figures

import (
	"image"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/picture"
	"harqlab/figures/internal/scale"
)

var hatchPen = picture.Paint{Color: grey, Width: 0.4}

// hatchSpacing is the distance between the lines of hatching, along x.
const hatchSpacing = 3

// sample paints the cells into an image of the frame. Cells without a value stay
// blank, and it returns the lines that hatch them.
func (h *heatLayer) sample(size image.Point) (img *image.Paletted, hatching [][]vg.Point) {
	img = image.NewPaletted(image.Rectangle{Max: size}, heatPalette())
	if h.values.Empty() {
		return img, nil
	}
	frame := h.chart.frame
	columns, rows := h.columns.perPixel(h.chart.x.Scale, size.X), h.rows.perPixel(h.chart.y.Scale, size.Y)
	slices.Reverse(rows)
	for y, row := range rows {
		shades := img.Pix[y*img.Stride:][:size.X]
		if y > 0 && row == rows[y-1] {
			copy(shades, img.Pix[(y-1)*img.Stride:])
			continue
		}
		for x, column := range columns {
			if x > 0 && column == columns[x-1] {
				shades[x] = shades[x-1]
			} else {
				shades[x] = h.shade(column, row)
			}
		}
	}
	if !h.hatched {
		return img, nil
	}
	return img, hatch(frame, func(at vg.Point) bool {
		x := min(size.X-1, int((at.X-frame.Min.X)/frame.Size().X*vg.Length(size.X)))
		y := min(size.Y-1, int((frame.Max.Y-at.Y)/frame.Size().Y*vg.Length(size.Y)))
		return img.ColorIndexAt(x, y) == paper && columns[x].to > 0 && rows[y].to > 0
	})
}

// shade is the colour of a pixel that covers a block of cells: blank if any of
// them lacks a value, else that of the one furthest from their mean, so that
// neither a gap nor a peak is lost.
func (h *heatLayer) shade(columns, rows block) uint8 {
	low, high, sum, count := math.Inf(1), math.Inf(-1), 0.0, 0.0
	for _, row := range h.chart.Heat.Z[rows.from:rows.to] {
		for _, z := range row[columns.from:columns.to] {
			if !scale.Drawable(z, h.bar.Log) {
				return paper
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

// hatch returns rising diagonal lines over the part of a box that passes a test.
func hatch(box vg.Rectangle, within func(vg.Point) bool) (lines [][]vg.Point) {
	const step = 0.25
	size := box.Size()
	for shift := -floor(size.Y); shift < size.X; shift += hatchSpacing {
		joined := false
		for rise := max(0, -shift); rise+step <= min(size.Y, size.X-shift); rise += step {
			from := box.Min.Add(point(shift+rise, rise))
			to := from.Add(point(step, step))
			switch {
			case !within(from.Add(to).Scale(0.5)):
				joined = false
			case joined:
				lines[len(lines)-1][1] = to
			default:
				lines, joined = append(lines, []vg.Point{from, to}), true
			}
		}
	}
	return lines
}

// barImage returns the colours of the bar, with the highest at the top.
func barImage(size image.Point) *image.Paletted {
	img := image.NewPaletted(image.Rectangle{Max: size}, heatPalette())
	for i := range img.Pix {
		img.Pix[i] = shadeAt(1 - (float64(i/img.Stride)+0.5)/float64(size.Y))
	}
	return img
}
