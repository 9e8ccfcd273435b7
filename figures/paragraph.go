package figures

import (
	"image/color"

	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/typeset"
)

// Sizes of type, in points.
const (
	labelSize   = defaultFontSize
	tickSize    = defaultFontSize
	legendSize  = 8
	contourSize = 7.5
)

// Where a line of text lies relative to its anchor.
const (
	flushLeft  = 0
	centred    = 0.5
	flushRight = 1
)

// paragraph is a label broken into lines.
type paragraph struct {
	label     string
	lines     []typeset.Line
	shortened bool
}

// wrap breaks a label into at most maxLines lines.
func wrap(label string, size, width vg.Length, maxLines int) paragraph {
	lines, shortened := typeset.Wrap(readLabel(label).Text, size, width, maxLines)
	return paragraph{label, lines, shortened}
}

// oneLine sets a short label.
func oneLine(label string, size vg.Length) paragraph {
	return paragraph{label: label, lines: []typeset.Line{typeset.Set(readLabel(label).Text, size)}}
}

func (par paragraph) height() (h vg.Length) {
	for _, line := range par.lines {
		h += line.Ascent + line.Descent
	}
	return h
}

func (par paragraph) width() (w vg.Length) {
	for _, line := range par.lines {
		w = max(w, line.Width)
	}
	return w
}

// withGap is the paragraph's height and a gap beside it, or 0 if it is empty.
func (par paragraph) withGap(gap vg.Length) vg.Length {
	if len(par.lines) == 0 {
		return 0
	}
	return par.height() + gap
}

// auditText warns of what a paragraph loses of its label.
func (p *page) auditText(par paragraph) {
	for _, warning := range LabelWarnings(par.label) {
		p.warn("%s", warning)
	}
	for _, r := range typeset.Missing(readLabel(par.label).Text) {
		p.warn("the font has no %#U, which is drawn as a box in %s", r, quote(par.label))
	}
	if par.shortened {
		p.warn("the label %s is too long and was shortened", quote(par.label))
	}
}

// write draws a paragraph that hangs from the anchor.
func (p *page) write(par paragraph, ink color.RGBA, anchor vg.Point, align vg.Length) {
	p.auditText(par)
	for _, line := range par.lines {
		x := max(0, min(anchor.X-align*line.Width, p.Width-line.Width))
		p.Write(line.Text, ink, point(x, anchor.Y-line.Ascent), false)
		anchor.Y -= line.Ascent + line.Descent
	}
}

// writeBeside draws a paragraph whose first line is level with the anchor.
func (p *page) writeBeside(par paragraph, ink color.RGBA, anchor vg.Point, align vg.Length) {
	if len(par.lines) > 0 {
		p.write(par, ink, point(anchor.X, anchor.Y+par.lines[0].Ascent-par.lines[0].Middle), align)
	}
}

// writeUpward draws a paragraph that reads upward, with the anchor at the
// middle of its left side.
func (p *page) writeUpward(par paragraph, anchor vg.Point) {
	p.auditText(par)
	for _, line := range par.lines {
		p.Write(line.Text, black, point(anchor.X+line.Ascent, anchor.Y-line.Width/2), true)
		anchor.X += line.Ascent + line.Descent
	}
}
