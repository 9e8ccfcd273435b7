// Package typeset places the characters of a label, with its scripts and
// accents, on lines.
package typeset

import (
	"slices"

	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/glyph"
	"harqlab/figures/internal/markup"
	"harqlab/figures/internal/picture"
)

// Proportions, as shares of the size of the type.
const (
	ascent      = 0.78
	descent     = 0.27
	middle      = 0.33 // half the height of a digit
	scriptSize  = 0.72
	leastSize   = 0.5 // of scripts within scripts
	superRise   = 0.40
	subDrop     = 0.19
	accentGap   = 0.07 // from a letter to its accent
	ruleWidth   = 0.05 // of a line over letters
	italicSlope = 0.28 // how far an italic stem leans for each unit of height
)

// Line is text set on a baseline that starts at the origin.
type Line struct {
	picture.Text
	Width, Ascent, Descent vg.Length
	// Middle is the height of the middle of a digit above the baseline.
	Middle vg.Length
}

// Missing lists, once each, the characters that will be drawn as a box.
func Missing(t markup.Text) (missing []rune) {
	for _, c := range t {
		if _, accent := accents[c.Rune]; !accent && !slices.Contains(missing, c.Rune) && glyph.Find(c.Rune, c.Italic).Missing {
			missing = append(missing, c.Rune)
		}
	}
	return missing
}

// Set sets text on one line. A subscript and a superscript that follow each
// other are stacked.
func Set(t markup.Text, size vg.Length) Line {
	s := setter{Line: Line{Ascent: ascent * size, Descent: descent * size, Middle: middle * size}, full: size}
	s.Width = s.level(t, 0, vg.Point{}, size)
	return s.Line
}

type setter struct {
	Line
	full vg.Length // the size on the baseline
	next vg.Point  // where the last run would go on
}

// level sets text that is in depth scripts or more, and returns its right end.
func (s *setter) level(t markup.Text, depth int, pen vg.Point, size vg.Length) vg.Length {
	var (
		last    letter
		leaning = pen.X // the end of the ink of an italic letter before
		// above and below are where a superscript and a subscript would start.
		above, below = pen.X, pen.X
	)
	for len(t) > 0 {
		c, n := t[0], 1
		if len(c.Script) > depth {
			for n < len(t) && len(t[n].Script) > depth && t[n].Script[depth] == c.Script[depth] {
				n++
			}
			small := max(scriptSize*size, leastSize*s.full)
			if c.Script[depth] == '^' {
				above = s.level(t[:n], depth+1, vg.Point{X: max(above, leaning), Y: pen.Y + superRise*size}, small)
			} else {
				below = s.level(t[:n], depth+1, vg.Point{X: below, Y: pen.Y - subDrop*size}, small)
			}
		} else if a, ok := accents[c.Rune]; ok && last.Glyph != nil {
			s.accent(a, &last)
		} else {
			if pen.X = max(above, below); !c.Italic {
				pen.X = max(pen.X, leaning)
			}
			g := glyph.Find(c.Rune, c.Italic)
			last = letter{g, pen, size, c.Italic, g.Ink.Max.Y * size}
			s.put(g, pen, size)
			above = s.next.X
			if below, leaning = above, above; c.Italic {
				leaning = max(above, pen.X+g.Ink.Max.X*size)
			}
			s.Ascent, s.Descent = max(s.Ascent, pen.Y+ascent*size), max(s.Descent, descent*size-pen.Y)
		}
		t = t[n:]
	}
	return max(above, below, leaning)
}

// put adds a glyph, to the last run if it continues that.
func (s *setter) put(g *glyph.Glyph, at vg.Point, size vg.Length) {
	face := g.Face
	face.Font.Size = size
	if n := len(s.Runs); n > 0 && s.Runs[n-1].Face == face && at == s.next {
		s.Runs[n-1].String += string(g.Rune)
	} else {
		s.Runs = append(s.Runs, picture.Run{Face: face, At: at, String: string(g.Rune)})
	}
	s.next = vg.Point{X: at.X + g.Advance*size, Y: at.Y}
}

// letter is a glyph on the line.
type letter struct {
	*glyph.Glyph
	at     vg.Point
	size   vg.Length
	italic bool
	top    vg.Length // above its baseline, with the accents that it has so far
}

// accent is the character that draws an accent, and its size as a share of the
// letter's. With no character it is a line that joins those of its neighbours.
// Only a character moves with its letter when the text of an SVG is edited.
type accent struct {
	char rune
	size vg.Length
}

var accents = map[rune]accent{
	markup.Bar: {char: 'ˉ', size: 1.3}, markup.Overline: {},
	markup.Hat: {char: 'ˆ', size: 1}, markup.Tilde: {char: '˜', size: 1}, markup.Breve: {char: '˘', size: 1},
	markup.Dot: {char: '˙', size: 1}, markup.DoubleDot: {char: '¨', size: 1}, markup.Check: {char: 'ˇ', size: 1},
	markup.Arrow: {char: '→', size: 0.55},
}

// accent draws an accent above the ink of a letter.
func (s *setter) accent(a accent, l *letter) {
	const capitalHeight = 0.69
	foot, width := l.top+accentGap*l.size, l.Advance*l.size
	if a.char == 0 { // at one height for all letters
		foot = max(foot, (capitalHeight+accentGap)*l.size)
	}
	centre := l.at.Add(vg.Point{X: width / 2, Y: foot})
	if l.italic {
		centre.X += italicSlope * (foot - middle*l.size)
	}
	height := ruleWidth * l.size
	if a.char == 0 {
		s.Rules = append(s.Rules, vg.Rectangle{Min: centre.Sub(vg.Point{X: width / 2}), Max: centre.Add(vg.Point{X: width / 2, Y: height})})
	} else {
		g, size := glyph.Find(a.char, false), a.size*l.size
		s.put(g, centre.Sub(vg.Point{X: (g.Ink.Min.X + g.Ink.Max.X) / 2, Y: g.Ink.Min.Y}.Scale(size)), size)
		height = g.Ink.Size().Y * size
	}
	l.top = foot + height
	s.Ascent = max(s.Ascent, l.at.Y+l.top+accentGap*l.size)
}
