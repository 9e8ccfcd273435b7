package figures

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/picture"
)

// texAxis is a ruler as pgfplots gets it.
type texAxis struct {
	ruler
	// byPosition is set where pgfplots cannot take the scale: equal cells, or
	// numbers beyond its precision or range. The coordinates then run from 0 to
	// 1, under the true tick labels.
	byPosition bool
}

func newTeXAxis(r ruler) texAxis {
	const leastSpan, leastSize, mostSize = 1e-3, 1e-30, 1e30
	size := max(math.Abs(r.Min), math.Abs(r.Max))
	return texAxis{r, r.Knots != nil || r.Max-r.Min < leastSpan*size || size < leastSize || size > mostSize || r.Log && r.Min < 1e-300}
}

// coordinate writes the value at a position from 0 to 1. Ten digits undo the
// rounding of the way to the page and back.
func (a texAxis) coordinate(position float64) string {
	const digits = 10
	v := a.Value(position)
	if a.byPosition {
		return strconv.FormatFloat(position, 'f', 5, 64)
	}
	if !a.Log && math.Abs(v) < 1e-12*(a.Max-a.Min) {
		v = 0
	}
	return strconv.FormatFloat(v, 'g', digits, 64)
}

// options writes the range and ticks of the axis with a name, x or y.
func (a texAxis) options(name string) string {
	var major, minor, labels []string
	for _, t := range a.ticks.Major {
		major, labels = append(major, a.coordinate(a.Position(t.Value))), append(labels, "{"+readLabel(t.Label).LaTeX()+"}")
	}
	for _, v := range a.ticks.Minor {
		minor = append(minor, a.coordinate(a.Position(v)))
	}
	mode := "linear"
	if a.Log && !a.byPosition {
		mode = "log"
	}
	text := fmt.Sprintf("  %smode=%s, %[1]smin=%[3]s, %[1]smax=%[4]s,\n  %[1]stick={%[5]s},\n  %[1]sticklabels={%[6]s},\n",
		name, mode, a.coordinate(0), a.coordinate(1), strings.Join(major, ","), strings.Join(labels, ","))
	if minor != nil {
		text += fmt.Sprintf("  minor %stick={%s},\n", name, strings.Join(minor, ","))
	}
	return text
}

// beginAxis opens the options of an axis that fills a box.
func (w *texWriter) beginAxis(box vg.Rectangle, outwardTicks bool) {
	corner := w.page.OnPaper(box.Min)
	w.printf("\\begin{axis}[\n  at={(%spt,%spt)}, width=%spt, height=%spt,\n",
		texNumber(corner.X), texNumber(corner.Y), w.length(box.Size().X), w.length(box.Size().Y))
	if outwardTicks {
		w.printf("  tick align=outside, tick pos=left, tick label style={inner sep=%spt}, label style={inner sep=1pt},\n  major tick length=%spt, minor tick length=%spt,\n",
			w.length(tickGap-outerTick), w.length(outerTick), w.length(outerTick/2))
	} else {
		w.printf("  major tick length=%spt, minor tick length=%spt,\n", w.length(majorTick), w.length(minorTick))
	}
}

func (w *texWriter) chart(c *chart, withLegend bool) {
	x, y := newTeXAxis(c.x), newTeXAxis(c.y)
	if c.heat != nil {
		w.heat(c.heat)
	}
	w.beginAxis(c.frame, c.outwardTicks())
	w.WriteString(x.options("x") + y.options("y"))
	for _, axis := range []struct {
		name  string
		ruler ruler
		label paragraph
	}{{"x", c.x, c.xLabel}, {"y", c.y, c.yLabel}} {
		major, minor := c.gridOn(axis.ruler)
		w.printf("  %slabel=%s, %[1]smajorgrids=%[3]t, %[1]sminorgrids=%[4]t,\n",
			axis.name, w.text(axis.label, `\centering`), major, minor && axis.ruler.ticks.Minor != nil)
	}
	w.printf("  title=%s,\n", w.text(c.title, `\centering`))
	withLegend = withLegend && w.page.legend.place != NoLegend
	if withLegend {
		w.legendOptions(c.frame)
	}
	w.WriteString("]\n")

	plot := func(drawn curve, options string, lines ...[]vg.Point) {
		var points []string
		for _, line := range lines {
			if len(points) > 0 {
				points = append(points, "(nan,nan)")
			}
			for _, p := range line {
				p = p.Sub(c.frame.Min)
				points = append(points, "("+x.coordinate(float64(p.X/x.length))+","+y.coordinate(float64(p.Y/y.length))+")")
			}
		}
		if points != nil {
			w.printf("\\addplot[%s, %s, forget plot] coordinates {%% %s\n  %s};\n",
				w.lookOf(drawn.entry), options, texComment(drawn.label), joinInLines(points, " "))
		}
	}
	for _, drawn := range slices.Concat(c.straights, c.curves) {
		plot(drawn, "no markers, solid, line width="+w.length(w.page.barPen(drawn.style).Width)+"pt", drawn.errorBars...)
		plot(drawn, "no markers", drawn.lines...)
	}
	for _, drawn := range c.inMarkerOrder() {
		plot(drawn, "only marks", drawn.markers)
	}
	if c.empty {
		w.printf("\\node[%s] at (rel axis cs:0.5,0.5) {%s};\n", w.font(labelSize), readLabel(noData).LaTeX())
	}
	if withLegend {
		w.legendEntries()
	}
	w.WriteString("\\end{axis}\n")
}

// texComment returns a label as text that stays within a comment.
func texComment(label string) string { return strings.ReplaceAll(plainList(label), "^^", "^ ^") }

// heat paints the cells and contours that lie under a chart's axis, and its colour bar.
func (w *texWriter) heat(h *heatLayer) {
	// A finer grid is resampled to this many cells each way, which TeX paints in seconds.
	const mostCells, barShades = 120, 64
	c := h.chart
	size := w.page.Pixels(c.frame.Size())
	if len(c.Heat.X) > mostCells {
		size.X = mostCells
	}
	if len(c.Heat.Y) > mostCells {
		size.Y = mostCells
	}
	img, hatching := h.sample(size)
	w.fill(c.frame, img)
	w.draw(hatchPen, hatching)
	for _, level := range h.contours {
		w.draw(level.pen(), level.lines)
		for _, at := range level.labelled {
			w.printf("\\node[text=%s, inner sep=0pt, %s] at %s %s;\n", texColor(level.ink), w.font(contourSize), w.at(at), w.text(level.label, ""))
		}
	}
	if c.hasBar() {
		w.fill(h.barBox(), barImage(image.Pt(1, barShades)))
		w.beginAxis(h.barBox(), true)
		w.printf("  xmin=0, xmax=1, xtick=\\empty, ytick pos=right, yticklabel pos=right,\n%s  ylabel=%s,\n]\n\\end{axis}\n",
			newTeXAxis(h.bar).options("y"), w.text(h.label, `\centering`))
	}
}

// fill paints an image with PGF's basic commands, which are many times faster than TikZ's.
func (w *texWriter) fill(box vg.Rectangle, img *image.Paletted) {
	w.WriteString(`\begin{scope}
\def\cell#1(#2,#3)(#4,#5){\definecolor{cell}{HTML}{#1}\pgfsetfillcolor{cell}%
  \pgfpathrectanglecorners{\pgfqpoint{#2pt}{#3pt}}{\pgfqpoint{#4pt}{#5pt}}\pgfusepathqfill}
`)
	for _, b := range picture.Blocks(box, img) {
		red, green, blue, _ := b.Color.RGBA()
		w.printf("\\cell %02X%02X%02X%s%s\n", red>>8, green>>8, blue>>8, w.at(b.Box.Min), w.at(b.Box.Max))
	}
	w.WriteString("\\end{scope}\n")
}
