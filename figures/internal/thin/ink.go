package thin

import "gonum.org/v1/plot/vg"

// Ink tells which parts of a frame hold data, in squares of one point.
type Ink struct {
	*grid
	// sums[y*(columns+1)+x] counts the inked squares left of x and below y.
	sums []int
}

// NewInk returns the ink of polylines and filled boxes.
func NewInk(frame vg.Rectangle, lines [][]vg.Point, boxes []vg.Rectangle) *Ink {
	g := newGrid(frame, 1)
	for _, line := range lines {
		for i := 1; i < len(line); i++ {
			g.claimSegment(line[i-1], line[i])
		}
	}
	for _, box := range boxes {
		left, bottom, right, top := g.squares(box)
		for y := bottom; y < top; y++ {
			for x := left; x < right; x++ {
				g.taken[y*g.columns+x] = true
			}
		}
	}
	stride := g.columns + 1
	ink := &Ink{g, make([]int, stride*(len(g.taken)/g.columns+1))}
	for i, taken := range g.taken {
		at := (i/g.columns+1)*stride + i%g.columns + 1
		if ink.sums[at] = ink.sums[at-1] + ink.sums[at-stride] - ink.sums[at-stride-1]; taken {
			ink.sums[at]++
		}
	}
	return ink
}

// Within counts the inked squares that a box touches.
func (ink *Ink) Within(box vg.Rectangle) int {
	left, bottom, right, top := ink.squares(box)
	sum := func(x, y int) int { return ink.sums[y*(ink.columns+1)+x] }
	return sum(right, top) - sum(left, top) - sum(right, bottom) + sum(left, bottom)
}

// squares returns the cells that a box touches: from left and bottom up to, but
// without, right and top.
func (g *grid) squares(box vg.Rectangle) (left, bottom, right, top int) {
	x0, y0 := g.locate(box.Min)
	x1, y1 := g.locate(box.Max)
	return int(x0), int(y0), int(x1) + 1, int(y1) + 1
}
