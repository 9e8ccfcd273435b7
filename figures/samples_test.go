package figures

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"gonum.org/v1/plot/vg"
)

var gallery = flag.String("gallery", "", "write the sample figures to this `directory`, to look at")

// samples are typical and awkward figures, by name.
var samples = map[string]Figure{
	"typical":  typicalFigure(),
	"outage":   outageFigure(),
	"stacked":  stackedFigure(),
	"heat":     heatFigure(),
	"crowded":  crowdedFigure(64),
	"extremes": extremeFigure(),
	"awkward":  awkwardFigure(),
	"across":   with(stackedFigure(), Layout{Medium: Double, Columns: 2, Height: 2.2 * vg.Inch, Legend: Inside}),
	"slide":    with(outageFigure(), Layout{Medium: Slide, Legend: Right, Grid: MajorGrid, OutwardTicks: true}),
	"contours": contourFigure(),
	"tex":      texFigure(),
}

// Of the PNG, which is slow, only one sample is drawn, unless for the gallery.
func TestSamplesRenderTheSameBytesConcurrently(t *testing.T) {
	for name, f := range samples {
		first, second := mustDraw(t, f), mustDraw(t, f)
		for _, format := range Formats() {
			if format == PNG && name != "heat" && *gallery == "" {
				continue
			}
			t.Run(name+"."+string(format), func(t *testing.T) {
				t.Parallel()
				file, err := first.Render(format)
				if again, _ := second.Render(format); err != nil || string(file) != string(again) {
					t.Errorf("two renderings differ, or fail: %v", err)
				}
				if *gallery != "" {
					writeFile(t, filepath.Join(*gallery, name+"."+string(format)), file)
				}
			})
		}
	}
}

func mustRender(t testing.TB, f Figure, format Format) []byte {
	t.Helper()
	file, err := Render(f, format)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func span(from, to float64, n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = from + (to-from)*float64(i)/float64(n-1)
	}
	return values
}

func apply(xs []float64, f func(float64) float64) []float64 {
	ys := make([]float64, len(xs))
	for i, x := range xs {
		ys[i] = f(x)
	}
	return ys
}

func decades(from, to float64, n int) []float64 {
	return apply(span(from, to, n), func(e float64) float64 { return math.Pow(10, e) })
}

func sampled(label string, style Style, xs []float64, f func(float64) float64) Series {
	return Series{Label: label, X: xs, Y: apply(xs, f), Style: style}
}

func heatMap(xs, ys []float64, scale Axis, f func(x, y float64) float64) *HeatMap {
	m := &HeatMap{X: xs, Y: ys, Scale: scale}
	for _, y := range ys {
		m.Z = append(m.Z, apply(xs, func(x float64) float64 { return f(x, y) }))
	}
	return m
}

func single(p Panel) Figure { return Figure{Panels: []Panel{p}} }

var families = []string{"Type I HARQ", "HARQ-CC", "HARQ-IR"}

func typicalFigure() Figure {
	p := Panel{
		X: Axis{Label: "Outage tolerance @{ε}", Log: true},
		Y: Axis{Label: "Energy efficiency @{η}_{@{L}} (bit/J)"},
		References: []Reference{
			{Label: "@{κ}_{∞}/(4 ln 2)", Value: 0.58},
			{Label: "@{P}_{1}^{*} at @{T}_{0} → 0", Value: 0.4},
		},
	}
	for i, name := range families {
		f := func(x float64) float64 { return (0.3 + 0.08*float64(i)) * math.Pow(x/(x+0.01), 0.25) }
		style := Style{Color: Colors()[i], Marker: Markers()[i]}
		p.Series = append(p.Series, sampled(name+", closed form", style, decades(-6, 0, 61), f))
		style.Dash, style.Hollow = NoLine, true
		p.Series = append(p.Series, sampled(name+", exact", style, decades(-6, 0, 7), f))
	}
	return Figure{Title: "Efficiency against @{ε}", Panels: []Panel{p}}
}

func outageFigure() Figure {
	p := Panel{X: Axis{Label: "SNR (dB)"}, Y: Axis{Label: "Outage probability @{p}_{out,@{L}}", Log: true}}
	for i, name := range families {
		f := func(x float64) float64 { return 1 / (1 + math.Pow(10, 0.2*x+0.4*float64(i))) }
		style := Style{Color: Colors()[i], Marker: Markers()[i]}
		p.Series = append(p.Series, sampled(name+", exact", style, span(-5, 25, 31), f))
		bare := Style{Color: style.Color, Marker: NoMarker, Dash: "dashed"}
		p.Series = append(p.Series, sampled(name+", asymptotic", bare, span(0, 25, 26), func(x float64) float64 {
			return f(x) / (1 - f(x))
		}))
		style.Dash, style.Hollow = NoLine, true
		s := sampled(name+", simulated", style, span(0, 25, 6), f)
		s.Low = apply(s.Y, func(y float64) float64 { return y - 0.003*math.Sqrt(y) })
		s.High = apply(s.Y, func(y float64) float64 { return y + 0.003*math.Sqrt(y) })
		p.Series = append(p.Series, s)
	}
	return single(p)
}

func stackedFigure() Figure {
	rounds := Axis{Label: "Rounds @{L}", Whole: true}
	f := Figure{Panels: []Panel{
		{Title: "@{ρ} = 0.5", X: rounds, Y: Axis{Label: "Rate @{R} (bit/s/Hz)"}},
		{X: Axis{Label: "Rounds @{L}", Whole: true, Log: true}, Y: Axis{Label: "Power (W)", Log: true}},
	}}
	for i, name := range families {
		f.Panels[0].Series = append(f.Panels[0].Series, sampled(name, Style{}, span(1, 5, 5), func(x float64) float64 {
			return 2 - float64(i+1)/x
		}))
		f.Panels[1].Series = append(f.Panels[1].Series, sampled(name, Style{}, span(1, 64, 64), func(x float64) float64 {
			return 0.002 + 0.006/x
		}))
	}
	return f
}

func heatFigure() Figure {
	x, y := Axis{Label: "Tolerance @{ε}", Log: true}, Axis{Label: "Correlation @{ρ}"}
	smooth := func(x, y float64) float64 {
		if x < 1e-5 && y > 0.6 {
			return math.NaN()
		}
		return math.Pow(x, 0.3) * (1.1 - y*y)
	}
	rounds := Axis{Label: "@{L}", Whole: true}
	return Figure{Panels: []Panel{
		{X: x, Y: y, Heat: heatMap(decades(-6, -1, 11), span(0, 0.9, 10), Axis{Label: "@{η} (bit/J)"}, smooth)},
		{X: x, Y: y, Heat: heatMap(decades(-6, -1, 316), span(0, 1, 316), Axis{Label: "@{η}", Log: true}, smooth)},
		{X: rounds, Y: y, Heat: heatMap(span(1, 4, 4), []float64{0.5}, Axis{}, func(_, _ float64) float64 { return 3 })},
	}}
}

func with(f Figure, l Layout) Figure {
	f.Layout = l
	return f
}

func contourFigure() Figure {
	f := Figure{Layout: Layout{Medium: Double, Columns: 3}}
	for i, rho := range [][]float64{span(0, 0.99, 34), span(0, 0.9, 7), {0, 0.9, 0.99, 0.999, 1}} {
		bar := Axis{Label: `Outage $P_\mathrm{out}$`, Log: true, Min: new(9e-10), Max: new(1.0)}
		m := heatMap(span(0, 30, 31-12*i), rho, bar, func(x, y float64) float64 { return 1 / (1 + math.Pow(10, 0.3*x)*(1-0.999*y*y)) })
		m.Contours = &Ticks{}
		f.Panels = append(f.Panels, Panel{
			Title: families[i], X: Axis{Label: "SNR (dB)"}, Y: Axis{Label: `Correlation $\rho$`, Domain: &Interval{0, 1}}, Heat: m,
		})
	}
	return f
}

func texFigure() Figure {
	p := Panel{Title: `50% & #1 {a_b} ~^ \ (0, 1] <"é"> $5 or $6`, X: Axis{Label: "$E_b/N_0$ (dB)"}, Y: Axis{Label: `$\bar{P}_{\mathrm{out}}$`}}
	for i, label := range []string{
		`$\rho = 0.5$, $\epsilon = 10^{-3}$`, `$\ell \le \infty$, $\phi \in \mathbb{R}$`, `$e^{-\gamma_{\rm th}/\bar\gamma}$`,
		`$\hat{x}\tilde{H}\dot\theta\vec{v}$ $\overline{\text{SNR}}$`, `$\frac{1}{4\ln 2}\sqrt{2n}$`,
		`$\mathcal{T}_0^\star$, $\|\mathbf{h}\|^2$`, `$\sum_{l=1}^L P_l'$`, "@{T}_{0} → 0, 10⁻⁴",
	} {
		p.Series = append(p.Series, sampled(label, Style{}, span(0, 10, 11), func(x float64) float64 { return x + float64(i) }))
	}
	return Figure{Title: "Labels (in TeX", Panels: []Panel{p}, Layout: Layout{Legend: Inside, Height: 3 * vg.Inch, EditableText: true}}
}

func crowdedFigure(n int) Figure {
	var p Panel
	for i := range n {
		p.Series = append(p.Series, sampled(fmt.Sprintf("@{L} = %d", i+1), Style{}, span(0, 1, 100), func(x float64) float64 {
			return float64(i) * x * (2 - x)
		}))
	}
	return single(p)
}

func extremeFigure() Figure {
	same := func(x float64) float64 { return x }
	return Figure{Panels: []Panel{
		{Series: []Series{sampled("", Style{}, span(0, 3e12, 20), func(x float64) float64 { return -x * 1e-21 })}},
		{X: Axis{Log: true}, Y: Axis{Log: true}, Series: []Series{sampled("", Style{}, decades(-38, 2, 200), same)}},
		{Series: []Series{sampled("", Style{}, span(1, 1.000003, 9), func(float64) float64 { return 1e-4 })}},
	}}
}

func awkwardFigure() Figure {
	const long = "A label that goes on for far longer than a column of a journal is wide, and must wrap. "
	nan := math.NaN()
	return Figure{Title: `<a href="x">&`, Panels: []Panel{
		{
			Title: long, X: Axis{Label: "@{x} ∈ {0, 1} & a_b"}, Y: Axis{Label: long, Max: new(3.5)},
			Series: []Series{
				{Label: long + long, X: span(1, 8, 8), Y: []float64{1, 2, nan, 3, nan, 2, 5, 1}, Style: Style{Marker: NoMarker}},
				noise(Style{Marker: NoMarker}, 20000),
			},
			References: []Reference{{Label: "limit", Vertical: true, Value: 9}},
		},
		{Y: Axis{Log: true}},
	}}
}

// noise has n points of white noise, from x = 1 to 8.
func noise(style Style, n int) Series {
	random := rand.New(rand.NewPCG(1, 2))
	return sampled("noise", style, span(1, 8, n), func(float64) float64 { return 0.1 * random.NormFloat64() })
}

func mustCompose(t testing.TB, f Figure) *page {
	t.Helper()
	p, err := compose(f)
	if err != nil {
		t.Fatal(err)
	}
	return p
}
