package figures

import (
	"bytes"
	"encoding/xml"
	"image"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	_ "gonum.org/v1/plot/vg/vgeps"
	"gonum.org/v1/plot/vg/vgimg"
	_ "gonum.org/v1/plot/vg/vgsvg"

	"harqlab/figures/internal/picture"
)

func mustDraw(t testing.TB, f Figure) *Drawing { return &Drawing{mustCompose(t, f)} }

func TestColumnsHoldEveryNumber(t *testing.T) {
	xs, nan := []float64{1, 2}, math.NaN()
	curves := Panel{X: Axis{Label: "@{T}_{0}", Max: new(1.5)}, Y: Axis{Label: "$\\eta$"}, References: []Reference{{Label: "limit", Value: 3}}, Series: []Series{
		{Label: "a, b", X: xs, Y: []float64{0.1, nan}},
		{Label: "c", X: xs, Y: []float64{1e-300, math.Inf(1)}, Low: xs, High: []float64{7, 8}},
		{X: []float64{1.0 / 3}, Y: []float64{-4}},
	}}
	heat := Panel{Heat: &HeatMap{X: xs, Y: []float64{5, 6}, Z: [][]float64{{7, 8}, {9, nan}}}}
	for want, f := range map[string]Figure{
		`# x1 y1 y2 low2 high2 x3 y3
# column 1, x1: T_0
# column 2, y1: η; a, b
# column 3, y2: η; c
# column 4, low2: low end of the error bar; c
# column 5, high2: high end of the error bar; c
# column 6, x3: T_0
# column 7, y3: η
# line at y = 3: limit
1 0.1 1e-300 1 7 0.3333333333333333 -4
2 NaN NaN 2 8 NaN NaN
`: single(curves),
		"# x1 y1 z1 z2\n# column 1, x1: \n# column 2, y1: \n# column 3, z1: (a)\n# column 4, z2: (b)\n" +
			"1 5 7 7\n2 5 8 8\n\n1 6 9 9\n2 6 NaN NaN\n\n": repeated(heat, 2),
		"#\n": single(Panel{}),
	} {
		if got := string(mustRender(t, f, DAT)); got != want {
			t.Errorf("got\n%swant\n%s", got, want)
		}
	}
}

func TestPGFPlotsGetsTheDataAsGiven(t *testing.T) {
	s := Series{X: []float64{-1, 0, 0.7, 2, 3}, Y: []float64{1.25e-7, 0.5, math.NaN(), 0.003, 0.123456789}, Style: bareLine}
	source := strings.Join(strings.Fields(string(mustRender(t, single(Panel{Y: Axis{Log: true}, Series: []Series{s}}), TeX))), " ")
	for _, want := range []string{"xmode=linear, xmin=-1, xmax=3,", "ymode=log", "(-1,1.25e-07) (0,0.5) (nan,nan) (2,0.003) (3,0.123456789)}"} {
		if !strings.Contains(source, want) {
			t.Errorf("no %q in %s", want, source)
		}
	}
}

func TestPGFPlotsKeepsEqualCellsAndTheOrderOfTheLegend(t *testing.T) {
	if source := string(mustRender(t, contourFigure(), TeX)); !strings.Contains(source, "ytick={0.10000,0.30000,0.50000,0.70000,0.90000},\n  yticklabels={{0},{0.9},{0.99},{0.999},{1}}") {
		t.Error("the ticks of equal cells are not equally far apart")
	}
	d := mustDraw(t, crowdedFigure(7))
	source, _ := d.Render(TeX)
	var got []string
	for _, m := range regexp.MustCompile(`addlegendentry\{(?:.* = )?(\d*)\}`).FindAllSubmatch(source, -1) {
		got = append(got, string(m[1]))
	}
	if want := []string{"1", "3", "5", "7", "2", "4", "6", ""}; !slices.Equal(got, want) || len(d.page.legend.table.widths) != 4 {
		t.Errorf("the entries are %q, want %q", got, want)
	}
}

func TestTextCannotBecomeCode(t *testing.T) {
	const hostile = `) quit (\input{x} %%EOF ^^5cquit`
	p := Panel{Title: hostile, X: Axis{Label: hostile}, Series: []Series{{Label: hostile, X: []float64{1}, Y: []float64{1}}}}
	f := Figure{Title: hostile + "\n) quit (", Panels: []Panel{p}}
	if eps := string(mustRender(t, f, EPS)); strings.Contains(eps, ") quit") || strings.Count(eps, "%%EOF") != 1 {
		t.Error("the text stands unescaped in the PostScript")
	}
	for line := range strings.Lines(string(mustRender(t, f, TeX))) {
		code, _, _ := strings.Cut(strings.ReplaceAll(line, `\%`, ""), "%")
		if strings.Contains(code, `\input`) || strings.Contains(line, "^^") || strings.HasPrefix(code, ") quit") {
			t.Errorf("the text stands unescaped in %s", line)
		}
	}
}

func TestEditableSVGHasOneElementForEachLabel(t *testing.T) {
	var svg struct {
		Texts []struct {
			Spans []string `xml:"tspan"`
		} `xml:"text"`
	}
	if err := xml.Unmarshal(mustRender(t, texFigure(), SVG), &svg); err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, text := range svg.Texts {
		got = append(got, strings.Join(text.Spans, ""))
	}
	for _, want := range []string{texFigure().Panels[0].Title, "Eb/N0 (dB)", "Pˉout", "ℓ ≤ ∞, ϕ ∈ ℝ"} {
		if !slices.Contains(got, want) {
			t.Errorf("no %q among %q", want, got)
		}
	}
	// The y label reads upward, and its bar is text that moves with the letter.
	if !regexp.MustCompile(`rotate\(-90 [^>]*><tspan[^>]*>P</tspan><tspan[^>]*>ˉ</tspan><tspan font-size="648" dx="[^"]*" dy="[1-9]\d*">out<`).Match(mustRender(t, texFigure(), SVG)) {
		t.Error("the y label is not placed as in the other formats")
	}
	if !regexp.MustCompile(`>E</tspan><tspan font-size="648"[^>]* dx="0" dy="171">b<`).Match(mustRender(t, texFigure(), SVG)) {
		t.Error("a subscript is not lower by 0.19 of 9 pt")
	}
	if bytes.Contains(mustRender(t, typicalFigure(), SVG), []byte("<text")) {
		t.Error("the default SVG needs a font")
	}
}

func TestADrawingLooksTheSameOnAPlainCanvas(t *testing.T) {
	d := mustDraw(t, with(single(contourFigure().Panels[2]), Layout{FontSize: 11}))
	width, height := d.Size()
	c := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(picture.DPI))
	d.Draw(c)
	if share := difference(c.Image(), decodePNG(t, d)); share > 1e-3 {
		t.Errorf("%.2g of the picture differs", share)
	}
	for _, format := range []string{"svg", "eps"} { // vgeps has no images
		c, err := draw.NewFormattedCanvas(width, height, format)
		if err != nil {
			t.Fatal(err)
		}
		d.Draw(c)
		if n, err := c.WriteTo(io.Discard); err != nil || n < 10_000 {
			t.Errorf("%s: %d bytes, %v", format, n, err)
		}
	}
}

func TestLocatedPointsLieOnTheirMarkers(t *testing.T) {
	s := Series{Label: "s", X: []float64{1, 2, 3, 9}, Y: []float64{4, math.NaN(), 5, 6}, Style: Style{Dash: NoLine}}
	d := mustDraw(t, with(single(Panel{X: Axis{Label: "x", Max: new(4.0)}, Series: []Series{s}}), Layout{FontSize: 12}))
	img, placed := decodePNG(t, d), d.Locate(10)
	if len(placed) != 1 || len(placed[0].Points) != 2 || placed[0].Quantities[0] != "x" || !slices.Equal(placed[0].Points[1].Values, []float64{3, 5}) {
		t.Fatalf("got %v", placed)
	}
	for _, p := range placed[0].Points {
		if at := image.Pt(int(p.Left*float64(img.Bounds().Dx())), int(p.Top*float64(img.Bounds().Dy()))); img.At(at.X, at.Y) != blue {
			t.Errorf("there is no marker at %v", p)
		}
	}
}

func TestLocateKeepsToItsLimit(t *testing.T) {
	for _, p := range []Panel{
		{Series: []Series{noise(Style{}, 5000)}},
		{Heat: heatMap(span(1, 8, 300), span(0, 1, 40), Axis{}, math.Max)},
		{Heat: heatMap(span(1, 8, 2), span(0, 1, 900), Axis{}, math.Max)},
	} {
		points := mustDraw(t, single(p)).Locate(100)[0].Points
		if n := len(points); n > 100 || n < 90 || points[0].Values[0] != 1 || points[n-1].Values[0] != 8 {
			t.Errorf("%d points, from %v to %v", n, points[0], points[n-1])
		}
	}
}

func TestMarkers(t *testing.T) {
	line := sampled("", Style{}, span(1, 20, 20), math.Sqrt)
	discrete, simulated := line, line
	discrete.Discrete, simulated.Style = true, Style{Dash: NoLine, Color: "red", Marker: "circle"}
	p := newProof(t, Panel{Series: []Series{simulated, line, discrete}})
	if few, all := len(p.curves[1].markers), len(p.curves[2].markers); few > 12 || all != 20 {
		t.Errorf("a line has %d markers, and a discrete one %d", few, all)
	}
	if got := p.pixel(p.locate(9, 3).Add(vg.Point{Y: 0.5})); got != inks[1].thing {
		t.Errorf("the simulation's marker is hidden under %v", got)
	}
}
