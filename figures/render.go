package figures

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/canvas"
)

// Format is a kind of file, named by its extension.
type Format string

// The formats.
const (
	SVG Format = "svg" // with text as outlines, unless the layout asks for editable text
	PNG Format = "png" // at 360 dpi
	PDF Format = "pdf" // with searchable text in embedded fonts
	EPS Format = "eps" // likewise
	TeX Format = "tex" // a pgfplots picture, for \input in a LaTeX paper
	DAT Format = "dat" // the numbers that are drawn, in plain columns
)

// encoders is the one list of formats. The spec reader and the pipeline follow it.
var encoders = catalog[Format, func(*page) ([]byte, error)]{
	{SVG, func(p *page) ([]byte, error) { return canvas.SVG(&p.Picture, p.layout.EditableText) }},
	{PNG, func(p *page) ([]byte, error) { return canvas.PNG(&p.Picture) }},
	{PDF, func(p *page) ([]byte, error) { return canvas.PDF(&p.Picture), nil }},
	{EPS, func(p *page) ([]byte, error) { return canvas.EPS(&p.Picture), nil }},
	{TeX, encodePGFPlots},
	{DAT, encodeColumns},
}

// Formats lists every format that [Render] writes.
func Formats() []Format { return encoders.names() }

// Drawing is a figure that has been laid out, and can be written in any number
// of formats. It is safe for concurrent use.
type Drawing struct{ page *page }

// Compose lays a figure out. It fails on a malformed one: no panels, columns of
// unequal length, an unknown style, a layout that fails [Layout.Check] or a
// label that fails [CheckLabel]. Data that
// cannot be shown is no error; [Drawing.Warnings] reports it.
//
// The drawing shares the figure's data, which must not change while it is used.
func Compose(f Figure) (*Drawing, error) {
	p, err := compose(f)
	if err != nil {
		return nil, err
	}
	return &Drawing{p}, nil
}

// Render returns the drawing as a file.
func (d *Drawing) Render(format Format) ([]byte, error) {
	encode, ok := encoders.find(format)
	if !ok {
		return nil, fmt.Errorf("unknown picture format %q: use one of %v", format, Formats())
	}
	return encode(d.page)
}

// Size returns the drawing's width and height.
func (d *Drawing) Size() (width, height vg.Length) {
	size := d.page.Size()
	return size.X, size.Y
}

// Draw puts the drawing on any canvas of gonum/plot, with its lower left corner
// at the origin and no background. Text becomes outlines and a heat map
// rectangles, since every canvas draws those alike.
func (d *Drawing) Draw(c vg.Canvas) {
	c.Push()
	defer c.Pop()
	d.page.Draw(canvas.Portable(c))
}

// Warnings is [Figure.Warnings] for the figure that was composed.
func (d *Drawing) Warnings() []string { return slices.Clone(d.page.warnings) }

// Render is [Compose] followed by [Drawing.Render]. It does not change f and is
// safe for concurrent use.
func Render(f Figure, format Format) ([]byte, error) {
	d, err := Compose(f)
	if err != nil {
		return nil, err
	}
	return d.Render(format)
}

// Warnings lists all that [Render] cannot draw as
// given: points that are infinite, not positive on a log axis or outside a
// fixed range; an unusable range; a panel with no data; characters that the
// font lacks; TeX that is not understood; text that had to be shortened; a legend that covers data; and
// panels that do not fit a page. For a figure that Render
// refuses, it holds that error.
func (f Figure) Warnings() []string {
	p, err := compose(f)
	if err != nil {
		return []string{err.Error()}
	}
	return p.warnings
}
