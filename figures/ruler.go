package figures

import (
	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/scale"
)

// Distances around an axis, in points.
const (
	majorTick = 3
	minorTick = 1.6
	outerTick = 2.2
	tickGap   = 4.0 // from the frame to a tick label, clear of a marker on the frame
	labelGap  = 2.5 // from the tick labels to the axis label
)

// ruler is a scale stretched to a length on the page, with its ticks.
type ruler struct {
	scale.Scale
	length vg.Length
	ticks  scale.Ticks
}

func uprightRuler(s scale.Scale, length vg.Length) ruler {
	room := func(string) float64 { return float64(1.5 * tickSize / length) }
	return ruler{s, length, s.Ticks(float64(length), room)}
}

func levelRuler(s scale.Scale, length vg.Length) ruler {
	room := func(label string) float64 { return float64((tickLabel(label).width() + 0.7*tickSize) / length) }
	return ruler{s, length, s.Ticks(float64(length), room)}
}

func tickLabel(label string) paragraph { return oneLine(label, tickSize) }

// offset is the distance of v from the start of the ruler.
func (r ruler) offset(v float64) vg.Length { return vg.Length(r.Position(v)) * r.length }

// labelWidth is the width of the widest tick label.
func (r ruler) labelWidth() (w vg.Length) {
	for _, t := range r.ticks.Major {
		w = max(w, tickLabel(t.Label).width())
	}
	return w
}

// strokes returns a line for each tick of a ruler that begins at start and
// runs in the direction along. The lines are across times major or minor long,
// and left out if that is zero.
func (r ruler) strokes(start, along, across vg.Point, major, minor vg.Length) (lines [][]vg.Point) {
	add := func(v float64, length vg.Length) {
		if foot := start.Add(along.Scale(r.offset(v))); length != 0 {
			lines = append(lines, []vg.Point{foot, foot.Add(across.Scale(length))})
		}
	}
	for _, t := range r.ticks.Major {
		add(t.Value, major)
	}
	for _, v := range r.ticks.Minor {
		add(v, minor)
	}
	return lines
}

// Directions on the page.
var (
	rightward = point(1, 0)
	upward    = point(0, 1)
)

// labelUpright writes the tick labels of an upright ruler that begins at start.
func (p *page) labelUpright(r ruler, start vg.Point, align vg.Length) {
	for _, t := range r.ticks.Major {
		p.writeBeside(tickLabel(t.Label), black, point(start.X, start.Y+r.offset(t.Value)), align)
	}
}

// labelAscent is the height of the tallest tick label above its baseline.
func (r ruler) labelAscent() (ascent vg.Length) {
	for _, t := range r.ticks.Major {
		ascent = max(ascent, tickLabel(t.Label).lines[0].Ascent)
	}
	return ascent
}

// labelLevel writes the tick labels of a level ruler below start, on one baseline.
func (p *page) labelLevel(r ruler, start vg.Point) {
	baseline := start.Y - r.labelAscent()
	for _, t := range r.ticks.Major {
		label := tickLabel(t.Label)
		p.write(label, black, point(start.X+r.offset(t.Value), baseline+label.lines[0].Ascent), centred)
	}
}
