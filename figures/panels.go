package figures

import (
	"slices"

	"gonum.org/v1/plot/vg"
)

// The sides of a frame.
const (
	frameAspect = 0.62 // its default height over the width of its panel
	// usualFrame is the default height of frames in several rows, and the least in
	// one row. It holds most axis labels on one line.
	usualFrame   = 120
	tallestFrame = 170 // by default
	// goodFrame is the side below which another number of columns is tried. More
	// turns to two columns sooner: see TestPanelsFitAPageByDefault.
	goodFrame  = 70
	leastFrame = 24
)

// sheet is a width of the page and a number of panels across it.
type sheet struct {
	width   vg.Length
	columns int
}

// arrangePanels sets the size of the page, and places every frame. All frames
// have one size, and stand in rows and columns.
func (p *page) arrangePanels() {
	var best sheet
	bestSide := vg.Length(-1)
	for _, s := range p.sheets() {
		if side := p.fill(s); side > bestSide {
			best, bestSide = s, side
		}
		if bestSide >= goodFrame {
			break
		}
	}
	asked := best.columns
	for p.fill(best); p.cramped; p.fill(best) {
		if p.legend.place == Right {
			p.legend.place = Below
			p.warn("there is no room for the legend at the right, so it stands below")
		} else if best.columns > 1 {
			best.columns--
			p.warn("the figure is too narrow for %d panels side by side, and has fewer", asked)
		} else {
			p.warn("the figure is too narrow for its labels; widen it, or use smaller type")
			break
		}
	}
	if pageHeight := p.layout.medium().pageHeight; len(p.charts) > 1 && p.Size().Y > pageHeight {
		p.warn("the figure is %.1f in tall, and a page holds %.1f in; give it more columns", p.Size().Y/vg.Inch, pageHeight/vg.Inch)
	}
}

// sheets lists what the layout leaves open, the most modest first.
func (p *page) sheets() (all []sheet) {
	const mostInColumn, most = 2, 6
	l, n := p.layout, len(p.charts)
	width := l.medium().width / p.Zoom
	if l.Columns > 0 || l.Height > 0 || n == 1 {
		return []sheet{{width, max(1, min(l.Columns, n))}}
	}
	mayWiden := l.Medium == "" && l.Width == 0
	for columns := 1; columns <= min(n, most); columns++ {
		if !mayWiden || columns <= mostInColumn {
			all = append(all, sheet{width, columns})
		}
	}
	for columns := 2; mayWiden && columns <= min(n, most); columns++ {
		all = append(all, sheet{Layout{Medium: Double}.medium().width / p.Zoom, columns})
	}
	return all
}

// fill places the panels on a sheet. It returns the shorter side of the frames,
// or 0 if they do not fit a page.
func (p *page) fill(s sheet) vg.Length {
	p.Width = s.width
	p.legend.measure(p)
	rows := slices.Collect(slices.Chunk(p.charts, s.columns))
	for _, row := range rows {
		for i, c := range row {
			c.sharesYLabel = i > 0 && row[i-1].Y.Label == c.Y.Label && (row[i-1].heat == nil || row[i-1].heat.sameBar(c.heat))
			c.sharesBar = i+1 < len(row) && c.heat.sameBar(row[i+1].heat)
		}
	}
	panelWidth := (p.Width - p.legend.roomRight()) / vg.Length(s.columns)
	height := min(usualFrame, 0.8*panelWidth)
	if len(rows) == 1 {
		height = max(height, min(frameAspect*panelWidth, tallestFrame))
	}
	pageHeight := floor(p.layout.medium().pageHeight / p.Zoom)
	// Labels wrap anew when the frames change, so the height takes a few steps to settle.
	const steps = 4
	for range steps {
		height = max(leastFrame, floor(height))
		trimmings := p.placeFrames(rows, height)
		previous := height
		if p.layout.Height > 0 {
			height = p.layout.Height/p.Zoom - trimmings
		} else if p.Height > pageHeight && (len(p.charts) > 1 || p.Height-pageHeight < height-goodFrame) {
			height -= (p.Height - pageHeight) / vg.Length(len(rows))
		}
		if max(leastFrame, floor(height)) == previous {
			break
		}
	}
	if p.Height > pageHeight || p.cramped {
		return 0
	}
	size := p.charts[0].frame.Size()
	return min(size.X, size.Y)
}

// placeFrames places frames of a height, and a legend outside them. It returns
// the most height that a row takes besides its frames. The frames' edges are
// whole points, and so fall between the pixels of a PNG.
func (p *page) placeFrames(rows [][]*chart, height vg.Length) (trimmings vg.Length) {
	for _, c := range p.charts {
		c.setHeight(height)
	}
	lefts, width := p.frameColumns(rows)
	var top vg.Length
	for r, row := range rows {
		var above, below vg.Length
		for _, c := range row {
			c.setWidth(width)
			above, below = max(above, c.roomAbove()), max(below, c.roomBelow())
		}
		above, below = ceil(margin+above), ceil(below+margin)
		if r > 0 && p.layout.Height == 0 {
			top -= blockGap - 2*margin
		}
		for i, c := range row {
			c.frame = vg.Rectangle{Min: point(lefts[i], top-above-height), Max: point(lefts[i]+width, top-above)}
		}
		top -= max(above+height+below, floor(p.layout.Height/p.Zoom))
		trimmings = max(trimmings, above+below)
	}
	if p.Height = -top; p.layout.Height > 0 {
		p.Height = max(p.Height, vg.Length(len(rows))*p.layout.Height/p.Zoom)
	}
	frames := vg.Rectangle{
		Min: point(lefts[0], rows[len(rows)-1][0].frame.Min.Y), Max: point(lefts[len(lefts)-1]+width, rows[0][0].frame.Max.Y),
	}
	p.legend.placeOutside(p, frames)
	return trimmings
}

// frameColumns returns the left edge of the frames in each column, and their width.
func (p *page) frameColumns(rows [][]*chart) (lefts []vg.Length, width vg.Length) {
	columns := len(rows[0])
	before, after := make([]vg.Length, columns), make([]vg.Length, columns)
	spare := func() vg.Length {
		room := p.Width - p.legend.roomRight() - 2*margin - vg.Length(columns-1)*gutter
		for i := range columns {
			room -= ceil(before[i]) + ceil(after[i])
		}
		p.cramped = room < leastFrame*vg.Length(columns)
		return max(leastFrame, floor(room/vg.Length(columns)))
	}
	for k, c := range p.charts {
		i := k % columns
		before[i] = max(before[i], c.roomLeft())
		if k < len(p.charts)-1 || i == columns-1 { // or else an empty place follows, and holds its colour bar
			after[i] = max(after[i], c.roomRight())
		}
	}
	width = spare()
	for k, c := range p.charts {
		i := k % columns
		left, right := c.overhang(width)
		before[i], after[i] = max(before[i], left), max(after[i], right)
	}
	width = spare()
	x := vg.Length(margin)
	for i := range columns {
		lefts = append(lefts, x+ceil(before[i]))
		x = lefts[i] + width + ceil(after[i]) + gutter
	}
	for k, c := range p.charts {
		c.leftOfFrame, c.rightOfFrame = ceil(before[k%columns]), ceil(max(after[k%columns], c.roomRight()))
	}
	return lefts, width
}
