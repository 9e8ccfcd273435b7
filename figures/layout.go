package figures

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg"
)

// Layout is the size and look of a figure. Every zero field takes a default,
// and the zero Layout suits one column of an IEEE paper.
type Layout struct {
	// Medium sets the default width and type size, and the height of a page. The
	// default is [Column], or [Double] for more panels than a column holds.
	Medium Medium
	// Width, of the whole figure, replaces the medium's.
	Width vg.Length
	// Height is that of one panel, with its title and labels. By default it suits
	// the width, and shrinks as far as needed for all panels to fit a page.
	Height vg.Length
	// Columns is the number of panels side by side. The default is the fewest
	// with which the figure fits a page.
	Columns int
	// FontSize is that of titles, axis labels and tick labels; the legend's is
	// eight ninths of it. Markers, ticks, gaps and default lines grow with it.
	FontSize vg.Length
	// LineWidth is that of curves. The default is a tenth of FontSize.
	LineWidth vg.Length
	Legend    LegendPlace
	Grid      Grid
	// OutwardTicks draws ticks outside the frame, on the two labelled sides.
	OutwardTicks bool
	// EditableText writes the text of an SVG as text, in place of outlines. It
	// then needs a font with the widths of Times on the reader's machine.
	EditableText bool
}

// Medium is where a figure will stand.
type Medium string

// The media.
const (
	Column Medium = "column" // of an IEEE paper: 3.5 in wide, with 9 pt type
	Double Medium = "double" // both its columns: 7.16 in wide
	Slide  Medium = "slide"  // 12 in wide with 20 pt type, for a 16:9 slide of 13.33 by 7.5 in
)

const defaultFontSize = 9

type medium struct{ width, pageHeight, fontSize vg.Length }

var media = catalog[Medium, medium]{
	{Column, medium{3.5 * vg.Inch, 8.8 * vg.Inch, defaultFontSize}},
	{Double, medium{7.16 * vg.Inch, 8.8 * vg.Inch, defaultFontSize}},
	{Slide, medium{12 * vg.Inch, 6.5 * vg.Inch, 20}},
}

// Media lists the media.
func Media() []Medium { return media.names() }

// Grid says which ticks are ruled across a panel of curves.
type Grid string

// The grids. The default rules the major ticks, and the minor ticks of a log axis.
const (
	MajorGrid Grid = "major"
	MinorGrid Grid = "minor" // major and minor ticks
	NoGrid    Grid = "none"
)

// Grids lists the grids.
func Grids() []Grid { return []Grid{MajorGrid, MinorGrid, NoGrid} }

// maxArea bounds a figure, in square inches, and with it the memory for its PNG to under 1 GB.
const maxArea = 700

// Check reports why a number of panels cannot be laid out: a field that is
// unknown or out of range, type too large for the figure, or too large a figure.
func (l Layout) Check(panels int) error {
	// A panel with its labels takes at least this many times the size of the type.
	const leastWidth, leastHeight = 10, 7
	m := l.medium()
	err := cmp.Or(
		oneOf("medium", l.Medium, Media()), oneOf("legend", l.Legend, LegendPlaces()), oneOf("grid", l.Grid, Grids()),
		between("width", l.Width, vg.Inch, 40*vg.Inch, vg.Inch, "in"),
		between("height", l.Height, vg.Inch/2, 40*vg.Inch, vg.Inch, "in"),
		between("font size", l.FontSize, 4, 72, 1, "pt"),
		between("line width", l.LineWidth, 0.1, m.fontSize/2, 1, "pt"))
	switch {
	case err != nil:
		return err
	case l.Columns < 0 || l.Columns > maxPanels:
		return fmt.Errorf("the columns must be from 1 to %d, not %d", maxPanels, l.Columns)
	case m.width < leastWidth*m.fontSize:
		return fmt.Errorf("type of %g pt needs a width of at least %.3g in", m.fontSize, leastWidth*m.fontSize/vg.Inch)
	case l.Height != 0 && l.Height < leastHeight*m.fontSize:
		return fmt.Errorf("type of %g pt needs a height of at least %.3g in", m.fontSize, leastHeight*m.fontSize/vg.Inch)
	}
	rows := divideUp(panels, max(1, l.Columns))
	return checkSize(point(m.width, vg.Length(rows)*l.Height))
}

func checkSize(size vg.Point) error {
	const tallest = 200 // inches: the most that PDF allows
	if inches := size.Scale(1 / vg.Inch); inches.Y > tallest || inches.X*inches.Y > maxArea {
		return fmt.Errorf("the figure would be %.3g by %.3g in, above the limit of %d in tall or %d square inches", inches.X, inches.Y, tallest, maxArea)
	}
	return nil
}

// medium returns the layout's medium, with its own width and type size.
func (l Layout) medium() medium {
	m, _ := media.find(cmp.Or(l.Medium, Column))
	return medium{cmp.Or(l.Width, m.width), m.pageHeight, cmp.Or(l.FontSize, m.fontSize)}
}

func oneOf[Name ~string](what string, name Name, names []Name) error {
	if name == "" || slices.Contains(names, name) {
		return nil
	}
	return fmt.Errorf("unknown %s %q: use one of %v", what, name, names)
}

func between(what string, l, low, high, unit vg.Length, unitName string) error {
	if l == 0 || low <= l && l <= high {
		return nil
	}
	return fmt.Errorf("the %s must be from %.3g to %.3g %s, not %.3g", what, low/unit, high/unit, unitName, l/unit)
}
