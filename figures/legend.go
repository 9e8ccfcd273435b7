package figures

import (
	"cmp"
	"slices"

	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/picture"
)

// LegendPlace is where a figure's legend stands: one of [LegendPlaces].
type LegendPlace string

// The places that are not a side or corner of a frame. The default is Below.
const (
	Below LegendPlace = "below"
	Right LegendPlace = "right"
	// Inside is wherever in a panel the legend covers no data. If need be, a y
	// range that is not fixed grows to make room; failing that, it stands below.
	Inside   LegendPlace = "inside"
	NoLegend LegendPlace = "none"
)

// LegendPlaces lists the places. Those such as "top-left" are inside a frame:
// that of the panel in which the legend covers least.
func LegendPlaces() []LegendPlace {
	return slices.Concat([]LegendPlace{Below, Right, Inside}, corners.names(), []LegendPlace{NoLegend})
}

// The legend, in points.
const (
	legendPadding = 3
	// sampleWidth shows a whole period of each line pattern beside the marker.
	sampleWidth    = 22
	sampleGap      = 3
	columnGap      = 6
	rowGap         = 0.8
	maxLegendLines = 4 // in one entry
)

var legendPen = picture.Paint{Color: grey, Width: 0.4}

// entryKind tells what an entry stands for. The legend lists kinds in order.
type entryKind int

const (
	seriesEntry entryKind = iota
	referenceEntry
	hatchEntry
)

type entry struct {
	label string
	kind  entryKind
	style Style
}

// legend is the key to all panels.
type legend struct {
	place   LegendPlace // NoLegend if it has no entries
	entries []entry
	labels  []paragraph
	table   table
	box     vg.Rectangle
	// host is the panel that holds a legend inside, and covers how much of its
	// data the legend hides, in squares of the panel's [thin.Ink].
	host, covers int
}

func newLegend(p *page, place LegendPlace) legend {
	l := legend{place: place}
	add := func(e entry) {
		if e.label != "" && place != NoLegend && !slices.Contains(l.entries, e) {
			l.entries = append(l.entries, e)
		}
	}
	for _, c := range p.charts {
		for _, drawn := range slices.Concat(c.curves, c.straights) {
			add(drawn.entry)
		}
		if c.heat != nil && c.heat.hatched {
			add(entry{label: "no value", kind: hatchEntry})
		}
	}
	slices.SortStableFunc(l.entries, func(a, b entry) int { return cmp.Compare(a.kind, b.kind) })
	if len(l.entries) == 0 {
		l.place = NoLegend
	}
	return l
}

// measure arranges the entries of a legend outside the frames.
func (l *legend) measure(p *page) {
	const rightShare = 0.45 // the most of the page that a legend at the right takes
	switch l.place {
	case Below:
		width := p.Width - 2*margin - 2*legendPadding
		l.wrapLabels(width)
		l.table = arrange(l.labels, l.familySize(), width)
	case Right:
		l.wrapLabels(rightShare*p.Width - 2*legendPadding)
		l.table = newTable(l.labels, len(l.labels), 1, false)
	}
}

// wrapLabels breaks the labels so that no entry is wider than width.
func (l *legend) wrapLabels(width vg.Length) {
	l.labels = make([]paragraph, len(l.entries))
	for i, e := range l.entries {
		l.labels[i] = wrap(e.label, legendSize, width-sampleWidth-sampleGap, maxLegendLines)
	}
}

// boxSize is the size of the legend's box around a table.
func boxSize(t table) vg.Point { return t.size().Add(point(2*legendPadding, 2*legendPadding)) }

// roomRight is the width that the legend takes from the panels.
func (l *legend) roomRight() vg.Length {
	if l.place != Right {
		return 0
	}
	return ceil(boxSize(l.table).X + margin)
}

// placeOutside centres a legend below or right of the frames, as far as the page
// allows, and lengthens the page to hold it.
func (l *legend) placeOutside(p *page, frames vg.Rectangle) {
	if l.place != Below && l.place != Right {
		return
	}
	size, middle := boxSize(l.table), frames.Min.Add(frames.Size().Scale(0.5))
	corner := point(max(margin, min(middle.X-size.X/2, p.Width-margin-size.X)), -p.Height-margin-size.Y)
	if l.place == Right {
		corner = point(p.Width-margin-size.X, min(middle.Y+size.Y/2, frames.Max.Y)-size.Y)
	}
	l.box = vg.Rectangle{Min: corner, Max: corner.Add(size)}
	p.Height = max(p.Height, ceil(margin-corner.Y))
}

func (l *legend) draw(p *page) {
	if l.place == NoLegend {
		return
	}
	if l.covers > 0 {
		p.charts[l.host].warn("the legend at the %s covers data; try inside, right or below", l.place)
	}
	p.Add(l.box.Path(), picture.Paint{Color: white})
	p.Add(l.box.Path(), legendPen)
	for i, e := range l.entries {
		at := point(l.box.Min.X+legendPadding, l.box.Max.Y-legendPadding).Add(l.table.anchor(i))
		e.drawSample(p, at)
		p.writeBeside(l.labels[i], black, point(at.X+sampleWidth+sampleGap, at.Y), flushLeft)
	}
}

// familySize returns n if the series come in runs of n of one colour, else 1.
func (l *legend) familySize() int {
	var runs []int
	for i, e := range l.entries {
		if e.kind != seriesEntry {
			break
		}
		if i == 0 || e.style.Color != l.entries[i-1].style.Color {
			runs = append(runs, 0)
		}
		runs[len(runs)-1]++
	}
	if len(runs) < 2 || slices.Min(runs) != slices.Max(runs) {
		return 1
	}
	return runs[0]
}

// drawSample draws what an entry looks like, rightward from at.
func (e entry) drawSample(p *page, at vg.Point) {
	middle := point(at.X+sampleWidth/2.0, at.Y)
	if e.kind == hatchEntry {
		box := hatchSample(middle)
		p.Lines(hatchPen, hatchAll(box)...)
		p.Add(box.Path(), legendPen)
		return
	}
	if e.style.Dash != NoLine {
		p.Lines(p.pen(e), []vg.Point{at, point(at.X+sampleWidth, at.Y)})
	}
	if e.hasMarker() {
		p.mark(e.style, middle)
	}
}

func (e entry) hasMarker() bool { return e.style.Marker != NoMarker || e.style.Dash == NoLine }

// hatchSample is the box that stands for hatched cells in the legend.
func hatchSample(middle vg.Point) vg.Rectangle {
	reach := point(6, 3)
	return vg.Rectangle{Min: middle.Sub(reach), Max: middle.Add(reach)}
}

func hatchAll(box vg.Rectangle) [][]vg.Point { return hatch(box, func(vg.Point) bool { return true }) }
