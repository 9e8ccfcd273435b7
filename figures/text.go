package figures

import (
	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/picture"
	"harqlab/figures/internal/typeset"
)

// Sizes of type, in points.
const (
	labelSize  = 8.5
	tickSize   = 8
	legendSize = 7.5
)

// Where a line of text lies relative to its anchor.
const (
	flushLeft  = 0
	centred    = 0.5
	flushRight = 1
)

var levels = [...]typeset.Level{Normal: typeset.Baseline, Super: typeset.Raised, Sub: typeset.Lowered}

func characters(label string) typeset.Text {
	var text typeset.Text
	for _, span := range ParseLabel(label) {
		for _, r := range span.Text {
			text = append(text, typeset.Char{Rune: r, Italic: span.Italic, Level: levels[span.Script]})
		}
	}
	return text
}

// paragraph is a label broken into lines.
type paragraph []typeset.Line

// wrap breaks a label into at most maxLines lines, and warns of what is lost.
func (p *page) wrap(label string, size, width vg.Length, maxLines int) paragraph {
	text := characters(label)
	for _, r := range text.Missing() {
		p.warn("the font has no %#U, which is drawn as a box in %s", r, quote(label))
	}
	lines, shortened := text.Wrap(size, width, maxLines)
	if shortened {
		p.warn("the label %s is too long and was shortened", quote(label))
	}
	return lines
}

func (par paragraph) height() (h vg.Length) {
	for _, line := range par {
		h += line.Ascent + line.Descent
	}
	return h
}

func (par paragraph) width() (w vg.Length) {
	for _, line := range par {
		w = max(w, line.Width)
	}
	return w
}

// write draws a paragraph that hangs from the anchor.
func (p *page) write(par paragraph, anchor vg.Point, align vg.Length) {
	for _, line := range par {
		x := max(0, min(anchor.X-align*line.Width, pageWidth-line.Width))
		for _, g := range line.Glyphs {
			p.Stamp(g.Outline, picture.Paint{Color: black}, g.At.Add(point(x, anchor.Y-line.Ascent)))
		}
		anchor.Y -= line.Ascent + line.Descent
	}
}

// writeBeside draws a paragraph whose first line is level with the anchor.
func (p *page) writeBeside(par paragraph, anchor vg.Point, align vg.Length) {
	if len(par) > 0 {
		p.write(par, point(anchor.X, anchor.Y+par[0].Ascent-par[0].Middle), align)
	}
}

// writeUpward draws a paragraph that reads upward, with the anchor at the
// middle of its left side.
func (p *page) writeUpward(par paragraph, anchor vg.Point) {
	for _, line := range par {
		start := point(anchor.X+line.Ascent, anchor.Y-line.Width/2)
		for _, g := range line.Glyphs {
			p.Stamp(picture.Map(g.Outline, quarterTurn), picture.Paint{Color: black}, start.Add(quarterTurn(g.At)))
		}
		anchor.X += line.Ascent + line.Descent
	}
}

func quarterTurn(p vg.Point) vg.Point { return point(-p.Y, p.X) }
