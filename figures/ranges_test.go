package figures

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
)

func TestYRangeHoldsTheCurveBetweenTheXLimits(t *testing.T) {
	// y = 10^(−x/10) is straight on a log axis, so its crossings are known.
	s := sampled("", Style{}, span(0, 40, 5), func(x float64) float64 { return math.Pow(10, -x/10) })
	backward := Series{X: slices.Clone(s.X), Y: slices.Clone(s.Y)}
	slices.Reverse(backward.X)
	slices.Reverse(backward.Y)
	for _, limits := range [][2]float64{{3, 27}, {12, 18}} { // The second holds no point.
		for _, s := range []Series{s, backward} {
			p := Panel{X: Axis{Min: &limits[0], Max: &limits[1]}, Y: Axis{Log: true}, Series: []Series{s}}
			y := mustCompose(t, single(p)).charts[0].y
			if low, high := y.Position(math.Pow(10, -limits[1]/10)), y.Position(math.Pow(10, -limits[0]/10)); low < 0 || low > 0.12 || high > 1 || high < 0.88 {
				t.Errorf("x from %g to %g: the curve runs from %.2f to %.2f of the y axis", limits[0], limits[1], low, high)
			}
		}
	}
}

func TestEveryCellOfAnUnevenGridIsVisible(t *testing.T) {
	for _, rho := range [][]float64{{0, 0.9, 0.99, 0.999, 1}, {0, 0.001, 0.01, 0.1, 1}, {0, 0.5, 0.9, 0.95, 0.99}} {
		m := heatMap([]float64{10, 20, 30}, rho, Axis{}, func(_, y float64) float64 { return float64(slices.Index(rho, y)) })
		panel := Panel{Y: Axis{Domain: &Interval{0, 1}}, Heat: m}
		p := newProof(t, panel)
		for j, y := range rho {
			want := heatPalette()[shadeAt(float64(j)/4)]
			for _, off := range []vg.Length{-10, 10} {
				if got := p.pixel(p.locate(20, y).Add(point(0, off))); got != want {
					t.Errorf("%v: beside %g the colour is %v, want %v", rho, y, got, want)
				}
			}
			if len(p.y.ticks.Major) != len(rho) || p.y.ticks.Major[j].Value != y {
				t.Fatalf("%v: the ticks are %v", rho, p.y.ticks.Major)
			}
		}
		if got := single(panel).Warnings(); len(got) > 0 {
			t.Errorf("%v: %q", rho, got)
		}
	}
}

func TestCellsThatAScaleHidesAreReported(t *testing.T) {
	m := heatMap([]float64{1, 2}, []float64{0, 0.9, 0.99, 0.999, 1}, Axis{}, math.Max)
	got := single(Panel{Y: Axis{ToScale: true}, Heat: m}).Warnings()
	if len(got) != 1 || !strings.Contains(got[0], "2 of 5 rows are too narrow") {
		t.Errorf("got %q", got)
	}
}

func TestFittedAxesStayInTheDomain(t *testing.T) {
	unit, xs := Axis{Domain: &Interval{0, 1}}, span(0, 1, 3)
	for name, p := range map[string]Panel{
		"heat map":   {X: unit, Heat: heatMap(xs, xs, Axis{}, math.Max)},
		"one column": {X: unit, Heat: heatMap(xs[2:], xs, Axis{}, math.Max)},
		"error bars": {X: unit, Series: []Series{{X: xs, Y: xs, Low: xs, High: xs}}},
	} {
		if x := mustCompose(t, single(p)).charts[0].x; x.Min < 0 || x.Max != 1 {
			t.Errorf("%s: x runs from %g to %g", name, x.Min, x.Max)
		}
	}
	if x := mustCompose(t, single(Panel{X: unit, Series: points(span(0, 2, 3), xs)})).charts[0].x; x.Max != 2 {
		t.Errorf("data outside the domain are cut at %g", x.Max)
	}
}

func TestColoursSuitTheCellsThatALimitLeaves(t *testing.T) {
	m := heatMap(span(0, 10, 11), span(0, 1, 2), Axis{}, func(x, _ float64) float64 { return x })
	if bar := mustCompose(t, single(Panel{X: Axis{Max: new(3.0)}, Heat: m})).charts[0].heat.bar; bar.Min != 0 || bar.Max != 3 {
		t.Errorf("the bar runs from %g to %g", bar.Min, bar.Max)
	}
}
