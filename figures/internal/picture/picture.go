// Package picture records a drawing in gonum/plot's vector geometry and writes
// it as SVG, PNG or PDF. A drawing holds only paths and images, so no format
// depends on a font.
package picture

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"

	"gonum.org/v1/plot/vg"
)

// DPI is the resolution of a PNG: five pixels to the point.
const DPI = 360

// Picture is a drawing on white paper. The origin is its top left corner and y
// points up, so the paper reaches down to y = −Height.
type Picture struct {
	Title         string
	Width, Height vg.Length
	Marks         []Mark
}

// Mark is a path or an image. Later marks cover earlier ones.
type Mark struct {
	// Path holds lines and Bézier curves, but no arcs.
	Path  vg.Path
	Paint Paint
	// At lists the offsets of the copies of a path that is likely to recur. If
	// it is nil, the path is drawn once, as it stands.
	At []vg.Point

	// Image, if not nil, fills Box.
	Image *image.Paletted
	Box   vg.Rectangle
}

// Paint fills a path if Width is zero, and otherwise strokes it with round
// joins and butt ends.
type Paint struct {
	Color color.RGBA
	Width vg.Length
	Dash  []vg.Length
}

// Draw adds a path.
func (p *Picture) Draw(path vg.Path, paint Paint) {
	if len(path) > 0 {
		p.Marks = append(p.Marks, Mark{Path: path, Paint: paint})
	}
}

// Lines adds polylines.
func (p *Picture) Lines(paint Paint, lines ...[]vg.Point) {
	var path vg.Path
	for _, line := range lines {
		path = appendLine(path, line)
	}
	p.Draw(path, paint)
}

// Stamp adds a copy of a shape, such as a letter or a marker, at each point.
func (p *Picture) Stamp(shape vg.Path, paint Paint, at ...vg.Point) {
	if len(shape) > 0 && len(at) > 0 {
		p.Marks = append(p.Marks, Mark{Path: shape, Paint: paint, At: at})
	}
}

// Image adds an image, which has the size that [Pixels] gives for the box.
func (p *Picture) Image(box vg.Rectangle, img *image.Paletted) {
	p.Marks = append(p.Marks, Mark{Image: img, Box: box})
}

// Pixels converts a size or an offset to pixels.
func Pixels(p vg.Point) image.Point {
	return image.Pt(int(math.Round(p.X.Dots(DPI))), int(math.Round(p.Y.Dots(DPI))))
}

// Polygon returns the closed path through the corners.
func Polygon(corners ...vg.Point) vg.Path {
	path := appendLine(nil, corners)
	path.Close()
	return path
}

func appendLine(path vg.Path, line []vg.Point) vg.Path {
	for i, at := range line {
		if i == 0 {
			path.Move(at)
		} else {
			path.Line(at)
		}
	}
	return path
}

// Map returns a copy of path with every point moved by f.
func Map(path vg.Path, f func(vg.Point) vg.Point) vg.Path {
	mapped := make(vg.Path, len(path))
	for i, step := range path {
		mapped[i] = vg.PathComp{Type: step.Type, Pos: f(step.Pos)}
		for _, control := range step.Control {
			mapped[i].Control = append(mapped[i].Control, f(control))
		}
	}
	return mapped
}

// offsets returns where the copies of the mark's path go.
func (m Mark) offsets() []vg.Point {
	if m.At == nil {
		return []vg.Point{{}}
	}
	return m.At
}

// topLeft is the distance right and down from the origin to the mark's image.
func (m Mark) topLeft() vg.Point { return vg.Point{X: m.Box.Min.X, Y: -m.Box.Max.Y} }

func encodePNG(img image.Image) ([]byte, error) {
	var out bytes.Buffer
	err := png.Encode(&out, img)
	return out.Bytes(), err
}
