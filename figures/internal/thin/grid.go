package thin

import (
	"math"

	"gonum.org/v1/plot/vg"
)

// grid remembers which square cells of a frame are taken.
type grid struct {
	frame   vg.Rectangle
	cell    vg.Length
	columns int
	taken   []bool
}

func newGrid(frame vg.Rectangle, cell vg.Length) *grid {
	size := frame.Size()
	columns, rows := int(size.X/cell)+2, int(size.Y/cell)+2
	return &grid{frame, cell, columns, make([]bool, columns*rows)}
}

// locate returns the coordinates, in cells, of the point of the frame nearest p.
func (g *grid) locate(p vg.Point) (x, y float64) {
	p, size := p.Sub(g.frame.Min), g.frame.Size()
	return float64(max(0, min(p.X, size.X)) / g.cell), float64(max(0, min(p.Y, size.Y)) / g.cell)
}

// claim takes the cell at x, y and reports whether it was free.
func (g *grid) claim(x, y float64) bool {
	taken := &g.taken[int(y)*g.columns+int(x)]
	if *taken {
		return false
	}
	*taken = true
	return true
}

// claimSegment takes the cells from a to b and reports whether any was free.
func (g *grid) claimSegment(a, b vg.Point) bool {
	x, y := g.locate(a)
	endX, endY := g.locate(b)
	steps := math.Ceil(max(1, math.Abs(endX-x), math.Abs(endY-y)))
	dx, dy := (endX-x)/steps, (endY-y)/steps
	free := g.claim(endX, endY)
	for range int(steps) {
		free = g.claim(x, y) || free
		x, y = x+dx, y+dy
	}
	return free
}
