package figures

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/scale"
	"harqlab/figures/internal/thin"
)

const (
	capReach = 1.6 // from an error bar to the end of its cap
	maxCaps  = 200 // in one series; more would merge into a band
	// maxWhole is the most points of a series whose line keeps them all. Longer
	// ones are thinned, and their values in a .tex file are no longer the table's.
	maxWhole = 300
)

// curve is a series or a reference as it is drawn, in any format.
type curve struct {
	entry
	lines, errorBars [][]vg.Point
	markers          []vg.Point
}

// chooseStyles gives the chart its curves, not yet placed.
func (c *chart) chooseStyles() {
	for _, s := range c.Series {
		c.curves = append(c.curves, curve{entry: entry{s.Label, seriesEntry, s.Style.forSeries(c.page.seriesOrder.of(s.Label))}})
	}
	for i, r := range c.References {
		style := r.Style.forReference(c.page.referenceOrder.of(r.Label))
		if axis := c.axisOf(r); axis.Contains(r.Value) {
			c.straights = append(c.straights, curve{entry: entry{r.Label, referenceEntry, style}})
		} else {
			c.warn("%s is not drawn: %s", describe("reference", i, r.Label), whyHidden(r.Value, axis.Log))
		}
	}
}

func (c *chart) axisOf(r Reference) ruler {
	if r.Vertical {
		return c.x
	}
	return c.y
}

// placeCurves finds the lines and markers of every curve in the frame.
func (c *chart) placeCurves() {
	shown := slices.DeleteFunc(slices.Clone(c.References), func(r Reference) bool { return !c.axisOf(r).Contains(r.Value) })
	for i, r := range shown {
		along, across := upward, rightward.Scale(c.x.length)
		if r.Vertical {
			along, across = rightward, upward.Scale(c.y.length)
		}
		foot := c.frame.Min.Add(along.Scale(c.axisOf(r).offset(r.Value)))
		c.straights[i].lines = [][]vg.Point{{foot, foot.Add(across)}}
	}
	turn := 0
	for i, s := range c.Series {
		drawn, name, t := &c.curves[i], describe("series", i, s.Label), c.trace(s)
		if drawn.style.Dash == NoLine && drawn.style.Marker == NoMarker {
			c.warn("%s has neither line nor marker, and is drawn as dots", name)
		}
		c.report(name, "points", len(s.X), t.lost)
		if len(t.visible) == 0 && t.lost == (losses{}) && !c.empty {
			c.warn("%s has no data", name)
		}
		drawn.errorBars, drawn.markers = c.errorBars(s), thin.Scatter(t.marked(drawn.style, s.Discrete, turn), c.frame)
		if drawn.style.Dash == NoLine {
			continue
		}
		if drawn.lines = t.runs; t.lost.outside > 0 {
			drawn.lines = clip(drawn.lines, c.frame)
		}
		if len(s.X) > maxWhole {
			drawn.lines = thin.Lines(drawn.lines, c.frame)
		}
		if drawn.style.Marker != NoMarker {
			turn++
		}
	}
	if c.heat != nil {
		c.heat.placeContours()
	}
}

// drawCurves draws all lines and then all markers, so that no line hides one.
func (c *chart) drawCurves() {
	p := c.page
	for _, drawn := range slices.Concat(c.straights, c.curves) {
		p.Lines(p.barPen(drawn.style), drawn.errorBars...)
		p.Lines(p.pen(drawn.entry), drawn.lines...)
	}
	for _, drawn := range c.inMarkerOrder() {
		p.mark(drawn.style, drawn.markers...)
	}
}

// inMarkerOrder returns the series, with those that are markers alone last.
// These are simulations and measurements, which a curve's markers must not hide.
func (c *chart) inMarkerOrder() []curve {
	var lined, bare []curve
	for _, drawn := range c.curves {
		if drawn.style.Dash == NoLine {
			bare = append(bare, drawn)
		} else {
			lined = append(lined, drawn)
		}
	}
	return append(lined, bare...)
}

// errorBars returns a bar wherever both ends are given. An end that is off
// the scale, as is 0 on a log axis, runs to the frame and has no cap.
func (c *chart) errorBars(s Series) (bars [][]vg.Point) {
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
	return bars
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
