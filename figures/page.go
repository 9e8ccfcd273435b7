package figures

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/picture"
)

// The page, in points.
const (
	pageWidth     = 3.5 * vg.Inch
	maxPageHeight = 200 * vg.Inch // the most that PDF allows
	margin        = 2
	soleHeight    = 156 // of the frame of a figure's only panel
	stackedHeight = 120 // of each frame among several
	blockGap      = 6   // between panels, and above the legend
)

// page is a figure being drawn, from its top left corner at the origin down
// into negative y.
type page struct {
	picture.Picture
	warnings []string
	charts   []*chart
	legend   legend
	// seriesOrder and referenceOrder choose the default styles.
	seriesOrder, referenceOrder order
}

// compose lays a figure out and draws it.
func compose(f Figure) (*page, error) {
	if err := f.check(); err != nil {
		return nil, err
	}
	p := &page{Picture: picture.Picture{Title: plainText(f.Title), Width: pageWidth}}
	for i, panel := range f.Panels {
		p.charts = append(p.charts, newChart(p, panel, i, len(f.Panels)))
	}
	left, right := p.frameSides()
	y := vg.Length(-margin)
	for _, c := range p.charts {
		y = c.draw(left, right, y) - blockGap
	}
	y = p.legend.draw(p, (left+right)/2, y)
	p.Height = ceil(margin - y)
	if p.Height > maxPageHeight {
		return nil, fmt.Errorf("the figure would be %.0f inches tall: it has too many series", p.Height/vg.Inch)
	}
	return p, nil
}

// frameSides returns the left and right edge that all frames share. They are
// whole points, and so fall between the pixels of a PNG.
func (p *page) frameSides() (left, right vg.Length) {
	for _, c := range p.charts {
		left, right = max(left, c.leftRoom()), max(right, c.rightRoom())
	}
	width := pageWidth - 2*margin - left - right
	for _, c := range p.charts {
		before, after := c.overhang(width)
		left, right = max(left, before), max(right, after)
	}
	return ceil(margin + left), pageWidth - ceil(margin+right)
}

func (p *page) warn(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(p.warnings, warning) {
		p.warnings = append(p.warnings, warning)
	}
}

// order numbers labels as they first appear, so that a label has the same
// default style in every panel.
type order []string

func (o *order) of(label string) int {
	if i := slices.Index(*o, label); i >= 0 && label != "" {
		return i
	}
	*o = append(*o, label)
	return len(*o) - 1
}

func ceil(l vg.Length) vg.Length { return vg.Length(math.Ceil(float64(l))) }

func point(x, y vg.Length) vg.Point { return vg.Point{X: x, Y: y} }
