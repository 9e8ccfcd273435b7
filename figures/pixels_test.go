package figures

import (
	"image"
	"image/color"
	"math"
	"testing"

	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/glyph"
	"harqlab/figures/internal/picture"
)

// proof is the PNG of a panel, with its layout.
type proof struct {
	*chart
	img image.Image
}

func newProof(t *testing.T, p Panel) proof {
	t.Helper()
	d := mustDraw(t, single(p))
	return proof{d.page.charts[0], decodePNG(t, d)}
}

func (p proof) pixel(at vg.Point) color.Color {
	pixel := p.page.Pixels(point(at.X, -at.Y))
	return p.img.At(pixel.X, pixel.Y)
}

// at returns the colour at a pair of values.
func (p proof) at(x, y float64) color.Color { return p.pixel(p.locate(x, y)) }

// holds reports whether a colour occurs within reach of a point.
func (p proof) holds(want color.Color, at vg.Point, reach vg.Length) bool {
	for dx := -reach; dx <= reach; dx += 0.2 {
		for dy := -reach; dy <= reach; dy += 0.2 {
			if p.pixel(at.Add(point(dx, dy))) == want {
				return true
			}
		}
	}
	return false
}

var (
	blue     = inks[0].thing
	bareLine = Style{Marker: NoMarker}
)

func TestPointsLieWhereTheFrameSays(t *testing.T) {
	p := newProof(t, Panel{
		X:      Axis{Min: new(0.0), Max: new(10.0)},
		Y:      Axis{Min: new(1e-4), Max: new(1.0), Log: true},
		Series: points([]float64{3}, []float64{0.1}),
	})
	size := p.frame.Size()
	if got := p.pixel(p.frame.Min.Add(point(0.3*size.X, 0.75*size.Y))); got != blue {
		t.Errorf("the point's place has colour %v", got)
	}
	if width := p.img.Bounds().Dx(); width != 3.5*picture.DPI {
		t.Errorf("the PNG is %d pixels wide", width)
	}
}

func TestSuperscriptMinusIsDrawn(t *testing.T) {
	p := newProof(t, Panel{Y: Axis{Log: true}, Series: points([]float64{0, 1}, []float64{1e-6, 1})})
	label := tickLabel("10^{−4}").lines[0]
	start := point(p.frame.Min.X-tickGap-label.Width, p.locate(0, 1e-4).Y-label.Middle)
	exponent, minus := label.Runs[1], glyph.Find('−', false).Ink
	centre := minus.Min.Add(minus.Max).Scale(exponent.Face.Font.Size / 2).Add(start).Add(exponent.At)
	darkest := min(luminance(p.pixel(centre)), luminance(p.pixel(centre.Add(point(0, 0.2)))))
	if darkest > 0.3 || centre.Y < start.Y+tickSize/2 || p.pixel(centre.Add(upward)) != white {
		t.Errorf("no raised bar at %v: luminance %.2f", centre, darkest)
	}
}

func TestGapsAreBlankAndIsolatedPointsVisible(t *testing.T) {
	nan := math.NaN()
	p := newProof(t, Panel{Series: []Series{{X: span(1, 7, 7), Y: []float64{1, 1, nan, 1, nan, 1, 1}, Style: bareLine}}})
	for x, want := range map[float64]bool{1.5: true, 2.5: false, 3.5: false, 4: true, 5.5: false, 6.5: true} {
		if got := p.at(x, 1) == blue; got != want {
			t.Errorf("ink at x = %g: %t", x, got)
		}
	}
}

func TestSpikeAndGapSurviveThinning(t *testing.T) {
	s := sampled("", bareLine, span(0, 1, 100_001), func(x float64) float64 {
		if 0.70 < x && x < 0.72 {
			return math.NaN()
		}
		return 1
	})
	s.Y[33_333] = 2
	p := newProof(t, Panel{Series: []Series{s}})
	if p.at(0.33333, 1.99) != blue || p.at(0.71, 1) == blue || p.at(0.69, 1) != blue {
		t.Error("the spike or the gap is lost")
	}
}

func TestCurvesStopAtTheFrame(t *testing.T) {
	p := newProof(t, Panel{
		Y:      Axis{Min: new(0.0), Max: new(1.0)},
		Series: []Series{{X: []float64{0, 1}, Y: []float64{-4, 5}}},
	})
	if p.at(0.5, 0.5) != blue || p.at(5.02/9, 1.02) != white {
		t.Error("the line is missing inside the frame, or drawn outside")
	}
}

func TestErrorBarToZeroReachesTheFrame(t *testing.T) {
	ys := []float64{1e-3, 1e-2, 1e-6}
	p := newProof(t, Panel{Y: Axis{Log: true}, Series: []Series{
		{X: []float64{1, 2.1, 3}, Y: ys, Low: []float64{1e-4, 0, 1e-6}, High: ys, Style: Style{Dash: NoLine}},
	}})
	if !p.holds(blue, point(p.locate(2.1, 1).X, p.frame.Min.Y+1), 0.4) {
		t.Error("the bar stops short")
	}
}

func TestHeatCellsHaveTheColorsOfTheBar(t *testing.T) {
	z := [][]float64{{10, 100, math.NaN()}, {1, 1e3, 1e4}}
	m := &HeatMap{X: []float64{1e-3, 1e-2, 1}, Y: []float64{0, 1}, Z: z, Scale: Axis{Log: true, Max: new(1e5)}}
	p := newProof(t, Panel{X: Axis{Log: true}, Heat: m})
	for _, c := range []struct{ x, y, position float64 }{
		{3e-3, 0.45, 0.2}, {3.4e-3, 0.45, 0.4}, {0.09, 0.55, 0.6}, {0.11, 0.55, 0.8},
	} {
		want := heatPalette()[shadeAt(c.position)]
		onBar := point(p.frame.Max.X+colorBarGap+colorBarWidth/2, p.frame.Min.Y+p.y.length*vg.Length(c.position))
		if got := p.at(c.x, c.y); got != want || !p.holds(want, onBar, 0.6) {
			t.Errorf("%+v: the cell is %v, want %v as on the bar", c, got, want)
		}
	}
	if at := p.locate(1, 0); !p.holds(grey, at, 3) || !p.holds(white, at, 2) {
		t.Error("the NaN cell is not hatched")
	}
}

func TestPeakSurvivesInAGridFinerThanThePixels(t *testing.T) {
	m := heatMap(span(0, 1, 5001), span(0, 1, 3), Axis{}, func(_, _ float64) float64 { return 0 })
	m.Z[1][1500] = 1
	if p := newProof(t, Panel{Heat: m}); !p.holds(heatPalette()[shadeAt(1)], p.locate(0.3, 0.5), 0.4) {
		t.Error("the peak is lost")
	}
}
