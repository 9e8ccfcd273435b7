package spec

import (
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"

	"harqlab/figures"
	"harqlab/internal/study/plan"
)

// figureSpec returns a spec with keys at its top, on line 2, and in its experiment, on line 5.
func figureSpec(top, own string) string {
	return "version: 1\n" + top + "\ndefaults: {scheme: ir, rounds: 2, min_goodput: 2}\nexperiments:\n" +
		"- {" + own + ",\n  id: a, sweep: {rho: [0, 0.5], delay: [0, 1]}}\n"
}

func TestAnExperimentInheritsTheFigureKeyByKey(t *testing.T) {
	text := figureSpec("figure: {width: Double, font_size: 8pt, legend: Top Left, formats: [PDF, tex], grid: false, ticks: out}",
		"figure: {width: 12 CM, height: 2.5in, columns: 2, line_width: 1.5, text: editable}")
	want := plan.Figure{Formats: []figures.Format{figures.PDF, figures.TeX}, Layout: figures.Layout{
		Width: 12 * vg.Centimeter, Height: 180, Columns: 2, FontSize: 8, LineWidth: 1.5,
		Legend: "top-left", Grid: figures.NoGrid, OutwardTicks: true, EditableText: true,
	}}
	for range 2 { // The second time, from the experiment's own source.
		p, err := loadFiles(Options{}, "spec.yaml", text)
		if err != nil {
			t.Fatal(err)
		}
		got := p.Experiments[0].Figure
		if d := got.Layout.Width - want.Layout.Width; d*d < 1e-20 {
			got.Layout.Width = want.Layout.Width
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v from\n%s", got, text)
		}
		text = p.Experiments[0].Source
	}
}

func TestTicksAndContours(t *testing.T) {
	p, err := loadFiles(Options{}, "spec.yaml", figureSpec("", "plot: [{contours: true, x_axis: {ticks: [0, 0.5]}}, {contours: 0.2}, {contours: no}]"))
	if err != nil {
		t.Fatal(err)
	}
	panels := p.Experiments[0].Panels
	got := []*figures.Ticks{panels[0].X.Ticks, panels[0].Contours, panels[1].Contours, panels[2].Contours}
	if want := []*figures.Ticks{{Values: []float64{0, 0.5}}, {}, {Values: []float64{0.2}}, nil}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFaultyFiguresAreRefusedOnce(t *testing.T) {
	for keys, want := range map[string]string{
		"width: 12":                 `2:17: width: "12" needs one of the units cm, in, mm, pc, pt`,
		"width: doubel":             `2:17: width: unknown value "doubel"; did you mean "double"?`,
		"height: '2,2in'":           "2:18: height:",
		"height: 0cm":               "2:18: height must be above 0",
		"width: 200in":              "2:9: figure: the width must be from 1 to 40 in, not 200",
		"font_size: 30":             "2:9: figure: type of 30 pt needs a width of at least 4.17 in",
		"columns: 1.5":              "2:19: columns: 1.5 is not a whole number",
		"formats: [svg, jpg]":       `2:25: formats: unknown value "jpg"`,
		"fontsize: 9":               `2:10: unknown key "fontsize"; did you mean "font_size"?`,
		"legend: {position: right}": "2:18: legend takes a single value",
	} {
		_, err := loadFiles(Options{}, "spec.yaml", figureSpec("figure: {"+keys+"}", "figure: {text: outlines}"))
		if err == nil || !strings.Contains(err.Error(), "spec.yaml:"+want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%s: got %v, want %s", keys, err, want)
		}
	}
}

func TestTooLargeAFigureIsRefusedBeforeItIsComputed(t *testing.T) {
	_, err := loadFiles(Options{}, "spec.yaml", figureSpec("figure: {width: 20in, height: 20in}", "plot: {z: [rate, outage]}"))
	if want := "spec.yaml:5:10: with 2 panels, the figure would be 20 by 40 in"; err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestDoubtfulTeXIsAWarningWithItsPlace(t *testing.T) {
	for _, c := range [][3]string{
		{"", `title: '$\rhoo = 1$'`, `spec.yaml:5:11: title: unknown command \rhoo in $\rhoo = 1$`},
		{`title: '$\foo$'`, "title: x", `spec.yaml:2:8: title: unknown command \foo`},
		{"", `title: "$\tau$"`, "spec.yaml:5:11: title: between double quotes"},
		{"", `title: '$\rho$ costs $5 or $6'`, ""},
		{"", `title: '$\foo$', acknowledge: '\foo'`, ""},
	} {
		p, err := loadFiles(Options{}, "spec.yaml", figureSpec(c[0], c[1]))
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(p.Warnings, "\n"); len(p.Warnings) != min(1, len(c[2])) || !strings.Contains(got, c[2]) {
			t.Errorf("%s %s: got %q, want %q", c[0], c[1], got, c[2])
		}
	}
}
