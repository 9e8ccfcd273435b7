package thin

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/plot/vg"
)

var frame = vg.Rectangle{Max: vg.Point{X: 200, Y: 150}}

// sample returns n points of a curve across the frame.
func sample(n int, f func(x float64) float64) []vg.Point {
	points := make([]vg.Point, n)
	for i := range points {
		x := 200 * float64(i) / float64(n-1)
		points[i] = vg.Point{X: vg.Length(x), Y: vg.Length(f(x))}
	}
	return points
}

func wave(x float64) float64 { return 75 + 30*math.Sin(x/30) }

func TestSmoothLineKeepsItsShape(t *testing.T) {
	line := Lines([][]vg.Point{sample(100_000, wave)}, frame)[0]
	if len(line) > 200 || line[0].X != 0 || line[len(line)-1].X != 200 {
		t.Fatalf("%d points from %v to %v", len(line), line[0], line[len(line)-1])
	}
	for i := 1; i < len(line); i++ {
		middle := line[i-1].Add(line[i]).Scale(0.5)
		if off := math.Abs(wave(float64(middle.X)) - float64(middle.Y)); off > 2*tolerance {
			t.Errorf("the line is %g off at %v", off, middle)
		}
	}
}

func TestLineThatDoublesBackKeepsItsTurn(t *testing.T) {
	turn := vg.Point{X: 100}
	if got := Lines([][]vg.Point{{{}, {X: 50}, turn, {X: 70}, {X: 60}}}, frame)[0]; !slices.Contains(got, turn) {
		t.Errorf("got %v", got)
	}
}

func TestOverdrawnSegmentsGoAndOutliersStay(t *testing.T) {
	lines := slices.Repeat([][]vg.Point{{{X: 10, Y: 10}, {X: 90, Y: 40}}}, maxVertices)
	lines = append(lines, []vg.Point{{X: 90, Y: 40}, {X: 10, Y: 140}})
	if got := Lines(lines, frame); len(got) != 2 || got[1][1].Y != 140 {
		t.Errorf("%d lines are left", len(got))
	}
}

func TestMarkersAreFewAndStaggered(t *testing.T) {
	if got := Markers(sample(shortSeries, wave), 1); len(got) != shortSeries {
		t.Errorf("a short series has %d markers", len(got))
	}
	for n := shortSeries + 1; n < 300; n++ {
		first, second := Markers(sample(n, wave), 0), Markers(sample(n, wave), 1)
		if len(first) < 6 || len(first) > 11 || len(second) < 6 || len(second) > 11 {
			t.Errorf("%d points: %d and %d markers", n, len(first), len(second))
		}
		if slices.ContainsFunc(first, func(p vg.Point) bool { return slices.Contains(second, p) }) {
			t.Errorf("%d points: two lines share a marker", n)
		}
	}
}

func TestScatterCoversEveryPoint(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	points := sample(20_000, func(float64) float64 { return 75 + 10*random.NormFloat64() })
	kept := Scatter(points, frame)
	if len(kept) > len(points)/5 {
		t.Errorf("%d points are left", len(kept))
	}
	for _, p := range points {
		if !slices.ContainsFunc(kept, func(k vg.Point) bool { return distance(k, p) < 3 }) {
			t.Fatalf("no marker near %v", p)
		}
	}
}
