package typeset

import (
	"slices"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationserifitalic"
	"codeberg.org/go-fonts/liberation/liberationserifregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/picture"
)

// em is the size at which outlines are read: the fonts' own grid.
const em = fixed.Int26_6(2048)

var upright, italic = embedded(liberationserifregular.TTF), embedded(liberationserifitalic.TTF)

func embedded(file []byte) func() *sfnt.Font {
	return sync.OnceValue(func() *sfnt.Font {
		face, err := sfnt.Parse(file)
		if err != nil {
			panic("typeset: the embedded font is damaged: " + err.Error())
		}
		return face
	})
}

// glyph is a character at one size.
type glyph struct {
	outline vg.Path
	advance vg.Length
	// overhang is how far the ink reaches past the advance.
	overhang vg.Length
	missing  bool
}

type glyphKey struct {
	r      rune
	italic bool
	size   vg.Length
}

var glyphs sync.Map // of *glyph, by glyphKey

func glyphFor(c Char, size vg.Length) *glyph {
	key := glyphKey{c.Rune, c.Italic, size}
	if g, ok := glyphs.Load(key); ok {
		return g.(*glyph)
	}
	faces := []func() *sfnt.Font{upright}
	if c.Italic {
		faces = slices.Insert(faces, 0, italic)
	}
	for _, face := range faces {
		if g, ok := load(face(), c.Rune, size); ok {
			glyphs.Store(key, g)
			return g
		}
	}
	return replacementBox(size)
}

// load reads a glyph. One without ink counts as missing unless it is a space.
func load(face *sfnt.Font, r rune, size vg.Length) (*glyph, bool) {
	var buf sfnt.Buffer
	index, err := face.GlyphIndex(&buf, r)
	if err != nil || index == 0 {
		return nil, false
	}
	bounds, advance, err := face.GlyphBounds(&buf, index, em, font.HintingNone)
	if err != nil {
		return nil, false
	}
	segments, err := face.LoadGlyph(&buf, index, em, nil)
	if err != nil || len(segments) == 0 && !unicode.IsSpace(r) {
		return nil, false
	}
	unit := size / vg.Length(em)
	return &glyph{
		outline:  outline(segments, unit),
		advance:  vg.Length(advance) * unit,
		overhang: vg.Length(max(0, bounds.Max.X-advance)) * unit,
	}, true
}

func outline(segments sfnt.Segments, unit vg.Length) (path vg.Path) {
	for _, s := range segments {
		at := func(i int) vg.Point {
			return vg.Point{X: vg.Length(s.Args[i].X) * unit, Y: -vg.Length(s.Args[i].Y) * unit}
		}
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(at(0))
		case sfnt.SegmentOpLineTo:
			path.Line(at(0))
		case sfnt.SegmentOpQuadTo:
			path.QuadTo(at(0), at(1))
		case sfnt.SegmentOpCubeTo:
			path.CubeTo(at(0), at(1), at(2))
		}
	}
	return path
}

// replacementBox is a hollow box: its two outlines wind in opposite ways.
func replacementBox(size vg.Length) *glyph {
	at := func(x, y vg.Length) vg.Point { return vg.Point{X: x * size, Y: y * size} }
	outer := picture.Polygon(at(0.08, 0), at(0.58, 0), at(0.58, 0.68), at(0.08, 0.68))
	inner := picture.Polygon(at(0.14, 0.06), at(0.14, 0.62), at(0.52, 0.62), at(0.52, 0.06))
	return &glyph{outline: append(outer, inner...), advance: 0.66 * size, missing: true}
}
