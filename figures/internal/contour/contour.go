// Package contour traces the lines along which a grid of values has one value,
// by marching squares.
package contour

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// Grid holds the value Z[j][i] at the point X[i], Y[j]. NaN is no value.
type Grid struct {
	X, Y []vg.Length
	Z    [][]float64
}

// edge joins the node i, j to the next one up or to the right.
type edge struct {
	i, j int
	up   bool
}

// Lines returns the polylines along which the values, interpolated linearly
// between neighbouring nodes, equal level. They end at the grid's rim and at
// squares with a corner that has no value; a closed one repeats its first point.
func (g Grid) Lines(level float64) (lines [][]vg.Point) {
	// Each segment keeps the higher values on its left, so that the one that
	// follows it is the one that starts on the edge where it ends.
	next, entered := map[edge]edge{}, map[edge]bool{}
	var starts []edge
	for j := range len(g.Y) - 1 {
		for i := range len(g.X) - 1 {
			g.cross(i, j, level, func(from, to edge) {
				next[from], entered[to], starts = to, true, append(starts, from)
			})
		}
	}
	open := slices.DeleteFunc(slices.Clone(starts), func(e edge) bool { return entered[e] })
	for _, e := range slices.Concat(open, starts) {
		line := []vg.Point{g.crossing(e, level)}
		for to, ok := next[e]; ok; to, ok = next[e] {
			delete(next, e)
			line, e = append(line, g.crossing(to, level)), to
		}
		if line = slices.Compact(line); len(line) > 1 {
			lines = append(lines, line)
		}
	}
	return lines
}

// cross calls segment for each passage of the level through the square above
// and right of the node i, j.
func (g Grid) cross(i, j int, level float64, segment func(from, to edge)) {
	// Corners and sides run anticlockwise from the lower left; side k starts at corner k.
	z := [4]float64{g.Z[j][i], g.Z[j][i+1], g.Z[j+1][i+1], g.Z[j+1][i]}
	sides := [4]edge{{i, j, false}, {i + 1, j, true}, {i, j + 1, false}, {i, j, true}}
	mean := (z[0] + z[1] + z[2] + z[3]) / 4
	if math.IsNaN(mean) {
		return
	}
	high := func(k int) bool { return z[k%4] >= level }
	// At a saddle, the mean decides whether the high corners join or the low ones.
	turn := 1
	if mean < level {
		turn = 3
	}
	for from := range 4 {
		if !high(from) || high(from+1) {
			continue
		}
		to := from + turn
		for high(to) || !high(to+1) {
			to += turn
		}
		segment(sides[from], sides[to%4])
	}
}

// crossing returns the point of an edge that has the level.
func (g Grid) crossing(e edge, level float64) vg.Point {
	i, j := e.i+1, e.j
	if e.up {
		i, j = e.i, e.j+1
	}
	from, to := vg.Point{X: g.X[e.i], Y: g.Y[e.j]}, vg.Point{X: g.X[i], Y: g.Y[j]}
	share := (level - g.Z[e.j][e.i]) / (g.Z[j][i] - g.Z[e.j][e.i])
	return from.Add(to.Sub(from).Scale(vg.Length(share)))
}
