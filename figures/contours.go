package figures

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/contour"
	"harqlab/figures/internal/picture"
	"harqlab/figures/internal/scale"
	"harqlab/figures/internal/thin"
)

const (
	contourWidth = 0.6
	contourStep  = 0.5 // the precision with which a line is cut for its label
	// labelledPieces is how many of a level's separate lines may carry its label.
	labelledPieces = 3
)

// contourLevel is the lines of one value of a heat map.
type contourLevel struct {
	ink   color.RGBA
	lines [][]vg.Point
	label paragraph
	// labelled holds the middle of each gap that was cut for the label.
	labelled []vg.Point
}

func (l contourLevel) pen() picture.Paint { return picture.Paint{Color: l.ink, Width: contourWidth} }

// placeContours traces and labels the contours. Values are interpolated between
// the cells' centres as the axes and the colour bar measure them.
func (h *heatLayer) placeContours() {
	c, asked := h.chart, h.chart.Heat.Contours
	if asked == nil {
		return
	}
	grid := h.grid()
	for _, tick := range h.contourTicks() {
		// White shows best on the darker half of the colour map.
		level := contourLevel{ink: black, label: oneLine(tick.Label, contourSize)}
		if h.bar.Position(tick.Value) < 0.55 {
			level.ink = white
		}
		level.lines = thin.Lines(clip(grid.Lines(h.bar.Position(tick.Value)), c.frame), c.frame)
		if len(level.lines) > 0 {
			h.contours = append(h.contours, level)
		} else if len(asked.Values) > 0 {
			c.warn("heat map: there is no contour at %g", tick.Value)
		}
	}
	if len(h.contours) == 0 && len(asked.Values) == 0 {
		c.warn("heat map: there is no contour to draw")
	}
	var taken []vg.Rectangle
	for i := range h.contours {
		if taken = h.labelContour(i, taken); len(h.contours[i].labelled) > 0 {
			continue
		}
		if len(asked.Values) > 0 {
			c.warn("heat map: the contour at %s has no room for its label", plainText(h.contours[i].label.label))
		} else {
			h.contours[i].lines = nil // Nobody asked for this one, and it would be a riddle.
		}
	}
}

func (h *heatLayer) contourTicks() (ticks []scale.Tick) {
	values := h.chart.Heat.Contours.Values
	if len(values) == 0 {
		return h.bar.ticks.Major
	}
	for _, v := range values {
		if scale.Drawable(v, h.bar.Log) {
			ticks = append(ticks, scale.Tick{Value: v, Label: scale.Label(v, 6)})
		} else {
			h.chart.warn("heat map: a contour is not drawn: %s", whyHidden(v, h.bar.Log))
		}
	}
	return ticks
}

// grid returns the cells' centres on the page, with their positions on the colour bar.
func (h *heatLayer) grid() (g contour.Grid) {
	c := h.chart
	for _, x := range h.columns.centres {
		g.X = append(g.X, c.frame.Min.X+c.x.offset(x))
	}
	for j, y := range h.rows.centres {
		row := slices.Clone(c.Heat.Z[h.rows.first+j][h.columns.first:])
		for i, z := range row {
			if row[i] = math.NaN(); scale.Drawable(z, h.bar.Log) {
				row[i] = h.bar.Position(z)
			}
		}
		g.Y, g.Z = append(g.Y, c.frame.Min.Y+c.y.offset(y)), append(g.Z, row)
	}
	return g
}

// labelContour cuts a gap for the label in the longest lines of a level: inside
// the frame, off the labels that are taken, on as little of other contours as it
// can, and near the middle. It returns the boxes that are then taken.
func (h *heatLayer) labelContour(index int, taken []vg.Rectangle) []vg.Rectangle {
	level, frame := &h.contours[index], h.chart.frame
	var others [][]vg.Point
	for i, other := range h.contours {
		if i != index {
			others = append(others, other.lines...)
		}
	}
	crossed, covered := thin.NewInk(frame, others, nil), thin.NewInk(frame, nil, taken)
	reach := point(level.label.width()/2+1, contourSize/2+0.5)
	boxAt := func(at vg.Point) vg.Rectangle { return vg.Rectangle{Min: at.Sub(reach), Max: at.Add(reach)} }
	slices.SortStableFunc(level.lines, func(a, b []vg.Point) int { return cmp.Compare(pathLength(b), pathLength(a)) })
	for k := range min(len(level.lines), labelledPieces) {
		if k > 0 && pathLength(level.lines[k]) < 6*reach.X {
			break
		}
		points := subdivided(level.lines[k])
		best, least := -1, math.Inf(1)
		for i, at := range points {
			box := boxAt(at)
			cost := float64(crossed.Within(box)) + math.Abs(float64(i)/float64(len(points))-0.5)
			if cost < least && inside(frame, box.Min) && inside(frame, box.Max) && covered.Within(box) == 0 {
				best, least = i, cost
			}
		}
		if best < 0 {
			continue
		}
		gap := boxAt(points[best])
		level.labelled, taken = append(level.labelled, points[best]), append(taken, gap)
		covered = thin.NewInk(frame, nil, taken)
		level.lines = append(level.lines, thin.Lines(outside(gap, points), frame)...)
		level.lines[k] = nil
	}
	return taken
}

func distance(a, b vg.Point) vg.Length {
	return vg.Length(math.Hypot(float64(b.X-a.X), float64(b.Y-a.Y)))
}

func pathLength(line []vg.Point) (sum vg.Length) {
	for i := 1; i < len(line); i++ {
		sum += distance(line[i-1], line[i])
	}
	return sum
}

// subdivided returns a line with points at most contourStep apart.
func subdivided(line []vg.Point) (points []vg.Point) {
	for i := 1; i < len(line); i++ {
		parts := ceil(distance(line[i-1], line[i]) / contourStep)
		for k := vg.Length(0); k < parts; k++ {
			points = append(points, line[i-1].Add(line[i].Sub(line[i-1]).Scale(k/parts)))
		}
	}
	return append(points, line[len(line)-1])
}

// outside returns the stretches of a line whose points lie outside a box.
func outside(box vg.Rectangle, line []vg.Point) (stretches [][]vg.Point) {
	for len(line) > 0 {
		n := slices.IndexFunc(line, func(p vg.Point) bool { return inside(box, p) })
		if n < 0 {
			n = len(line)
		}
		if n > 1 {
			stretches = append(stretches, line[:n])
		}
		line = line[min(n+1, len(line)):]
	}
	return stretches
}

func (h *heatLayer) drawContours() {
	for _, level := range h.contours {
		h.chart.page.Lines(level.pen(), level.lines...)
		for _, at := range level.labelled {
			h.chart.page.writeBeside(level.label, level.ink, at, centred)
		}
	}
}
