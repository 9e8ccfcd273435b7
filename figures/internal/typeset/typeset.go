// Package typeset turns text with scripts and italics into the outlines of its
// glyphs, in the embedded Liberation Serif, which has the metrics of Times.
package typeset

import (
	"slices"
	"sort"

	"gonum.org/v1/plot/vg"
)

// Level is the height of a character on its line.
type Level int

// The levels: ordinary text, superscript and subscript.
const (
	Baseline Level = iota
	Raised
	Lowered
)

// Proportions, as shares of the size of the type.
const (
	ascent  = 0.78
	descent = 0.27
	middle  = 0.33 // half the height of a digit
)

var placements = [...]struct{ size, rise vg.Length }{
	Baseline: {1, 0},
	Raised:   {0.72, 0.40},
	Lowered:  {0.72, -0.19},
}

// Char is a character in a style.
type Char struct {
	Rune   rune
	Italic bool
	Level  Level
}

// Text is a string of characters.
type Text []Char

// Line is text set on a baseline that starts at the origin.
type Line struct {
	Glyphs                 []Glyph
	Width, Ascent, Descent vg.Length
	// Middle is the height of the middle of a digit above the baseline.
	Middle vg.Length
}

// Glyph is an outline, which must not be changed, and its place on the line.
type Glyph struct {
	Outline vg.Path
	At      vg.Point
}

// Missing lists, once each, the characters that will be drawn as a box.
func (t Text) Missing() (missing []rune) {
	for _, c := range t {
		if !slices.Contains(missing, c.Rune) && glyphFor(c, 1).missing {
			missing = append(missing, c.Rune)
		}
	}
	return missing
}

// Set sets the text on one line. A subscript and a superscript that follow
// each other are stacked.
func (t Text) Set(size vg.Length) Line {
	line := Line{Ascent: ascent * size, Descent: descent * size, Middle: middle * size}
	var (
		pens    [len(placements)]vg.Length // where the next character of each level goes
		leaning vg.Length                  // the end of the ink of the italic letter before
	)
	for _, c := range t {
		place := placements[c.Level]
		g := glyphFor(c, size*place.size)
		x := pens[c.Level]
		if c.Level == Baseline {
			x = max(x, pens[Raised], pens[Lowered])
		}
		if c.Level == Raised || c.Level == Baseline && !c.Italic {
			x = max(x, leaning)
		}
		line.Glyphs = append(line.Glyphs, Glyph{g.outline, vg.Point{X: x, Y: size * place.rise}})
		x += g.advance
		if pens[c.Level] = x; c.Level == Baseline {
			pens[Raised], pens[Lowered], leaning = x, x, 0
			if c.Italic {
				leaning = x + g.overhang
			}
		}
		line.Width = max(line.Width, x, leaning)
		line.Ascent = max(line.Ascent, size*(place.rise+ascent*place.size))
		line.Descent = max(line.Descent, size*(descent*place.size-place.rise))
	}
	return line
}

// Wrap sets the text in lines no wider than width, broken at spaces where it
// can be. Text beyond maxLines is replaced by an ellipsis.
func (t Text) Wrap(size, width vg.Length, maxLines int) (lines []Line, shortened bool) {
	for t = t.trim(); len(t) > 0; {
		n := t.fitting(size, width)
		switch {
		case n == len(t):
		case len(lines) == maxLines-1:
			ellipsis := Text{{Rune: '…'}}
			n = t.fitting(size, width-ellipsis.Set(size).Width)
			return append(lines, slices.Concat(t[:n].trim(), ellipsis).Set(size)), true
		default:
			n = t.lastBreak(n)
		}
		lines = append(lines, t[:n].trim().Set(size))
		t = t[n:].trim()
	}
	return lines, false
}

// fitting returns how many characters fit in width, but at least one.
func (t Text) fitting(size, width vg.Length) int {
	const longestLine = 256
	tooWide := func(last int) bool { return t[:last+1].Set(size).Width > width }
	n := min(len(t), longestLine)
	if !tooWide(n - 1) {
		return n
	}
	return max(1, sort.Search(n, tooWide))
}

// lastBreak returns the index of the last space up to n, or n if there is none.
func (t Text) lastBreak(n int) int {
	for i := n; i > 0; i-- {
		if t[i].Rune == ' ' && t[i].Level == Baseline {
			return i
		}
	}
	return n
}

func (t Text) trim() Text {
	for len(t) > 0 && t[0].Rune == ' ' {
		t = t[1:]
	}
	for len(t) > 0 && t[len(t)-1].Rune == ' ' {
		t = t[:len(t)-1]
	}
	return t
}
