package figures

import (
	"cmp"
	"slices"

	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/picture"
)

// The legend, in points.
const (
	legendPadding  = 3
	legendRoom     = pageWidth - 2*margin - 2*legendPadding
	sampleWidth    = 19
	sampleGap      = 3
	columnGap      = 7
	rowGap         = 1.2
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

// legend is the key to all panels, in a box below them.
type legend struct {
	entries []entry
	box     vg.Rectangle
}

func (l *legend) add(e entry) {
	if e.label != "" && !slices.Contains(l.entries, e) {
		l.entries = append(l.entries, e)
	}
}

// draw draws the legend from top down, centred on middle as far as the page
// allows, and returns the lower edge of the figure.
func (l *legend) draw(p *page, middle, top vg.Length) vg.Length {
	if len(l.entries) == 0 {
		return top + blockGap
	}
	slices.SortStableFunc(l.entries, func(a, b entry) int { return cmp.Compare(a.kind, b.kind) })
	labels := make([]paragraph, len(l.entries))
	for i, e := range l.entries {
		labels[i] = p.wrap(e.label, legendSize, legendRoom-sampleWidth-sampleGap, maxLegendLines)
	}
	t := arrange(labels, l.familySize())
	size := t.size().Add(point(2*legendPadding, 2*legendPadding))
	left := max(margin, min(middle-size.X/2, pageWidth-margin-size.X))
	l.box = vg.Rectangle{Min: point(left, top-size.Y), Max: point(left+size.X, top)}
	p.Draw(l.box.Path(), legendPen)
	for i, e := range l.entries {
		at := point(left+legendPadding, top-legendPadding).Add(t.anchor(i))
		e.drawSample(p, at)
		p.writeBeside(labels[i], point(at.X+sampleWidth+sampleGap, at.Y), flushLeft)
	}
	return l.box.Min.Y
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
		drawHatchSample(p, middle)
		return
	}
	if e.style.Dash != NoLine {
		width := vg.Length(curveWidth)
		if e.kind == referenceEntry {
			width = referenceWidth
		}
		p.Lines(e.style.pen(width), []vg.Point{at, point(at.X+sampleWidth, at.Y)})
	}
	if e.style.Marker != NoMarker || e.style.Dash == NoLine {
		e.style.mark(&p.Picture, middle)
	}
}
