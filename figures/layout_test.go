package figures

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
)

func repeated(p Panel, n int) Figure { return Figure{Panels: slices.Repeat([]Panel{p}, n)} }

func TestPanelsFitAPageByDefault(t *testing.T) {
	for name, panel := range map[string]Panel{"curves": typicalFigure().Panels[0], "heat map": contourFigure().Panels[1]} {
		for _, n := range []int{1, 2, 3, 4, 5, 6, 8, 11, 17, maxPanels} {
			p := layOut(repeated(panel, n), headroom{})
			size, frame := p.Size(), p.charts[0].frame.Size()
			if size.Y > 8.8*vg.Inch || min(frame.X, frame.Y) < 45 || n <= 4 && (size.X != 3.5*vg.Inch || frame.X < 150) || len(p.warnings) > 0 {
				t.Errorf("%d times %s: frames of %v on a page of %v, and warnings %q", n, name, frame, size, p.warnings)
			}
		}
	}
}

func TestTheLayoutSetsTheSizes(t *testing.T) {
	l := Layout{Width: 12 * vg.Centimeter, Height: 2.2 * vg.Inch, Columns: 2, FontSize: 11, LineWidth: 1.5, Legend: NoLegend}
	p := mustCompose(t, with(repeated(stackedFigure().Panels[0], 3), l))
	near := func(a, b vg.Length) bool { return math.Abs(float64(a-b)) < 1e-9 }
	if size := p.Size(); !near(size.X, l.Width) || !near(size.Y, 2*l.Height) {
		t.Errorf("the page is %v", size)
	}
	if a, b, c := p.charts[0].frame, p.charts[1].frame, p.charts[2].frame; a.Min.Y != b.Min.Y || a.Max.X >= b.Min.X || a.Min.X != c.Min.X || c.Max.Y >= a.Min.Y {
		t.Errorf("the frames are %v, %v and %v", a, b, c)
	}
	var widest, largest vg.Length
	for _, m := range p.Marks {
		widest = max(widest, m.Paint.Width*p.Zoom)
		for _, run := range m.Text.Runs {
			largest = max(largest, run.Face.Font.Size*p.Zoom)
		}
	}
	if !near(widest, l.LineWidth) || !near(largest, l.FontSize) {
		t.Errorf("lines are up to %v wide, and type up to %v", widest, largest)
	}
}

func TestAnyLayoutIsSound(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	pick := func(values ...vg.Length) vg.Length { return values[random.IntN(len(values))] }
	panels := slices.Concat(typicalFigure().Panels, stackedFigure().Panels, contourFigure().Panels[1:], heatFigure().Panels[:1])
	for range 80 {
		f := Figure{Layout: Layout{
			Medium: Media()[random.IntN(3)], Width: pick(0, 0, 180, 700), Height: pick(0, 0, 90, 400), Columns: random.IntN(5),
			FontSize: pick(0, 0, 6, 12), LineWidth: pick(0, 0.3, 2.5), Legend: LegendPlaces()[random.IntN(len(LegendPlaces()))],
		}}
		for range 1 + random.IntN(5) {
			f.Panels = append(f.Panels, panels[random.IntN(len(panels))])
		}
		if f.Layout.Check(len(f.Panels)) != nil {
			continue
		}
		if checkLayout(t, mustCompose(t, f)); t.Failed() {
			t.Fatalf("for %d panels in %+v", len(f.Panels), f.Layout)
		}
	}
}

func TestLayoutsThatCannotBeMetAreReported(t *testing.T) {
	panel := typicalFigure().Panels[0]
	for want, f := range map[string]Figure{
		"too narrow for 6 panels":            with(repeated(panel, 6), Layout{Columns: 6}),
		"legend at the right, so":            with(single(heatFigure().Panels[0]), Layout{Width: 150, Legend: Right}),
		"too narrow for its labels":          with(single(contourFigure().Panels[2]), Layout{Width: 90}),
		"30 by 40 in, above the limit":       with(repeated(panel, 3), Layout{Width: 30 * vg.Inch, Height: 20 * vg.Inch, Columns: 2}),
		"is 9.7 in tall":                     with(repeated(panel, 3), Layout{Height: 3 * vg.Inch}),
		"legend at the bottom-left covers":   with(single(panel), Layout{Legend: "bottom-left"}),
		"no room for the legend":             with(crowdedFigure(64), Layout{Legend: "top"}),
		"inside a panel, so it stands below": with(single(heatFigure().Panels[0]), Layout{Legend: Inside}),
		`unknown legend "left"`:              with(single(panel), Layout{Legend: "left"}),
		"needs a height of at least 0.875":   with(single(panel), Layout{Height: 40}),
		"font size must be from 4 to 72":     with(single(panel), Layout{FontSize: vg.Length(math.NaN())}),
	} {
		if got := f.Warnings(); len(got) != 1 || !strings.Contains(got[0], want) {
			t.Errorf("got %q, want one with %q", got, want)
		}
	}
}

func TestLegendInsideCoversNoData(t *testing.T) {
	for name, f := range map[string]func(float64) float64{
		"rising": math.Exp, "falling": math.Cos, "everywhere": func(x float64) float64 { return math.Sin(40 * x) },
		"bowl": func(x float64) float64 { return math.Pow(x-1.5, 8) },
	} {
		s := sampled("A curve with a long name", Style{}, span(0, 3, 2000), f)
		panel := Panel{Series: []Series{s}, References: []Reference{{Label: "limit", Vertical: true, Value: 2.8}}}
		p := mustCompose(t, with(single(panel), Layout{Legend: Inside}))
		c, box := p.charts[0], p.legend.box
		if !inside(c.frame, box.Min) || !inside(c.frame, box.Max) || len(p.warnings) > 0 || box.Max.X > c.locate(2.8, 0).X {
			t.Errorf("%s: the legend is at %v in %v, with warnings %q", name, box, c.frame, p.warnings)
		}
		for i, x := range s.X {
			if inside(grown(box, 1), c.locate(x, s.Y[i])) {
				t.Fatalf("%s: the legend covers the point at %g", name, x)
			}
		}
		if stretched := c.headroom > 0; stretched != (name == "everywhere") {
			t.Errorf("%s: y runs from %g to %g", name, c.y.Min, c.y.Max)
		}
	}
}

func TestLegendInsideKeepsAFixedRange(t *testing.T) {
	s := sampled("wave", Style{}, span(0, 100, 900), math.Sin)
	p := mustCompose(t, with(single(Panel{Y: Axis{Min: new(-1.0), Max: new(1.0)}, Series: []Series{s}}), Layout{Legend: Inside}))
	if y := p.charts[0].y; y.Min != -1 || y.Max != 1 || p.legend.place != Below {
		t.Errorf("y runs from %g to %g, and the legend is %s", y.Min, y.Max, p.legend.place)
	}
}

func TestLegendCorners(t *testing.T) {
	for place, want := range map[LegendPlace][2]bool{"top-left": {false, true}, "top-right": {true, true}, "bottom-left": {}, "bottom-right": {true, false}} {
		p := mustCompose(t, with(crowdedFigure(1), Layout{Legend: place}))
		middle := p.charts[0].frame.Min.Add(p.charts[0].frame.Max).Scale(0.5)
		if got := [2]bool{p.legend.box.Min.X > middle.X, p.legend.box.Min.Y > middle.Y}; got != want {
			t.Errorf("%s: right and top are %v", place, got)
		}
	}
}

func TestNeighboursShareOnlyEqualLabelsAndBars(t *testing.T) {
	for i, change := range []func(*Axis){
		func(a *Axis) { a.Max = new(10.0) }, func(a *Axis) { a.Min = new(1e-12) },
		func(a *Axis) { a.Log = false }, func(a *Axis) { a.Label = "other" },
	} {
		f := contourFigure()
		change(&f.Panels[2].Heat.Scale)
		var got [][2]bool
		for _, c := range layOut(f, headroom{}).charts {
			got = append(got, [2]bool{c.sharesYLabel, c.hasBar()})
		}
		if want := [][2]bool{{false, false}, {true, true}, {false, true}}; !slices.Equal(got, want) {
			t.Errorf("change %d: shared y labels and own bars are %v, want %v", i+1, got, want)
		}
	}
}

func TestEveryOptionChangesThePicture(t *testing.T) {
	seen := map[string]Layout{}
	panel := Panel{Y: Axis{Log: true}, Series: points(span(0, 1, 3), decades(0, 3, 3))}
	for _, l := range []Layout{{}, {Grid: MajorGrid}, {Grid: MinorGrid}, {Grid: NoGrid}, {OutwardTicks: true}, {EditableText: true}, {Legend: NoLegend}} {
		file := string(mustRender(t, with(single(panel), l), SVG))
		if other, ok := seen[file]; ok {
			t.Errorf("%+v looks like %+v", l, other)
		}
		seen[file] = l
	}
}

func TestLegendInsideAvoidsMarkersAndErrorBars(t *testing.T) {
	// The first holds a marker, and the second a bar, at the top right, which the legend would prefer.
	xs, bare := []float64{0, 9.5}, Style{Dash: NoLine}
	for _, s := range []Series{
		{Label: "s", X: xs, Y: []float64{0, 9.3}, Style: bare},
		{Label: "s", X: xs, Y: []float64{0, 0}, Low: []float64{0, 0}, High: []float64{0, 10}, Style: bare},
	} {
		fixed := Axis{Min: new(0.0), Max: new(10.0)}
		p := mustCompose(t, with(single(Panel{X: fixed, Y: fixed, Series: []Series{s}}), Layout{Legend: Inside}))
		if inside(p.legend.box, p.charts[0].locate(9.5, 9.3)) {
			t.Errorf("the legend covers %+v", s)
		}
	}
}

func TestALogAxisMakesRoomForTheLegendBelowTheData(t *testing.T) {
	s := sampled("wave", Style{}, span(0, 100, 900), func(x float64) float64 { return math.Pow(10, math.Sin(x)-1) })
	p := mustCompose(t, with(single(Panel{Y: Axis{Log: true}, Series: []Series{s}}), Layout{Legend: Inside}))
	if c := p.charts[0]; p.legend.place != Inside || c.y.Max > 1.5 || p.legend.box.Max.Y > c.locate(0, 0.01).Y {
		t.Errorf("y runs from %g to %g, and the legend is %s at %v", c.y.Min, c.y.Max, p.legend.place, p.legend.box)
	}
}
