package figures

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/picture"
)

// Lengths in this package are in points at the default size of type. A page
// with other type is laid out in proportion to it, and zoomed as it is written.
const (
	margin   = 2
	blockGap = 6 // between rows of panels
	gutter   = 8 // between columns of panels
)

// page is a figure being drawn, from its top left corner at the origin down
// into negative y.
type page struct {
	picture.Picture
	layout   Layout
	warnings []string
	charts   []*chart
	legend   legend
	// cramped is set if the page is too narrow for the least frames with their labels.
	cramped bool
	// weight is the width of curves over their default width.
	weight vg.Length
	// seriesOrder and referenceOrder choose the default styles.
	seriesOrder, referenceOrder order
}

// compose lays a figure out and draws it.
func compose(f Figure) (*page, error) {
	if err := f.check(); err != nil {
		return nil, err
	}
	p := layOut(f, headroom{})
	if p.legend.tooLarge() || p.legend.covers > 0 && f.Layout.Legend == Inside {
		p = makeRoomForLegend(f, p.legend)
	}
	if err := checkSize(p.Size()); err != nil {
		return nil, fmt.Errorf("%w: it has too many series or panels", err)
	}
	for _, c := range p.charts {
		c.draw()
	}
	p.legend.draw(p)
	return p, nil
}

// layOut fits the scales, and places the frames, the data and the legend.
func layOut(f Figure, extra headroom) *page {
	p := &page{layout: f.Layout, weight: 1}
	p.Title, p.Zoom = plainText(f.Title), f.Layout.medium().fontSize/defaultFontSize
	if f.Layout.LineWidth > 0 {
		p.weight = f.Layout.LineWidth / p.Zoom / curveWidth
	}
	for i, panel := range f.Panels {
		c := &chart{Panel: panel, page: p}
		if len(f.Panels) > 1 {
			c.tag = fmt.Sprintf("(%c)", 'a'+i)
		}
		if i == extra.panel {
			c.headroom = extra.share
		}
		c.fitScales()
		p.charts = append(p.charts, c)
	}
	p.legend = newLegend(p, cmp.Or(f.Layout.Legend, Below))
	p.arrangePanels()
	for _, c := range p.charts {
		c.placeCurves()
	}
	p.legend.placeInside(p)
	return p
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

func floor(l vg.Length) vg.Length { return vg.Length(math.Floor(float64(l))) }

func point(x, y vg.Length) vg.Point { return vg.Point{X: x, Y: y} }

// grown returns a box with each side moved out by a distance.
func grown(box vg.Rectangle, by vg.Length) vg.Rectangle {
	return vg.Rectangle{Min: box.Min.Sub(point(by, by)), Max: box.Max.Add(point(by, by))}
}

func inside(box vg.Rectangle, p vg.Point) bool {
	return box.Min.X <= p.X && p.X <= box.Max.X && box.Min.Y <= p.Y && p.Y <= box.Max.Y
}
