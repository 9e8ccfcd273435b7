package thin

import (
	"math"

	"gonum.org/v1/plot/vg"
)

const (
	shortSeries  = 12 // points, all of which are marked
	coarseSeries = 50 // points, which are marked at an even stride
	markerCount  = 9
	maxScatter   = 1500
)

// Markers chooses about nine of the points of a line to carry its markers. The
// choice shifts with turn, so that lines that coincide show all their markers.
func Markers(points []vg.Point, turn int) (marked []vg.Point) {
	if len(points) <= shortSeries {
		return points
	}
	if len(points) <= coarseSeries {
		stride := max(2, (len(points)+markerCount/2)/markerCount)
		for i := turn % stride; i < len(points); i += stride {
			marked = append(marked, points[i])
		}
		return marked
	}
	var total, travelled float64
	for i := 1; i < len(points); i++ {
		total += distance(points[i-1], points[i])
	}
	// Multiples of the golden ratio stay well apart however many there are.
	_, phase := math.Modf(0.25 + float64(turn)*math.Phi)
	for i := 1; i < len(points); i++ {
		travelled += distance(points[i-1], points[i])
		if reached := travelled / total * markerCount; reached >= phase || total == 0 && i == 1 {
			marked = append(marked, points[i])
			phase += math.Floor(reached-phase) + 1
		}
	}
	return marked
}

func distance(a, b vg.Point) float64 {
	d := b.Sub(a)
	return math.Sqrt(float64(d.Dot(d)))
}

// Scatter drops markers that others all but cover, if there are very many.
// Every point stays within a marker's width of one that is kept.
func Scatter(points []vg.Point, frame vg.Rectangle) []vg.Point {
	kept := points
	for _, cell := range []vg.Length{0.5, 1, 2} {
		if len(kept) <= maxScatter {
			break
		}
		kept = nil
		taken := newGrid(frame, cell)
		for _, p := range points {
			if taken.claim(taken.locate(p)) {
				kept = append(kept, p)
			}
		}
	}
	return kept
}
