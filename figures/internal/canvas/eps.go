package canvas

import (
	"fmt"
	"image"
	"math"
	"strings"

	"harqlab/figures/internal/picture"
)

// epsProlog defines PDF's operators, as far as an operatorCanvas uses them.
const epsProlog = `/harqlab 64 dict def harqlab begin
/q {gsave} bind def /Q {grestore} bind def /cm {6 array astore concat} bind def
/w {setlinewidth} bind def /d {setdash} bind def /j {setlinejoin} bind def
/rg {setrgbcolor} bind def /RG {pop pop pop} bind def
/m {moveto} bind def /l {lineto} bind def /c {curveto} bind def /h {closepath} bind def
/f {fill} bind def /S {stroke} bind def
/BT {} def /ET {newpath} bind def /Td {moveto} bind def /Tj {show} bind def
/Tf {exch load exch selectfont} bind def
/raster {
  /rows exch def /columns exch def setcolorspace
  /digits currentfile /ASCIIHexDecode filter def
  << /ImageType 1 /Width columns /Height rows /BitsPerComponent 8 /Decode [0 255]
     /ImageMatrix [columns 0 0 rows neg 0 rows] /DataSource digits /FlateDecode filter >> image
  digits flushfile
} bind def
end
`

// EPS returns a picture as Encapsulated PostScript in 7-bit ASCII, with the same
// fonts as [PDF]. It needs PostScript 3 if it has images, and otherwise 2.
func EPS(p *picture.Picture) []byte {
	level := 2
	c := operatorCanvas{showImage: func(img *image.Paletted) string {
		level = 3
		return fmt.Sprintf("%s %d %d raster\n%s>", colorSpace(img), img.Rect.Dx(), img.Rect.Dy(), hexLines(deflate(img.Pix)))
	}}
	c.draw(p)

	size := p.Size()
	out := fmt.Appendf(nil, "%%!PS-Adobe-3.0 EPSF-3.0\n%%%%Creator: harqlab\n%%%%Title: (%s)\n", commentText(p.Title))
	out = fmt.Appendf(out, "%%%%BoundingBox: 0 0 %.0f %.0f\n%%%%HiResBoundingBox: 0 0 %s\n%%%%LanguageLevel: %d\n%%%%EndComments\n",
		math.Ceil(float64(units(size.X))/unitsPerPoint), math.Ceil(float64(units(size.Y))/unitsPerPoint), lengths(size.X, size.Y), level)
	out = fmt.Appendf(out, "%%%%BeginProlog\n%s%%%%EndProlog\n%%%%BeginSetup\n", epsProlog)
	for i, s := range c.fonts {
		head, private, tail := s.program()
		out = fmt.Appendf(out, "%%%%BeginResource: font %s\n%s%s%s%%%%EndResource\nharqlab /F%d /%[1]s put\n",
			s.name(), head, hexLines(private), tail, i)
	}
	return fmt.Appendf(out, "%%%%EndSetup\nharqlab begin\n%send\nshowpage\n%%%%EOF\n", c.out)
}

// commentText returns the start of a title as the inside of a PostScript string.
func commentText(title string) string {
	const longest = 200 // bytes
	var text strings.Builder
	for i := 0; i < len(title) && text.Len() < longest; i++ {
		if isPlain(title[i]) {
			text.WriteByte(title[i])
		} else {
			fmt.Fprintf(&text, `\%03o`, title[i])
		}
	}
	return text.String()
}
