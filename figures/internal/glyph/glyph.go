// Package glyph reads the outlines of characters from the embedded fonts:
// Liberation Serif, which has the metrics of Times, and STIX Two Math for the
// mathematical signs and alphabets that Liberation lacks.
package glyph

import (
	"slices"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationserifitalic"
	"codeberg.org/go-fonts/liberation/liberationserifregular"
	"codeberg.org/go-fonts/stix/stix2mathregular"
	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/picture"
)

// Glyph is the shape of a character in type of size 1. It must not be changed.
type Glyph struct {
	Rune rune
	// Face is the font that it comes from, without a size.
	Face    font.Face
	Outline vg.Path
	Advance vg.Length
	// Ink is the least rectangle around the outline.
	Ink vg.Rectangle
	// Missing is set if no font has the character. The outline is then a box.
	Missing bool
}

var (
	upright = embedded(font.Font{Typeface: "Liberation", Variant: "Serif"}, liberationserifregular.TTF)
	italic  = embedded(font.Font{Typeface: "Liberation", Variant: "Serif", Style: xfont.StyleItalic}, liberationserifitalic.TTF)
	symbols = embedded(font.Font{Typeface: "STIXTwo", Variant: "Math"}, stix2mathregular.TTF)
)

func embedded(name font.Font, file []byte) func() font.Face {
	return sync.OnceValue(func() font.Face {
		face, err := sfnt.Parse(file)
		if err != nil {
			panic("glyph: the embedded font is damaged: " + err.Error())
		}
		return font.Face{Font: name, Face: face}
	})
}

type key struct {
	r      rune
	italic bool
}

var found sync.Map // of *Glyph, by key

// Find returns a character from the first font that has it.
func Find(r rune, slanted bool) *Glyph {
	if g, ok := found.Load(key{r, slanted}); ok {
		return g.(*Glyph)
	}
	faces := []func() font.Face{upright, symbols}
	if slanted {
		faces = slices.Insert(faces, 0, italic)
	}
	for _, face := range faces {
		if g, ok := load(face(), r); ok {
			found.Store(key{r, slanted}, g)
			return g
		}
	}
	return box(r)
}

// In returns a character of a string that is set in the Face of its glyphs.
func In(face font.Face, r rune) *Glyph { return Find(r, face.Font.Style == xfont.StyleItalic) }

// load reads a glyph. One without ink counts as missing unless it is a space.
func load(face font.Face, r rune) (*Glyph, bool) {
	var buf sfnt.Buffer
	index, err := face.Face.GlyphIndex(&buf, r)
	if err != nil || index == 0 {
		return nil, false
	}
	em := fixed.Int26_6(face.Face.UnitsPerEm()) // At this size, nothing is rounded.
	bounds, advance, err := face.Face.GlyphBounds(&buf, index, em, xfont.HintingNone)
	if err != nil {
		return nil, false
	}
	segments, err := face.Face.LoadGlyph(&buf, index, em, nil)
	if err != nil || len(segments) == 0 && !unicode.IsSpace(r) {
		return nil, false
	}
	at := func(x, y fixed.Int26_6) vg.Point {
		return vg.Point{X: vg.Length(x), Y: -vg.Length(y)}.Scale(1 / vg.Length(em))
	}
	g := &Glyph{
		Rune: r, Face: face, Advance: at(advance, 0).X,
		Ink: vg.Rectangle{Min: at(bounds.Min.X, bounds.Max.Y), Max: at(bounds.Max.X, bounds.Min.Y)},
	}
	for _, s := range segments {
		arg := func(i int) vg.Point { return at(s.Args[i].X, s.Args[i].Y) }
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			g.Outline.Move(arg(0))
		case sfnt.SegmentOpLineTo:
			g.Outline.Line(arg(0))
		case sfnt.SegmentOpQuadTo:
			g.Outline.QuadTo(arg(0), arg(1))
		case sfnt.SegmentOpCubeTo:
			g.Outline.CubeTo(arg(0), arg(1), arg(2))
		}
	}
	return g, true
}

// box stands for a missing character. It is hollow: its two outlines wind in opposite ways.
func box(r rune) *Glyph {
	at := func(x, y vg.Length) vg.Point { return vg.Point{X: x, Y: y} }
	outer := picture.Polygon(at(0.08, 0), at(0.58, 0), at(0.58, 0.68), at(0.08, 0.68))
	inner := picture.Polygon(at(0.14, 0.06), at(0.14, 0.62), at(0.52, 0.62), at(0.52, 0.06))
	return &Glyph{
		Rune: r, Face: upright(), Outline: append(outer, inner...), Advance: 0.66,
		Ink: vg.Rectangle{Min: at(0.08, 0), Max: at(0.58, 0.68)}, Missing: true,
	}
}
