// Package thin reduces lines and markers to what can be seen on paper, so that
// the size of a picture does not grow with the data. Lengths are in points.
package thin

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

const (
	columnWidth = 0.25 // less than a third of a line's width
	tolerance   = 0.03 // how far a simplified line may stray
	maxVertices = 5000 // beyond which overdrawn segments are dropped too
	inkCell     = 0.6
)

// Lines thins polylines that lie in the frame. Their extremes and the gaps
// between them stay.
func Lines(lines [][]vg.Point, frame vg.Rectangle) [][]vg.Point {
	thinned, vertices := make([][]vg.Point, len(lines)), 0
	for i, line := range lines {
		if len(line) > 4 {
			line = straighten(byColumn(line))
		}
		thinned[i] = line
		vertices += len(line)
	}
	if vertices > maxVertices {
		return dropOverdrawn(thinned, frame)
	}
	return thinned
}

// byColumn keeps the first, lowest, highest and last point of each visit to a
// narrow column, which together ink the same as all of them.
func byColumn(line []vg.Point) (kept []vg.Point) {
	column := func(i int) float64 { return math.Floor(float64(line[i].X / columnWidth)) }
	for first := 0; first < len(line); {
		low, high, last := first, first, first
		for here := column(first); last+1 < len(line) && column(last+1) == here; {
			if last++; line[last].Y < line[low].Y {
				low = last
			} else if line[last].Y > line[high].Y {
				high = last
			}
		}
		for _, i := range slices.Compact([]int{first, min(low, high), max(low, high), last}) {
			kept = append(kept, line[i])
		}
		first = last + 1
	}
	return kept
}

// straighten drops, in place, the points that lie within the tolerance of the
// segment that replaces them. Segments span few points, so the time is linear.
func straighten(line []vg.Point) []vg.Point {
	const longestSpan = 32
	kept := line[:1]
	for from := 0; from < len(line)-1; {
		to := from + 1
		for to+1 < len(line) && to-from < longestSpan && straight(line[from:to+2]) {
			to++
		}
		kept, from = append(kept, line[to]), to
	}
	return kept
}

// straight reports whether a line keeps close to the segment between its ends.
func straight(line []vg.Point) bool {
	chord := line[len(line)-1].Sub(line[0])
	for _, p := range line[1 : len(line)-1] {
		p = p.Sub(line[0])
		if along := p.Dot(chord); along > 0 {
			p = p.Sub(chord.Scale(min(1, along/chord.Dot(chord))))
		}
		if p.Dot(p) > tolerance*tolerance {
			return false
		}
	}
	return true
}

// dropOverdrawn keeps only the segments that ink a cell still blank.
func dropOverdrawn(lines [][]vg.Point, frame vg.Rectangle) (kept [][]vg.Point) {
	inked := newGrid(frame, inkCell)
	for _, line := range lines {
		start := 0
		keepTo := func(end int) {
			if end-start > 1 {
				kept = append(kept, line[start:end])
			}
			start = end
		}
		for i := 1; i < len(line); i++ {
			if !inked.claimSegment(line[i-1], line[i]) {
				keepTo(i)
			}
		}
		keepTo(len(line))
	}
	return kept
}
