package figures

import (
	"fmt"
	"strings"

	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/picture"
)

// maxLabelLines is the most lines that a title or an axis label may take.
const maxLabelLines = 3

var (
	framePen     = picture.Paint{Color: black, Width: 0.5}
	tickPen      = picture.Paint{Color: black, Width: 0.4}
	gridPen      = picture.Paint{Color: rgb(0xdadada), Width: 0.35}
	minorGridPen = picture.Paint{Color: rgb(0xf0f0f0), Width: 0.25}
)

// chart is a panel on a page.
type chart struct {
	Panel
	page   *page
	tag    string // such as "(a)"; empty for a figure's only panel
	x, y   ruler  // x has no length or ticks before draw
	yLabel paragraph
	heat   *heatLayer
	empty  bool
	frame  vg.Rectangle
}

// newChart fits the scales of panel i of n.
func newChart(p *page, panel Panel, i, n int) *chart {
	c := &chart{Panel: panel, page: p}
	height := vg.Length(soleHeight)
	if n > 1 {
		c.tag, height = fmt.Sprintf("(%c)", 'a'+i), stackedHeight
	}
	if panel.Heat != nil {
		c.heat = newHeatLayer(c)
	}
	c.empty = !c.hasData()
	c.x.Scale = c.fitX()
	c.y = uprightRuler(c.fitY(c.x.Scale), height)
	if c.heat != nil {
		c.heat.fitBar(height)
	}
	c.yLabel = p.wrap(panel.Y.Label, labelSize, height, maxLabelLines)
	return c
}

func (c *chart) warn(format string, args ...any) {
	if c.tag != "" {
		format = "panel " + c.tag + ": " + format
	}
	c.page.warn(format, args...)
}

// leftRoom is the width of all that stands left of the frame.
func (c *chart) leftRoom() vg.Length {
	return c.yLabel.height() + labelGap + c.y.labelWidth() + tickGap
}

// rightRoom is the width of all that stands right of the frame.
func (c *chart) rightRoom() vg.Length {
	if c.heat != nil {
		return c.heat.barRoom()
	}
	return ringRadius
}

// overhang is how far the x tick labels reach past each side of a frame.
func (c *chart) overhang(width vg.Length) (left, right vg.Length) {
	x := levelRuler(c.x.Scale, width)
	for _, t := range x.ticks.Major {
		half, at := tickLabel(t.Label).width()/2, x.offset(t.Value)
		left, right = max(left, half-at), max(right, at+half-width)
	}
	return left, right
}

// draw draws the panel from top down, and returns its lower edge.
func (c *chart) draw(left, right, top vg.Length) vg.Length {
	p, middle := c.page, (left+right)/2
	title := p.wrap(strings.TrimSpace(c.tag+" "+c.Title), labelSize, right-left, maxLabelLines)
	p.write(title, point(middle, top), centred)
	top = -ceil(max(title.height()+labelGap, tickSize*0.6) - top)

	c.x = levelRuler(c.x.Scale, right-left)
	c.frame = vg.Rectangle{Min: point(left, top-c.y.length), Max: point(right, top)}
	if c.heat != nil {
		c.heat.draw()
	} else if !c.empty {
		c.drawGrid()
	}
	c.drawFrame()
	c.drawReferences()
	c.drawSeries()
	if c.empty {
		c.warn("there is no data to draw")
		note := paragraph{characters("@{no data}").Set(labelSize)}
		p.writeBeside(note, point(middle, top-c.y.length/2), centred)
	}

	p.labelUpright(c.y, point(left-tickGap, c.frame.Min.Y), flushRight)
	p.writeUpward(c.yLabel, point(margin, top-c.y.length/2))
	bottom := p.labelLevel(c.x, point(left, c.frame.Min.Y-tickGap)) - labelGap - 1
	xLabel := p.wrap(c.X.Label, labelSize, right-left, maxLabelLines)
	p.write(xLabel, point(middle, bottom), centred)
	return bottom - xLabel.height()
}

// drawGrid rules the major ticks and, faintly, the minor ticks of a log axis.
func (c *chart) drawGrid() {
	rule := func(r ruler, along, across vg.Point, length vg.Length) {
		if r.Log {
			c.page.Lines(minorGridPen, r.strokes(c.frame.Min, along, across, 0, length)...)
		}
	}
	rule(c.x, rightward, upward, c.y.length)
	rule(c.y, upward, rightward, c.x.length)
	c.page.Lines(gridPen, c.x.strokes(c.frame.Min, rightward, upward, c.y.length, 0)...)
	c.page.Lines(gridPen, c.y.strokes(c.frame.Min, upward, rightward, c.x.length, 0)...)
}

// drawFrame draws the box with ticks inside all four sides, or, since a heat
// map would hide those, outside the two labelled sides.
func (c *chart) drawFrame() {
	p, f := c.page, c.frame
	if c.heat != nil {
		p.Lines(tickPen, c.x.strokes(f.Min, rightward, upward, -outerTick, -outerTick/2)...)
		p.Lines(tickPen, c.y.strokes(f.Min, upward, rightward, -outerTick, -outerTick/2)...)
	} else {
		p.Lines(tickPen, c.x.strokes(f.Min, rightward, upward, majorTick, minorTick)...)
		p.Lines(tickPen, c.y.strokes(f.Min, upward, rightward, majorTick, minorTick)...)
		p.Lines(tickPen, c.x.strokes(point(f.Min.X, f.Max.Y), rightward, upward, -majorTick, -minorTick)...)
		p.Lines(tickPen, c.y.strokes(point(f.Max.X, f.Min.Y), upward, rightward, -majorTick, -minorTick)...)
	}
	p.Draw(f.Path(), framePen)
}

// locate returns the place of a pair of values on the page.
func (c *chart) locate(x, y float64) vg.Point {
	return c.frame.Min.Add(point(c.x.offset(x), c.y.offset(y)))
}
