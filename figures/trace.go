package figures

import (
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"harqlab/figures/internal/scale"
	"harqlab/figures/internal/thin"
)

// maxDiscrete is the most points of a discrete series that all get a marker.
// More would merge into a band across a column.
const maxDiscrete = 128

// trace is a series placed on the page.
type trace struct {
	runs     [][]vg.Point // the stretches between gaps, not yet clipped
	visible  []vg.Point   // the points inside the frame
	isolated []vg.Point   // those of them with a gap on both sides
	lost     losses
}

// losses counts the values that cannot be shown.
type losses struct{ infinite, notPositive, outside int }

// admit reports whether v has a place on the scale, and counts it if that
// deserves a warning. NaN does not: it asks for a gap.
func (l *losses) admit(v float64, log bool) bool {
	switch {
	case scale.Drawable(v, log):
		return true
	case math.IsInf(v, 0):
		l.infinite++
	case !math.IsNaN(v):
		l.notPositive++
	}
	return false
}

func (c *chart) report(subject, unit string, total int, l losses) {
	for _, loss := range []struct {
		count  int
		reason string
	}{
		{l.infinite, "infinite"},
		{l.notPositive, "at or below 0 on a log axis"},
		{l.outside, "outside the fixed range"},
	} {
		if loss.count > 0 {
			c.warn("%s: %d of %d %s not drawn (%s)", subject, loss.count, total, unit, loss.reason)
		}
	}
}

func (c *chart) trace(s Series) (t trace) {
	points := make([]vg.Point, 0, len(s.X))
	t.visible = make([]vg.Point, 0, len(s.X))
	start, lastVisible := 0, false
	endRun := func() {
		if run := points[start:]; len(run) > 1 {
			t.runs = append(t.runs, run)
		} else if len(run) == 1 && lastVisible {
			t.isolated = append(t.isolated, run[0])
		}
		start = len(points)
	}
	for i, x := range s.X {
		y := s.Y[i]
		if math.IsNaN(y) || !t.lost.admit(x, c.X.Log) || !t.lost.admit(y, c.Y.Log) {
			endRun()
			continue
		}
		at := c.locate(x, y)
		points = append(points, at)
		if lastVisible = c.x.Contains(x) && c.y.Contains(y); lastVisible {
			t.visible = append(t.visible, at)
		} else {
			t.lost.outside++
		}
	}
	endRun()
	return t
}

// clip cuts lines at the frame. Where a line grazes the frame, package draw can
// put the cut far outside it, so the result is pulled in.
func clip(lines [][]vg.Point, frame vg.Rectangle) [][]vg.Point {
	lines = (&draw.Canvas{Rectangle: frame}).ClipLinesXY(lines...)
	for _, line := range lines {
		for i, p := range line {
			line[i] = point(max(frame.Min.X, min(p.X, frame.Max.X)), max(frame.Min.Y, min(p.Y, frame.Max.Y)))
		}
	}
	return lines
}

// marked returns the points that carry a marker. Turn counts the earlier lines
// with markers in the panel.
func (t trace) marked(style Style, discrete bool, turn int) []vg.Point {
	switch {
	case style.Dash == NoLine:
		return t.visible
	case style.Marker == NoMarker:
		return t.isolated
	case discrete && len(t.visible) <= maxDiscrete:
		return t.visible
	}
	return append(t.isolated, thin.Markers(t.visible, turn)...)
}
