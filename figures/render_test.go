package figures

import (
	"encoding/xml"
	"math"
	"slices"
	"strings"
	"testing"
)

func points(xs, ys []float64) []Series { return []Series{{Label: "s", X: xs, Y: ys}} }

func TestRenderRefusesMalformedFigures(t *testing.T) {
	one, two := []float64{1}, []float64{1, 2}
	for want, f := range map[string]Figure{
		"1 to 26 panels":            {},
		`series "s": 2 x values`:    single(Panel{Series: points(two, one)}),
		"1 low and 0 high":          single(Panel{Series: []Series{{X: one, Y: one, Low: one}}}),
		`unknown colour "mauve"`:    single(Panel{Series: []Series{{Style: Style{Color: "mauve"}}}}),
		`unknown marker "x"`:        single(Panel{Series: []Series{{Style: Style{Marker: "x"}}}}),
		`reference 1: unknown dash`: single(Panel{References: []Reference{{Style: Style{Dash: "--"}}}}),
		"panel 1: y axis":           single(Panel{Y: Axis{Label: "x^{"}}),
		"1 y values but 0 rows":     single(Panel{Heat: &HeatMap{X: one, Y: one}}),
		"2 cells in row 1":          single(Panel{Heat: &HeatMap{X: one, Y: one, Z: [][]float64{two}}}),
		"finite and increasing":     single(Panel{Heat: heatMap([]float64{2, 1}, one, Axis{}, math.Max)}),
	} {
		_, err := Render(f, SVG)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		} else if got := f.Warnings(); !slices.Equal(got, []string{err.Error()}) {
			t.Errorf("warnings are %q, want the error %q", got, err)
		}
	}
	if _, err := Render(typicalFigure(), "gif"); err == nil || !strings.Contains(err.Error(), `"gif"`) {
		t.Errorf("unknown format: got %v", err)
	}
}

func TestWarnings(t *testing.T) {
	xs, nan, log := []float64{1, 2, 3}, math.NaN(), Axis{Log: true}
	good := points(xs, xs)
	minus := func(x, y float64) float64 { return x - y }
	for want, p := range map[string]Panel{
		`series "s": 2 of 3 points not drawn (at or below 0 on a log axis)`: {Y: log, Series: points(xs, []float64{0, -1, 1})},
		"1 of 3 points not drawn (infinite)":                                {Series: points(xs, []float64{1, math.Inf(1), nan})},
		"1 of 3 points not drawn (outside the fixed range)":                 {X: Axis{Max: new(2.0)}, Series: good},
		"3 of 3 points not drawn (outside the fixed range)":                 {Y: Axis{Min: new(7.0)}, Series: good},

		"y axis was ignored: 0 is at or below 0": {Y: Axis{Log: true, Min: new(0.0)}, Series: good},
		"x axis was ignored: 2 to 1 is empty":    {X: Axis{Min: new(2.0), Max: new(1.0)}, Series: good},
		"x axis was ignored: an end is not":      {X: Axis{Min: &nan}, Series: good},
		"there is no data":                       {Series: points(xs, []float64{nan, nan, nan})},
		"series 2 has no data":                   {Series: append(points(xs, xs), Series{})},
		"neither line nor marker":                {Series: []Series{{X: xs, Y: xs, Style: Style{Marker: NoMarker, Dash: NoLine}}}},
		"U+534A '半', which is drawn as a box":    {Title: "半", Series: good},
		`\foo in $\foo$; it stays as typed`:      {Title: `$\foo$`, Series: good},
		"ticks of the x axis were ignored":       {X: Axis{Ticks: &Ticks{[]float64{9}}}, Series: good},
		"was shortened":                          {Title: strings.Repeat("word ", 100), Series: good},
		"-1 is at or below 0":                    {Y: log, Series: good, References: []Reference{{Value: -1}}},
		"9 is outside the fixed range":           {Y: Axis{Max: new(4.0)}, Series: good, References: []Reference{{Value: 9}}},
		"not a finite number":                    {Series: good, References: []Reference{{Value: nan}}},
		"6 of 9 cells not drawn (at or below 0":  {Heat: heatMap(xs, xs, log, minus)},
		"3 of 9 cells not drawn (at or below 0":  {X: log, Heat: heatMap([]float64{0, 1, 2}, xs, Axis{}, minus)},
		"3 of 9 cells drawn in the colour of":    {Heat: heatMap(xs, xs, Axis{Min: new(0.0)}, minus)},
	} {
		if got := single(p).Warnings(); len(got) != 1 || !strings.Contains(got[0], want) {
			t.Errorf("got %q, want one with %q", got, want)
		}
	}
}

func TestWarningsNameThePanel(t *testing.T) {
	if got, want := awkwardFigure().Warnings(), "panel (b): there is no data to draw"; !slices.Contains(got, want) {
		t.Errorf("got %q, want %q among them", got, want)
	}
}

func TestSoundFiguresHaveNoWarnings(t *testing.T) {
	for name, f := range samples {
		if got := f.Warnings(); len(got) > 0 && name != "awkward" {
			t.Errorf("%s: %q", name, got)
		}
	}
}

// svgTitle parses a whole SVG file and returns its title.
func svgTitle(t *testing.T, file []byte) string {
	t.Helper()
	var svg struct {
		Title string `xml:"title"`
	}
	if err := xml.Unmarshal(file, &svg); err != nil {
		t.Fatal(err)
	}
	return svg.Title
}

func TestHostileTitlesLeaveWellFormedXML(t *testing.T) {
	for title, want := range map[string]string{
		`</title><script>"&'`: `</title><script>"&'`,
		"]]><!-- @{ε}":        "]]><!-- ε",
		"\x00\xff\ufffe":      "\ufffd\ufffd\ufffd",
	} {
		if got := svgTitle(t, mustRender(t, Figure{Title: title, Panels: []Panel{{}}}, SVG)); got != want {
			t.Errorf("title is %q, want %q", got, want)
		}
	}
}

func TestFilesStaySmall(t *testing.T) {
	if size := len(mustRender(t, typicalFigure(), SVG)); size > 40_000 {
		t.Errorf("a typical SVG has %d bytes", size)
	}
	for _, figure := range large {
		if size := len(mustRender(t, figure.build(200_000), SVG)); size > 250_000 {
			t.Errorf("%s: the SVG has %d bytes", figure.name, size)
		}
	}
}
