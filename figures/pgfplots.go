package figures

import (
	"bytes"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/markup"
	"harqlab/figures/internal/picture"
)

const texHeader = `%% %s
%% A pgfplots picture, written by harqlab. Put \usepackage{pgfplots} in the preamble,
%% with amssymb if a label needs it, and \input this file in a figure.
\begingroup
\pgfplotsset{compat=1.16}%%
`

// texWriter writes a page as pgfplots source. The frames, ranges, ticks and
// legend are where the other formats have them; LaTeX sets the text. Lengths are
// written in TeX's points, which are 0.4% shorter, so that a figure of 3.5 in is
// exactly as wide as a column of IEEEtran.
type texWriter struct {
	bytes.Buffer
	page *page
	// looks holds each look of a curve. The ith is the style "look i+1".
	looks []entry
}

func encodePGFPlots(p *page) ([]byte, error) {
	w := &texWriter{page: p}
	for _, c := range p.charts {
		for _, drawn := range slices.Concat(c.curves, c.straights) {
			if look := (entry{kind: drawn.kind, style: drawn.style}); !slices.Contains(w.looks, look) {
				w.looks = append(w.looks, look)
			}
		}
	}
	w.printf(texHeader, texComment(p.Title))
	w.WriteString(markup.Preamble)
	w.declareMarkers()
	w.printf("\\begin{tikzpicture}[x=1pt, y=1pt, trim left=0pt, trim right=%spt, line join=round]\n", w.length(p.Width))
	w.defineStyles()
	for i, c := range p.charts {
		w.chart(c, i == p.legend.host)
	}
	w.WriteString("\\end{tikzpicture}%\n\\endgroup\n")
	return w.Bytes(), nil
}

func (w *texWriter) printf(format string, args ...any) { fmt.Fprintf(w, format, args...) }

// length writes a length of the page as a number of points.
func (w *texWriter) length(l vg.Length) string { return texNumber(l * w.page.Zoom) }

// at writes a point of the page.
func (w *texWriter) at(p vg.Point) string {
	p = w.page.OnPaper(p)
	return "(" + texNumber(p.X) + "," + texNumber(p.Y) + ")"
}

// texNumber writes a number to three decimals and with no exponent.
func texNumber(l vg.Length) string {
	return strconv.FormatFloat(math.Round(float64(l)*1000)/1000+0, 'f', -1, 64)
}

func texColor(c color.Color) string {
	ink := color.RGBAModel.Convert(c).(color.RGBA)
	return fmt.Sprintf("{rgb,255:red,%d;green,%d;blue,%d}", ink.R, ink.G, ink.B)
}

func (w *texWriter) font(size vg.Length) string {
	return fmt.Sprintf(`font=\fontsize{%s}{%s}\selectfont`, w.length(size), w.length(1.1*size))
}

// pen writes the options of a stroke.
func (w *texWriter) pen(paint picture.Paint) string {
	pattern := "solid"
	if len(paint.Dash) > 0 {
		pattern = "dash pattern="
	}
	for i, length := range paint.Dash {
		pattern += fmt.Sprintf("%s %spt ", [...]string{"on", "off"}[i%2], w.length(length))
	}
	return fmt.Sprintf("color=%s, line width=%spt, %s", texColor(paint.Color), w.length(paint.Width), strings.TrimSpace(pattern))
}

// text writes a paragraph for a node. One of several lines gets a box, in which
// LaTeX breaks them anew; it is a little wider, as many fonts are than Times.
func (w *texWriter) text(par paragraph, align string) string {
	source := readLabel(par.label).LaTeX()
	if len(par.lines) > 1 {
		return fmt.Sprintf(`{\parbox{%spt}{%s %s}}`, w.length(1.12*par.width()), align, source)
	}
	return "{" + source + "}"
}

// markerName is the name of the plot mark of a style.
func (w *texWriter) markerName(s Style) string {
	if _, _, paint := w.page.marker(s); paint.Width > 0 {
		return "harq hollow " + string(s.Marker)
	}
	return "harq " + string(s.Marker)
}

// declareMarkers defines the markers that are used, with their outlines from
// the other formats, since TikZ has no marks like several of them.
func (w *texWriter) declareMarkers() {
	var declared []string
	for _, look := range w.looks {
		name := w.markerName(look.style)
		if look.kind != seriesEntry || slices.Contains(declared, name) {
			continue
		}
		declared = append(declared, name)
		outline, _, paint := w.page.marker(look.style)
		w.printf(`\pgfdeclareplotmark{%s}{`, name)
		for _, step := range outline(1) {
			w.WriteString([...]string{
				vg.MoveComp: `\pgfpathmoveto`, vg.LineComp: `\pgfpathlineto`, vg.CurveComp: `\pgfpathcurveto`, vg.CloseComp: `\pgfpathclose`,
			}[step.Type])
			for _, p := range append(step.Control, step.Pos) {
				if step.Type != vg.CloseComp {
					w.printf(`{\pgfqpoint{%s\pgfplotmarksize}{%s\pgfplotmarksize}}`, texNumber(p.X), texNumber(p.Y))
				}
			}
		}
		if paint.Width > 0 {
			w.WriteString("\\pgfusepathqstroke}%\n")
		} else {
			w.WriteString("\\pgfusepathqfill}%\n")
		}
	}
}

// lookOf returns the name of the style of a curve.
func (w *texWriter) lookOf(e entry) string {
	e.label = ""
	return "look " + strconv.Itoa(1+slices.Index(w.looks, e))
}

// defineStyles defines what all axes share, and the look of each curve.
func (w *texWriter) defineStyles() {
	p := w.page
	w.printf(`\pgfplotsset{
  every axis/.append style={
    anchor=south west, scale only axis, enlargelimits=false, clip=false, scaled ticks=false, unbounded coords=jump,
    filter discard warning=false, axis line style={%s},
    tick style={%s},
    major grid style={%s},
    minor grid style={%s},
    tick label style={%s, inner sep=%spt},
    label style={%[5]s, inner sep=0pt},
    title style={%[5]s, inner sep=0pt, yshift=-6pt+%[6]spt},
  },
`, w.pen(framePen), w.pen(tickPen), w.pen(gridPen), w.pen(minorGridPen),
		w.font(labelSize), w.length(tickGap))
	for _, look := range w.looks {
		w.printf("  %s/.style={%s", w.lookOf(look), w.pen(p.pen(look)))
		if _, radius, paint := p.marker(look.style); look.kind == seriesEntry {
			w.printf(",\n    mark=%s, mark size=%spt, mark options={solid, line width=%spt}",
				w.markerName(look.style), w.length(radius), w.length(paint.Width))
		}
		w.WriteString("},\n")
	}
	w.WriteString("}\n")
}

// draw writes polylines in the coordinates of the page.
func (w *texWriter) draw(paint picture.Paint, lines [][]vg.Point) {
	for _, line := range lines {
		points := make([]string, len(line))
		for i, p := range line {
			points[i] = w.at(p)
		}
		if len(points) > 1 {
			w.printf("\\draw[%s] %s;\n", w.pen(paint), joinInLines(points, " -- "))
		}
	}
}

// joinInLines joins items, and starts a new line after every few.
func joinInLines(items []string, separator string) string {
	const perLine = 4
	var lines []string
	for chunk := range slices.Chunk(items, perLine) {
		lines = append(lines, strings.Join(chunk, separator))
	}
	return strings.Join(lines, strings.TrimRight(separator, " ")+"\n  ")
}
