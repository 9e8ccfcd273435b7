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
	ringRadius     = 2.9 // of a hollow marker with no line, which must stand clear of a filled one in it
	dotRadius      = 1.1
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

// pen returns the paint for the line of a style whose fields are all set.
func (s Style) pen(width vg.Length) picture.Paint {
	ink, _ := s.Color.ink()
	pattern, _ := dashPatterns.find(s.Dash)
	return picture.Paint{Color: ink, Width: width, Dash: pattern}
}

// mark puts the style's marker at the points, or a dot if it has none.
func (s Style) mark(pic *picture.Picture, at ...vg.Point) {
	ink, _ := s.Color.ink()
	outline, ok := markerShapes.find(s.Marker)
	switch {
	case !ok:
		pic.Stamp(circle(dotRadius), picture.Paint{Color: ink}, at...)
	case s.Hollow && s.Dash == NoLine:
		pic.Stamp(outline(ringRadius), picture.Paint{Color: ink, Width: outlineWidth}, at...)
	case s.Hollow:
		pic.Stamp(outline(hollowRadius), picture.Paint{Color: ink, Width: outlineWidth}, at...)
	default:
		pic.Stamp(outline(filledRadius), picture.Paint{Color: ink}, at...)
	}
}
