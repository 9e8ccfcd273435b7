package figures

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
)

// legendOptions hangs the legend from the point of its box that is nearest the
// frame's edge, so that with a wider font it grows away from that edge.
func (w *texWriter) legendOptions(frame vg.Rectangle) {
	l := &w.page.legend
	lean := func(before, after vg.Length) int { // 0, 1 or 2 for the low side, the middle or the high side
		switch {
		case before < after/2:
			return 0
		case after < before/2:
			return 2
		}
		return 1
	}
	across, up := lean(l.box.Min.X-frame.Min.X, frame.Max.X-l.box.Max.X), lean(l.box.Min.Y-frame.Min.Y, frame.Max.Y-l.box.Max.Y)
	switch l.place {
	case Below:
		across, up = 1, 2
	case Right:
		across, up = 0, 1
	}
	anchor := strings.TrimSpace([...]string{"south", "", "north"}[up] + " " + [...]string{"west", "", "east"}[across])
	if anchor == "" {
		anchor = "center"
	}
	at := l.box.Min.Sub(frame.Min).Add(point(l.box.Size().X*vg.Length(across)/2, l.box.Size().Y*vg.Length(up)/2))
	w.printf("  legend columns=%d, legend cell align=left, legend style={at={(%.4f,%.4f)}, anchor=%s, %s,\n",
		len(l.table.widths), at.X/frame.Size().X, at.Y/frame.Size().Y, anchor, w.font(legendSize))
	w.printf("    draw=%s, line width=%spt, inner sep=%spt, nodes={inner xsep=%spt, inner ysep=%spt}},\n",
		texColor(legendPen.Color), w.length(legendPen.Width), w.length(legendPadding-1), w.length(sampleGap-1), w.length(rowGap))
	// The samples are shorter than in other formats, which leaves room for a wider font.
	w.printf("  legend image code/.code={\\draw[#1, mark repeat=2, mark phase=2] plot coordinates {(0pt,0pt) (%spt,0pt) (%spt,0pt)};},\n",
		w.length(0.4*sampleWidth), w.length(0.8*sampleWidth))
}

// legendEntries writes the cells of the legend row by row, as pgfplots fills them.
func (w *texWriter) legendEntries() {
	l := &w.page.legend
	columns := len(l.table.widths)
	cells := slices.Repeat([]string{"\\addlegendimage{empty legend}\\addlegendentry{}\n"}, columns*len(l.table.above))
	for i, e := range l.entries {
		look := w.lookOf(e)
		switch {
		case e.kind == hatchEntry:
			look = fmt.Sprintf(`legend image code/.code={\draw[%s, x=%spt, y=%[2]spt] (0,-3) rectangle (12,3)`+
				` (0,0) -- (3,3) (0,-3) -- (6,3) (3,-3) -- (9,3) (6,-3) -- (12,3) (9,-3) -- (12,0);}`, w.pen(hatchPen), w.length(1))
		case e.style.Dash == NoLine:
			look += ", only marks"
		case !e.hasMarker():
			look += ", no markers"
		}
		row, column := l.table.cell(i)
		cells[row*columns+column] = fmt.Sprintf("\\addlegendimage{%s}\\addlegendentry%s\n", look, w.text(l.labels[i], `\raggedright`))
	}
	w.WriteString(strings.Join(cells, ""))
}
