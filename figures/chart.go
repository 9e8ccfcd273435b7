package figures

import (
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

// chart is a panel on a page. Its scales are fitted first; then it gets a
// height, a width and a frame; then its curves are placed; and last it is drawn.
type chart struct {
	Panel
	page *page
	tag  string // such as "(a)"; empty for a figure's only panel
	// headroom is the share by which the y range is stretched for the legend.
	headroom float64
	x, y     ruler
	heat     *heatLayer
	empty    bool
	// curves are the series, and straights the references that lie in the ranges.
	curves, straights []curve

	title, xLabel, yLabel paragraph
	// sharesYLabel and sharesBar are set if the panel to the left has the same y
	// label, and the one to the right the same colour bar. This one then has none.
	sharesYLabel, sharesBar bool
	frame                   vg.Rectangle
	// leftOfFrame and rightOfFrame are the widths that all panels of the column keep free.
	leftOfFrame, rightOfFrame vg.Length
}

func (c *chart) fitScales() {
	if c.Heat != nil {
		c.heat = newHeatLayer(c)
	}
	c.empty = !c.hasData()
	c.x.Scale = c.fitX()
	c.y.Scale = c.withHeadroom(c.fitY(c.x.Scale))
	if c.heat != nil {
		c.heat.fitBar()
	}
	c.chooseStyles()
}

func (c *chart) warn(format string, args ...any) {
	if c.tag != "" {
		format = "panel " + c.tag + ": " + format
	}
	c.page.warn(format, args...)
}

// setHeight chooses the ticks and line breaks that depend on the frame's height.
func (c *chart) setHeight(height vg.Length) {
	c.y, c.yLabel = uprightRuler(c.y.Scale, height), paragraph{}
	if !c.sharesYLabel {
		c.yLabel = wrapUpright(c.Y.Label, height)
	}
	if c.heat != nil {
		c.heat.bar, c.heat.label = uprightRuler(c.heat.bar.Scale, height), wrapUpright(c.Heat.Scale.Label, height)
	}
}

// wrapUpright breaks the label of an upright axis. It may reach a little past
// each end, where every panel has room.
func wrapUpright(label string, length vg.Length) paragraph {
	return wrap(label, labelSize, length+2*leastAbove, maxLabelLines)
}

// setWidth chooses the ticks and line breaks that depend on the frame's width.
func (c *chart) setWidth(width vg.Length) {
	c.x = levelRuler(c.x.Scale, width)
	room := width + 2*min(c.leftOfFrame, c.rightOfFrame)
	c.title = wrap(strings.TrimSpace(c.tag+" "+c.Title), labelSize, room, maxLabelLines)
	c.xLabel = wrap(c.X.Label, labelSize, room, maxLabelLines)
}

// leastAbove is the room above a frame for the upper half of a tick label.
const leastAbove = 0.7 * tickSize

func (c *chart) roomAbove() vg.Length { return max(c.title.withGap(labelGap), leastAbove) }

func (c *chart) roomBelow() vg.Length {
	return tickGap + c.x.labelAscent() + c.xLabel.withGap(labelGap+1)
}

func (c *chart) roomLeft() vg.Length { return c.yLabel.withGap(labelGap) + c.y.labelWidth() + tickGap }

func (c *chart) roomRight() vg.Length {
	if c.hasBar() {
		return c.heat.barRoom()
	}
	return c.page.markerScale() * markerReach
}

func (c *chart) hasBar() bool { return c.heat != nil && !c.sharesBar }

// overhang is how far the x tick labels reach past each side of a frame.
func (c *chart) overhang(width vg.Length) (left, right vg.Length) {
	x := levelRuler(c.x.Scale, width)
	for _, t := range x.ticks.Major {
		half, at := tickLabel(t.Label).width()/2, x.offset(t.Value)
		left, right = max(left, half-at), max(right, at+half-width)
	}
	return left, right
}

func (c *chart) draw() {
	p, f := c.page, c.frame
	middle := f.Min.Add(f.Size().Scale(0.5))
	p.write(c.title, black, point(middle.X, f.Max.Y+c.title.withGap(labelGap)), centred)
	if c.heat != nil {
		c.heat.draw()
	}
	c.drawGrid()
	c.drawFrame()
	c.drawCurves()
	if c.empty {
		c.warn("there is no data to draw")
		p.writeBeside(oneLine(noData, labelSize), black, middle, centred)
	}
	p.labelUpright(c.y, point(f.Min.X-tickGap, f.Min.Y), flushRight)
	p.writeUpward(c.yLabel, point(f.Min.X-c.leftOfFrame, middle.Y))
	p.labelLevel(c.x, point(f.Min.X, f.Min.Y-tickGap))
	p.write(c.xLabel, black, point(middle.X, f.Min.Y-c.roomBelow()+c.xLabel.height()), centred)
}

const noData = "@{no data}"

// gridOn reports whether an axis has its major and its minor ticks ruled.
func (c *chart) gridOn(r ruler) (major, minor bool) {
	grid := c.page.layout.Grid
	major = grid != NoGrid && c.heat == nil && !c.empty
	return major, major && (grid == MinorGrid || grid == "" && r.Log)
}

func (c *chart) drawGrid() {
	var majors, minors [][]vg.Point
	rule := func(r ruler, along, across vg.Point, length vg.Length) {
		major, minor := c.gridOn(r)
		if major {
			majors = append(majors, r.strokes(c.frame.Min, along, across, length, 0)...)
		}
		if minor {
			minors = append(minors, r.strokes(c.frame.Min, along, across, 0, length)...)
		}
	}
	rule(c.x, rightward, upward, c.y.length)
	rule(c.y, upward, rightward, c.x.length)
	c.page.Lines(minorGridPen, minors...)
	c.page.Lines(gridPen, majors...)
}

// outwardTicks is true also for a heat map, which would hide ticks inside it.
func (c *chart) outwardTicks() bool { return c.page.layout.OutwardTicks || c.heat != nil }

// drawFrame draws the box, with ticks inside all four sides or outside the two labelled ones.
func (c *chart) drawFrame() {
	p, f := c.page, c.frame
	if c.outwardTicks() {
		p.Lines(tickPen, c.x.strokes(f.Min, rightward, upward, -outerTick, -outerTick/2)...)
		p.Lines(tickPen, c.y.strokes(f.Min, upward, rightward, -outerTick, -outerTick/2)...)
	} else {
		p.Lines(tickPen, c.x.strokes(f.Min, rightward, upward, majorTick, minorTick)...)
		p.Lines(tickPen, c.y.strokes(f.Min, upward, rightward, majorTick, minorTick)...)
		p.Lines(tickPen, c.x.strokes(point(f.Min.X, f.Max.Y), rightward, upward, -majorTick, -minorTick)...)
		p.Lines(tickPen, c.y.strokes(point(f.Max.X, f.Min.Y), upward, rightward, -majorTick, -minorTick)...)
	}
	p.Add(f.Path(), framePen)
}

// locate returns the place of a pair of values on the page.
func (c *chart) locate(x, y float64) vg.Point {
	return c.frame.Min.Add(point(c.x.offset(x), c.y.offset(y)))
}
