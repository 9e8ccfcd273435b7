package contour

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/plot/vg"
)

func square(n int, f func(x, y float64) float64) (g Grid) {
	for j := -n; j <= n; j++ {
		var row []float64
		for i := -n; i <= n; i++ {
			row = append(row, f(float64(i), float64(j)))
		}
		g.X, g.Y, g.Z = append(g.X, vg.Length(j)), append(g.Y, vg.Length(j)), append(g.Z, row)
	}
	return g
}

func TestAConeGivesOneClosedCircle(t *testing.T) {
	for _, radius := range []float64{7.3, 5} { // The second passes through nodes.
		lines := square(10, math.Hypot).Lines(radius)
		if len(lines) != 1 || len(lines[0]) < 20 || lines[0][0] != lines[0][len(lines[0])-1] {
			t.Fatalf("got %v", lines)
		}
		for _, p := range lines[0] {
			if r := math.Hypot(p.X.Points(), p.Y.Points()); math.Abs(r-radius) > 0.03 {
				t.Errorf("%v lies at radius %g, want %g", p, r, radius)
			}
		}
	}
}

func TestLinesEndAtTheRimAndAtMissingValues(t *testing.T) {
	g := square(3, func(x, _ float64) float64 { return x })
	g.Z[3][3] = math.NaN()
	if got, want := fmt.Sprint(g.Lines(0.25)), "[[{0.25 -1} {0.25 -2} {0.25 -3}] [{0.25 3} {0.25 2} {0.25 1}]]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestASaddleJoinsTheCornersOnTheSideOfItsMean(t *testing.T) {
	g := Grid{X: []vg.Length{0, 4}, Y: []vg.Length{0, 4}, Z: [][]float64{{1, 0}, {0, 1}}}
	for level, want := range map[float64]string{0.75: "[[{1 0} {0 1}] [{3 4} {4 3}]]", 0.25: "[[{3 0} {4 1}] [{1 4} {0 3}]]"} {
		if got := fmt.Sprint(g.Lines(level)); got != want {
			t.Errorf("at %g: got %s, want %s", level, got, want)
		}
	}
}
