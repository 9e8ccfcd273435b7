package canvas

import (
	"image"
	"strconv"

	"gonum.org/v1/plot/vg"
)

// pathData writes a path in relative coordinates, with y turned to point down.
// Points are rounded before
// they are subtracted, so errors do not add up.
func pathData(path vg.Path) string {
	var (
		data       []byte
		pen, start image.Point
		previous   byte
	)
	relative := func(p vg.Point) image.Point {
		at := image.Pt(units(p.X), units(-p.Y))
		data = appendNumber(appendNumber(data, at.X-pen.X), at.Y-pen.Y)
		return at
	}
	for _, step := range path {
		command := "lqc"[len(step.Control)]
		switch step.Type {
		case vg.MoveComp:
			command = 'm'
		case vg.CloseComp:
			data, pen, previous = append(data, 'z'), start, 'z'
			continue
		}
		if command != previous || command == 'm' {
			data, previous = append(data, command), command
		}
		for _, control := range step.Control {
			relative(control)
		}
		if pen = relative(step.Pos); command == 'm' {
			start = pen
		}
	}
	return string(data)
}

// appendNumber appends n, after a space only where one is needed.
func appendNumber(data []byte, n int) []byte {
	if n >= 0 && len(data) > 0 && data[len(data)-1] <= '9' {
		data = append(data, ' ')
	}
	return strconv.AppendInt(data, int64(n), 10)
}
