package picture

import "gonum.org/v1/plot/vg"

// Polygon returns the closed path through the corners.
func Polygon(corners ...vg.Point) vg.Path {
	path := appendLine(nil, corners)
	path.Close()
	return path
}

func appendLine(path vg.Path, line []vg.Point) vg.Path {
	for i, at := range line {
		if i == 0 {
			path.Move(at)
		} else {
			path.Line(at)
		}
	}
	return path
}

// Map returns a copy of path with every point moved by f.
func Map(path vg.Path, f func(vg.Point) vg.Point) vg.Path {
	mapped := make(vg.Path, len(path))
	for i, step := range path {
		mapped[i] = vg.PathComp{Type: step.Type, Pos: f(step.Pos)}
		for _, control := range step.Control {
			mapped[i].Control = append(mapped[i].Control, f(control))
		}
	}
	return mapped
}

// Cubic returns a copy of path in which each quadratic curve is replaced by the
// cubic of the same shape. PostScript and PDF have no others.
func Cubic(path vg.Path) vg.Path {
	cubic := make(vg.Path, len(path))
	var pen vg.Point
	for i, step := range path {
		if len(step.Control) == 1 {
			pull := step.Control[0].Scale(2)
			step.Control = []vg.Point{pen.Add(pull).Scale(1.0 / 3), step.Pos.Add(pull).Scale(1.0 / 3)}
		}
		cubic[i], pen = step, step.Pos
	}
	return cubic
}
