package figures

import (
	"fmt"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"harqlab/figures/internal/scale"
	"harqlab/figures/internal/thin"
)

const (
	barWidth = 0.5
	capReach = 1.6 // from an error bar to the end of its cap
	maxCaps  = 200 // in one series; more would merge into a band
	// maxDiscrete is the most points of a discrete series that all get a marker.
	// More would merge into a band as wide as a column.
	maxDiscrete = 128
)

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

// drawSeries draws all lines, then their markers, and last the series that are
// markers alone, such as simulations, so that nothing hides those.
func (c *chart) drawSeries() {
	styles, markers := make([]Style, len(c.Series)), make([][]vg.Point, len(c.Series))
	turn := 0
	for i, s := range c.Series {
		name, style := describe("series", i, s.Label), s.Style.forSeries(c.page.seriesOrder.of(s.Label))
		if style.Dash == NoLine && style.Marker == NoMarker {
			c.warn("%s has neither line nor marker, and is drawn as dots", name)
		}
		t := c.trace(s)
		c.report(name, "points", len(s.X), t.lost)
		if len(t.visible) == 0 && t.lost == (losses{}) && !c.empty {
			c.warn("%s has no data", name)
		}
		c.drawErrorBars(s, style)
		if style.Dash != NoLine {
			if t.lost.outside > 0 {
				t.runs = clip(t.runs, c.frame)
			}
			c.page.Lines(style.pen(curveWidth), thin.Lines(t.runs, c.frame)...)
		}
		styles[i], markers[i] = style, thin.Scatter(t.marked(style, s.Discrete, turn), c.frame)
		if style.Dash != NoLine && style.Marker != NoMarker {
			turn++
		}
		c.page.legend.add(entry{label: s.Label, kind: seriesEntry, style: style})
	}
	for _, bare := range []bool{false, true} {
		for i, style := range styles {
			if (style.Dash == NoLine) == bare {
				style.mark(&c.page.Picture, markers[i]...)
			}
		}
	}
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

// drawErrorBars draws a bar wherever both ends are given. An end that is off
// the scale, as is 0 on a log axis, runs to the frame and has no cap.
func (c *chart) drawErrorBars(s Series, style Style) {
	var bars [][]vg.Point
	var caps []vg.Point
	for i, low := range s.Low {
		x, high := s.X[i], s.High[i]
		if !c.x.Contains(x) || math.IsNaN(low) || math.IsNaN(high) {
			continue
		}
		bar := make([]vg.Point, 2)
		for k, end := range [...]float64{low, high} {
			bar[k] = c.locate(x, max(c.y.Min, min(end, c.y.Max)))
			if c.y.Contains(end) && len(caps) <= maxCaps {
				caps = append(caps, bar[k])
			}
		}
		if bar[0] != bar[1] {
			bars = append(bars, bar)
		}
	}
	bars = thin.Lines(bars, c.frame)
	if len(caps) <= maxCaps {
		for _, at := range caps {
			bars = append(bars, []vg.Point{point(at.X-capReach, at.Y), point(at.X+capReach, at.Y)})
		}
	}
	style.Dash = "solid"
	c.page.Lines(style.pen(barWidth), bars...)
}

func (c *chart) drawReferences() {
	for i, r := range c.References {
		style := r.Style.forReference(c.page.referenceOrder.of(r.Label))
		axis, along, across := c.y, upward, rightward.Scale(c.x.length)
		if r.Vertical {
			axis, along, across = c.x, rightward, upward.Scale(c.y.length)
		}
		if !axis.Contains(r.Value) {
			c.warn("%s is not drawn: %s", describe("reference", i, r.Label), whyHidden(r.Value, axis.Log))
			continue
		}
		foot := c.frame.Min.Add(along.Scale(axis.offset(r.Value)))
		c.page.Lines(style.pen(referenceWidth), []vg.Point{foot, foot.Add(across)})
		c.page.legend.add(entry{label: r.Label, kind: referenceEntry, style: style})
	}
}

func whyHidden(v float64, log bool) string {
	switch {
	case !scale.Drawable(v, false):
		return "its value is not a finite number"
	case !scale.Drawable(v, log):
		return fmt.Sprintf("%g is at or below 0 on a log axis", v)
	}
	return fmt.Sprintf("%g is outside the fixed range", v)
}
