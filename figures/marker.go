package figures

import (
	"math"

	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/picture"
)

// Radii of a circular marker, and widths of lines, in points.
const (
	filledRadius   = 1.75
	hollowRadius   = 2.45
	ringRadius     = 2.75 // of a hollow marker with no line, which must stand clear of a filled one in it
	dotRadius      = 1.1
	markerReach    = 1.5 * ringRadius // of the widest marker, a hollow star
	barWidth       = 0.5              // of error bars
	curveWidth     = 0.9
	referenceWidth = 0.7
	outlineWidth   = 0.6
)

// A shape is the outline, about the origin, that looks as heavy as a circle of
// the given radius.
type shape func(radius float64) vg.Path

var markerShapes = catalog[Marker, shape]{
	{"circle", circle},
	{"square", polygon(4, 45, 1.25)},
	{"triangle", polygon(3, 90, 1.4)},
	{"diamond", polygon(4, 90, 1.3)},
	{"triangle-down", polygon(3, -90, 1.4)},
	{"star", polygon(10, 90, 1.5, 0.68)},
	{"triangle-left", polygon(3, 180, 1.4)},
	{"triangle-right", polygon(3, 0, 1.4)},
	{"pentagon", polygon(5, 90, 1.15)},
}

func polar(radius, degrees float64) vg.Point {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return vg.Point{X: vg.Length(radius * cos), Y: vg.Length(radius * sin)}
}

// polygon spaces its corners evenly from the given angle, at each of the
// relative distances in turn.
func polygon(corners int, degrees float64, reach ...float64) shape {
	return func(radius float64) vg.Path {
		points := make([]vg.Point, corners)
		for i := range points {
			points[i] = polar(radius*reach[i%len(reach)], degrees+360*float64(i)/float64(corners))
		}
		return picture.Polygon(points...)
	}
}

func circle(radius float64) vg.Path {
	handle := radius * 4 * (math.Sqrt2 - 1) / 3 // of the cubic through a quarter circle
	var path vg.Path
	path.Move(polar(radius, 0))
	for angle := 0.0; angle < 360; angle += 90 {
		from, to := polar(radius, angle), polar(radius, angle+90)
		path.CubeTo(from.Add(polar(handle, angle+90)), to.Add(polar(handle, angle)), to)
	}
	path.Close()
	return path
}

// markerScale lets markers and dashes grow with heavy lines, which would swallow them.
func (p *page) markerScale() vg.Length { return vg.Length(math.Sqrt(float64(max(1, p.weight)))) }

// pen returns the paint for the line of a series or a reference.
func (p *page) pen(e entry) picture.Paint {
	paint := picture.Paint{Width: curveWidth * p.weight}
	if e.kind == referenceEntry {
		paint.Width = referenceWidth * p.weight
	}
	paint.Color, _ = e.style.Color.ink()
	pattern, _ := dashPatterns.find(e.style.Dash)
	for _, length := range pattern {
		paint.Dash = append(paint.Dash, length*p.markerScale())
	}
	return paint
}

// barPen returns the paint for error bars.
func (p *page) barPen(s Style) picture.Paint {
	ink, _ := s.Color.ink()
	return picture.Paint{Color: ink, Width: barWidth * p.markerScale()}
}

// marker returns the shape, radius and paint of a style's marker: a dot if it has none.
func (p *page) marker(s Style) (outline shape, radius vg.Length, paint picture.Paint) {
	paint.Color, _ = s.Color.ink()
	outline, ok := markerShapes.find(s.Marker)
	switch {
	case !ok:
		outline, radius = circle, dotRadius
	case s.Hollow && s.Dash == NoLine:
		radius, paint.Width = ringRadius, outlineWidth
	case s.Hollow:
		radius, paint.Width = hollowRadius, outlineWidth
	default:
		radius = filledRadius
	}
	paint.Width *= p.markerScale()
	return outline, radius * p.markerScale(), paint
}

// mark puts a style's marker at the points.
func (p *page) mark(s Style, at ...vg.Point) {
	outline, radius, paint := p.marker(s)
	p.Stamp(outline(radius.Points()), paint, at...)
}
