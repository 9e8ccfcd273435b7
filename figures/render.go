package figures

import (
	"fmt"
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

// Render draws the figure. It fails on a malformed one: no panels, columns of
// unequal length, an unknown style or a label that fails [CheckLabel]. Data
// that cannot be shown is no error; [Figure.Warnings] reports it.
//
// Render does not change f and is safe for concurrent use.
func Render(f Figure, format Format) ([]byte, error) {
	encode, ok := encoders.find(format)
	if !ok {
		return nil, fmt.Errorf("unknown picture format %q: use one of %v", format, encoders.names())
	}
	p, err := compose(f)
	if err != nil {
		return nil, err
	}
	return encode(&p.Picture)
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
