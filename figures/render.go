package figures

import (
	"fmt"
	"slices"
	"strings"

	"harqlab/figures/internal/picture"
)

// Format is a kind of picture file, named by its extension.
type Format string

// The formats. Text is drawn as outlines in each, and a PNG has 360 dpi.
const (
	SVG Format = "svg"
	PNG Format = "png"
	PDF Format = "pdf"
)

var encoders = catalog[Format, func(*picture.Picture) ([]byte, error)]{
	{SVG, (*picture.Picture).SVG},
	{PNG, (*picture.Picture).PNG},
	{PDF, (*picture.Picture).PDF},
}

// Formats lists every format that [Render] writes.
func Formats() []Format { return encoders.names() }

// Drawing is a figure that has been laid out, and can be written in any number
// of formats. It is safe for concurrent use.
type Drawing struct{ page *page }

// Compose lays a figure out. It fails on a malformed one: no panels, columns of
// unequal length, an unknown style or a label that fails [CheckLabel]. Data
// that cannot be shown is no error; [Drawing.Warnings] reports it.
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
	return encode(&d.page.Picture)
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

// Warnings lists, in the order of drawing, all that [Render] cannot draw as
// given: points that are infinite, not positive on a log axis or outside a
// fixed range; an unusable range; a panel with no data; characters that the
// font lacks; and text that had to be shortened. For a figure that Render
// refuses, it holds that error.
func (f Figure) Warnings() []string {
	p, err := compose(f)
	if err != nil {
		return []string{err.Error()}
	}
	return p.warnings
}

// plainText drops the markup of a label.
func plainText(label string) string {
	var text strings.Builder
	for _, span := range ParseLabel(label) {
		text.WriteString(span.Text)
	}
	return text.String()
}
