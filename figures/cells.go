package figures

import (
	"math"
	"sort"

	"harqlab/figures/internal/scale"
)

// cells are the columns or the rows of a heat map.
type cells struct {
	// first counts the leading cells that a log axis has no place for.
	first int
	// Cell first+k lies between edges[k] and edges[k+1].
	edges []float64
}

// newCells puts the edges halfway between the centres, as the axis measures.
func newCells(centres []float64, axis Axis) cells {
	c := cells{first: sort.Search(len(centres), func(i int) bool { return scale.Drawable(centres[i], axis.Log) })}
	centres = centres[c.first:]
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
