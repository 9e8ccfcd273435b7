// Package picture records a drawing, whose height is known only once it is
// complete, and then plays it on any [vg.Canvas].
package picture

import (
	"image"
	"image/color"
	"math"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// DPI is the resolution of a PNG and of the images in a picture: five pixels to the point.
const DPI = 360

// Picture is a drawing. The origin is its top left corner and y points up, so
// it reaches down to y = −Height.
type Picture struct {
	Title         string
	Width, Height vg.Length
	// Zoom is the length on paper of one unit of the picture.
	Zoom  vg.Length
	Marks []Mark
}

// Mark is a path, a line of text or an image. Later marks cover earlier ones.
type Mark struct {
	// Path holds lines and Bézier curves, but no arcs.
	Path  vg.Path
	Text  Text
	Paint Paint
	// At lists where the origin of the text goes, or that of each copy of a path
	// that is likely to recur. If it is nil, the path is drawn once, as it stands.
	At []vg.Point
	// Upward turns the text by a right angle.
	Upward bool

	// Image, if not nil, fills Box.
	Image *image.Paletted
	Box   vg.Rectangle
}

// Text is one line of type, whose baseline starts at the origin.
type Text struct {
	Runs []Run
	// Rules are the bars over letters.
	Rules []vg.Rectangle
}

// Run is characters in one font and size, each right after the one before.
type Run struct {
	Face   font.Face
	At     vg.Point
	String string
}

// Paint fills a path if Width is zero, and otherwise strokes it.
type Paint struct {
	Color color.RGBA
	Width vg.Length
	Dash  []vg.Length
}

// Add adds a path.
func (p *Picture) Add(path vg.Path, paint Paint) {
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
	p.Add(path, paint)
}

// Stamp adds a copy of a shape, such as a marker, at each point.
func (p *Picture) Stamp(shape vg.Path, paint Paint, at ...vg.Point) {
	if len(shape) > 0 && len(at) > 0 {
		p.Marks = append(p.Marks, Mark{Path: shape, Paint: paint, At: at})
	}
}

// Write adds a line of text that reads rightward or upward from a point.
func (p *Picture) Write(text Text, ink color.RGBA, at vg.Point, upward bool) {
	p.Marks = append(p.Marks, Mark{Text: text, Paint: Paint{Color: ink}, At: []vg.Point{at}, Upward: upward})
}

// Image adds an image, which has the size that [Picture.Pixels] gives for the box.
func (p *Picture) Image(box vg.Rectangle, img *image.Paletted) {
	p.Marks = append(p.Marks, Mark{Image: img, Box: box})
}

// Pixels converts a size or an offset to pixels.
func (p *Picture) Pixels(d vg.Point) image.Point {
	d = d.Scale(p.Zoom)
	return image.Pt(int(math.Round(d.X.Dots(DPI))), int(math.Round(d.Y.Dots(DPI))))
}

// Size returns the width and height on paper.
func (p *Picture) Size() vg.Point { return vg.Point{X: p.Width, Y: p.Height}.Scale(p.Zoom) }

// OnPaper returns a point of the picture as measured from the paper's lower left corner.
func (p *Picture) OnPaper(at vg.Point) vg.Point { return at.Add(vg.Point{Y: p.Height}).Scale(p.Zoom) }

// Draw plays the picture on a canvas, with its lower left corner at the origin.
// Each copy of a shape, and each line of text, stands between a Push and a Pop
// of its own; nothing else does. It never calls Scale, which some canvases do
// not apply to the widths of lines.
func (p *Picture) Draw(c vg.Canvas) {
	zoomed := func(d vg.Point) vg.Point { return d.Scale(p.Zoom) }
	for _, m := range p.Marks {
		if m.Image != nil {
			c.DrawImage(vg.Rectangle{Min: p.OnPaper(m.Box.Min), Max: p.OnPaper(m.Box.Max)}, m.Image)
			continue
		}
		paint := m.Paint.use(c, p.Zoom)
		if m.At == nil {
			paint(Map(m.Path, p.OnPaper))
			continue
		}
		shape := Map(m.Path, zoomed)
		for _, at := range m.At {
			c.Push()
			c.Translate(p.OnPaper(at))
			if m.Upward {
				c.Rotate(math.Pi / 2)
			}
			if len(shape) > 0 {
				paint(shape)
			}
			for _, run := range m.Text.Runs {
				run.Face.Font.Size *= p.Zoom
				c.FillString(run.Face, zoomed(run.At), run.String)
			}
			for _, rule := range m.Text.Rules {
				c.Fill(Map(rule.Path(), zoomed))
			}
			c.Pop()
		}
	}
}

// use sets the canvas's pen, and returns the method that paints with it.
func (p Paint) use(c vg.Canvas, zoom vg.Length) func(vg.Path) {
	c.SetColor(p.Color)
	if p.Width == 0 {
		return c.Fill
	}
	var dash []vg.Length
	for _, length := range p.Dash {
		dash = append(dash, length*zoom)
	}
	c.SetLineWidth(p.Width * zoom)
	c.SetLineDash(dash, 0)
	return c.Stroke
}
