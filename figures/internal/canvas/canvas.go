// Package canvas writes pictures as files. Each format is a [vg.Canvas] on which
// the picture draws itself: gonum/plot's for PNG, and otherwise one of this
// package, which takes what a picture holds: no arcs, and only paletted images.
// docs/figures.md says why gonum/plot's own do not serve for those.
package canvas

import (
	"image"
	"image/color"
	"math"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/glyph"
	"harqlab/figures/internal/picture"
)

// unitsPerPoint sets the precision of coordinates in vector files.
const unitsPerPoint = 100

func units(l vg.Length) int { return int(math.Round(l.Points() * unitsPerPoint)) }

func rgba(c color.Color) color.RGBA {
	if c == nil {
		c = color.Black
	}
	return color.RGBAModel.Convert(c).(color.RGBA)
}

// outlined draws text as the outlines of its glyphs, which needs no font.
type outlined struct{ vg.Canvas }

func (c outlined) FillString(face font.Face, at vg.Point, text string) {
	size := face.Font.Size
	for _, r := range text {
		g := glyph.In(face, r)
		if len(g.Outline) > 0 {
			c.Push()
			c.Translate(at)
			c.Fill(picture.Map(g.Outline, func(p vg.Point) vg.Point { return p.Scale(size) }))
			c.Pop()
		}
		at.X += g.Advance * size
	}
}

// Portable returns a canvas that draws on c with lines and cubic curves alone.
// All of gonum/plot's canvases draw those alike, whereas they differ over text
// beyond ASCII, quadratic curves and images.
func Portable(c vg.Canvas) vg.Canvas { return outlined{pathsOnly{c}} }

type pathsOnly struct{ vg.Canvas }

func (c pathsOnly) Fill(path vg.Path) { c.Canvas.Fill(picture.Cubic(path)) }

func (c pathsOnly) DrawImage(box vg.Rectangle, img image.Image) {
	for _, b := range picture.Blocks(box, img.(*image.Paletted)) {
		c.SetColor(b.Color)
		c.Canvas.Fill(b.Box.Path())
	}
}
