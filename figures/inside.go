package figures

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/scale"
	"harqlab/figures/internal/thin"
)

const (
	legendInset     = 5 // from the frame to a legend inside it, clear of the ticks
	legendClearance = 2 // from the legend to any data
)

// corners holds the named places in a frame, in the order in which [Inside]
// prefers them. Each is the share of the spare room left of the legend and below it.
var corners = catalog[LegendPlace, vg.Point]{
	{"top-right", point(1, 1)}, {"top-left", point(0, 1)}, {"bottom-right", point(1, 0)}, {"bottom-left", point(0, 0)},
	{"top", point(0.5, 1)}, {"bottom", point(0.5, 0)},
}

// spots lists the places to try in a frame, in the manner of corners: for
// [Inside] those, and then a fine grid, from the frame inward.
func spots(place LegendPlace) (all []vg.Point) {
	if corner, ok := corners.find(place); ok {
		return []vg.Point{corner}
	}
	for _, corner := range corners {
		all = append(all, corner.thing)
	}
	const steps = 24
	for ring := range steps/2 + 1 {
		near, far := vg.Length(ring)/steps, 1-vg.Length(ring)/steps
		for k := ring; k <= steps-ring; k++ {
			along := vg.Length(k) / steps
			all = append(all, point(far, along), point(near, along), point(along, near), point(along, far))
		}
	}
	return all
}

// placeInside finds the panel, the table and the spot with which a legend
// inside a frame covers least. Among equals it takes the fewest columns.
func (l *legend) placeInside(p *page) {
	if l.place == Below || l.place == Right || l.place == NoLegend {
		return
	}
	l.wrapLabels(p.charts[0].frame.Size().X - 2*legendInset - 2*legendPadding)
	inks := make([]*thin.Ink, len(p.charts))
	for i, c := range p.charts {
		inks[i] = c.ink()
	}
	l.covers = math.MaxInt
	for columns := 1; columns <= min(len(l.labels), maxColumns) && l.covers > 0; columns++ {
		rows := divideUp(len(l.labels), columns)
		t := newTable(l.labels, rows, divideUp(len(l.labels), rows), false)
		size := boxSize(t)
		for _, spot := range spots(l.place) {
			for i, c := range p.charts {
				room := grown(c.frame, -legendInset)
				spare := room.Size().Sub(size)
				if min(spare.X, spare.Y) < 0 {
					continue
				}
				corner := room.Min.Add(point(spot.X*spare.X, spot.Y*spare.Y))
				box := vg.Rectangle{Min: corner, Max: corner.Add(size)}
				if covers := inks[i].Within(grown(box, legendClearance)); covers < l.covers {
					l.table, l.box, l.host, l.covers = t, box, i, covers
				}
			}
		}
	}
}

// tooLarge reports whether a legend that should stand inside fits no frame.
func (l *legend) tooLarge() bool { return l.covers == math.MaxInt }

// ink returns where the chart shows data.
func (c *chart) ink() *thin.Ink {
	var lines [][]vg.Point
	var boxes []vg.Rectangle
	for _, drawn := range slices.Concat(c.straights, c.curves) {
		lines = slices.Concat(lines, drawn.lines, drawn.errorBars)
		_, radius, _ := c.page.marker(drawn.style)
		for _, at := range drawn.markers {
			boxes = append(boxes, grown(vg.Rectangle{Min: at, Max: at}, radius))
		}
	}
	if c.heat != nil || c.empty { // The cells, or the words "no data", must stay in view.
		boxes = append(boxes, c.frame)
	}
	return thin.NewInk(c.frame, lines, boxes)
}

// headroom stretches the y range of one panel by a share of itself.
type headroom struct {
	panel int
	share float64
}

// withHeadroom moves a free end of a scale out by the chart's headroom: the top,
// or on a log scale the bottom, since its top is often a probability of 1.
func (c *chart) withHeadroom(s scale.Scale) scale.Scale {
	switch {
	case c.headroom == 0 || c.heat != nil:
	case c.Y.Min == nil && (s.Log || c.Y.Max != nil):
		s.Min = s.Value(-c.headroom)
	case c.Y.Max == nil:
		s.Max = s.Value(1 + c.headroom)
	}
	return s
}

// makeRoomForLegend lays a figure out again, since its legend does not fit
// inside as the ranges stand: with more and more headroom in the panel where it
// came nearest, and failing that, with the legend below.
func makeRoomForLegend(f Figure, crowded legend) *page {
	// The last share leaves the curves half of the frame.
	for _, share := range []float64{0.1, 0.2, 0.35, 0.5, 0.7, 1} {
		if crowded.tooLarge() { // for any range
			break
		}
		if p := layOut(f, headroom{crowded.host, share}); p.legend.covers == 0 {
			return p
		}
	}
	f.Layout.Legend = Below
	p := layOut(f, headroom{})
	p.warn("there is no room for the legend inside a panel, so it stands below")
	return p
}
