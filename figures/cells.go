package figures

import (
	"math"
	"slices"
	"sort"

	"harqlab/figures/internal/scale"
)

// cells are the columns or the rows of a heat map.
type cells struct {
	// first counts the leading cells that a log axis has no place for.
	first int
	// Cell first+k has the value centres[k], and lies between edges[k] and edges[k+1].
	centres, edges []float64
}

// newCells puts the edges halfway between the centres, as the axis measures.
func newCells(centres []float64, axis Axis) cells {
	c := cells{first: sort.Search(len(centres), func(i int) bool { return scale.Drawable(centres[i], axis.Log) })}
	centres = centres[c.first:]
	c.centres = centres
	n := len(centres)
	if n == 0 {
		return c
	}
	// between returns the point that lies the share t of the way from a to b.
	between := func(a, b, t float64) float64 {
		return scale.Scale{Min: a, Max: b, Log: axis.Log}.Value(t)
	}
	if n == 1 {
		around := scale.Around(centres[0], axis.Log, axis.Whole)
		c.edges = []float64{between(around.Min, around.Max, 0.25), between(around.Min, around.Max, 0.75)}
		return c
	}
	c.edges = append(c.edges, between(centres[0], centres[1], -0.5))
	for i := range n - 1 {
		c.edges = append(c.edges, between(centres[i], centres[i+1], 0.5))
	}
	c.edges = append(c.edges, between(centres[n-2], centres[n-1], 1.5))
	return c
}

// widths returns the share of the scale that each cell with its centre on it takes.
func (c cells) widths(s scale.Scale) (shares []float64) {
	for k, centre := range c.centres {
		if s.Contains(centre) {
			shares = append(shares, min(1, s.Position(c.edges[k+1]))-max(0, s.Position(c.edges[k])))
		}
	}
	return shares
}

// equalised returns the scale uncut with every cell equally wide, and whether
// to use it in place of s.
func (c cells) equalised(s, uncut scale.Scale) (scale.Scale, bool) {
	// Cells stay to scale while the narrowest has this share of the width that
	// equal ones would have. Less keeps more axes linear, and hides more cells:
	// see TestEveryCellOfAnUnevenGridIsVisible.
	const narrowest = 0.25
	toScale := c.widths(s)
	if len(toScale) < 2 {
		return s, false
	}
	uncut.Knots, uncut.Listed = c.centres, c.centres
	equal := c.widths(uncut)
	return uncut, len(equal) > 0 && slices.Min(toScale) < narrowest*slices.Min(equal)
}

// slivers counts the cells that are too narrow to see beside wide ones. A grid
// that is fine throughout has none, since it reads as a smooth field.
func (c cells) slivers(r ruler) (n int) {
	const visible = 1 // point
	widths := c.widths(r.Scale)
	if len(widths) == 0 || slices.Max(widths)*r.length.Points() < 4*visible {
		return 0
	}
	for _, share := range widths {
		if share*r.length.Points() < visible {
			n++
		}
	}
	return n
}

// shownOn returns the cells of which any part lies on the scale.
func (c cells) shownOn(s scale.Scale) block {
	from := sort.Search(len(c.centres), func(k int) bool { return c.edges[k+1] > s.Min })
	to := sort.Search(len(c.centres), func(k int) bool { return c.edges[k] >= s.Max })
	return block{c.first + from, c.first + max(from, to)}
}

// block is the cells from one index up to, but without, another.
type block struct{ from, to int }

// perPixel returns the cells that each of n pixels along s stands for: the one
// under its centre, and any that are too narrow to reach a pixel's centre.
func (c cells) perPixel(s scale.Scale, n int) []block {
	blocks := make([]block, n)
	for k := range len(c.edges) - 1 {
		low, high := s.Position(c.edges[k])*float64(n), s.Position(c.edges[k+1])*float64(n)
		from, to := math.Round(low), math.Round(high)
		if from == to {
			from = math.Floor((low + high) / 2)
			to = from + 1
		}
		for pixel := int(max(0, min(from, float64(n)))); float64(pixel) < min(to, float64(n)); pixel++ {
			if blocks[pixel].to == 0 {
				blocks[pixel].from = c.first + k
			}
			blocks[pixel].to = c.first + k + 1
		}
	}
	return blocks
}
