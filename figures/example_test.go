package figures_test

import (
	"fmt"
	"log"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"

	"harqlab/figures"
)

var outage = figures.Panel{
	X: figures.Axis{Label: "$E_b/N_0$ (dB)"},
	Y: figures.Axis{Label: `$P_\mathrm{out}$`, Log: true},
	Series: []figures.Series{
		{Label: `$\rho = 0.5$`, X: []float64{0, 10, 20}, Y: []float64{0.6, 0.03, 4e-4}},
		{Label: "measured", X: []float64{0, 10, 20}, Y: []float64{0.5, 0.04, 0}, Style: figures.Style{Dash: figures.NoLine}},
	},
}

func ExampleRender() {
	file, err := figures.Render(figures.Figure{Panels: []figures.Panel{outage}}, figures.DAT)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s", file)
	// Output:
	// # x1 y1 y2
	// # column 1, x1: E_b/N_0 (dB)
	// # column 2, y1: P_out; ρ = 0.5
	// # column 3, y2: P_out; measured
	// 0 0.6 0.5
	// 10 0.03 0.04
	// 20 0.0004 0
}

// Two panels across both columns of a paper, laid out once for two formats.
func ExampleCompose() {
	drawing, err := figures.Compose(figures.Figure{
		Panels: []figures.Panel{outage, outage},
		Layout: figures.Layout{Medium: figures.Double, Columns: 2, Height: 2.2 * vg.Inch, Legend: figures.Inside},
	})
	if err != nil {
		log.Fatal(err)
	}
	width, height := drawing.Size()
	fmt.Printf("%.2f by %.2f in\n%s\n", width/vg.Inch, height/vg.Inch, drawing.Warnings()[0])
	for _, format := range []figures.Format{figures.PDF, figures.EPS} {
		file, err := drawing.Render(format)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%.8s\n", file)
	}
	// Output:
	// 7.16 by 2.20 in
	// panel (a): series "measured": 1 of 3 points not drawn (at or below 0 on a log axis)
	// %PDF-1.4
	// %!PS-Ado
}

// A figure on the right half of a canvas of gonum/plot.
func ExampleDrawing_Draw() {
	drawing, err := figures.Compose(figures.Figure{Panels: []figures.Panel{outage}})
	if err != nil {
		log.Fatal(err)
	}
	width, height := drawing.Size()
	canvas := vgimg.New(2*width, height)
	canvas.Translate(vg.Point{X: width})
	drawing.Draw(canvas)
	fmt.Println(canvas.Image().Bounds().Dx(), "pixels wide")
	// Output: 672 pixels wide
}

func ExampleParseLabel() {
	fmt.Printf("%+v\n", figures.ParseLabel(`$\eta_0$`))
	// Output: [{Text:η Script:0 Italic:true} {Text:0 Script:2 Italic:false}]
}

func ExampleLabelWarnings() {
	fmt.Println(figures.LabelWarnings(`$\Pout$ at $5 or $6`))
	// Output: [unknown command \Pout in $\Pout$; it stays as typed]
}
