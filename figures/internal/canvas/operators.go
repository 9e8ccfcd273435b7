package canvas

import (
	"bytes"
	"compress/zlib"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/glyph"
	"harqlab/figures/internal/picture"
)

// operatorCanvas writes the operators of a PDF page. An EPS file defines the
// same operators in PostScript, and so differs only in its images.
type operatorCanvas struct {
	out   []byte
	fonts subsets
	// showImage returns the operators that draw an image in the unit square.
	showImage func(*image.Paletted) string
}

// draw plays a picture on white paper, with round joins.
func (c *operatorCanvas) draw(p *picture.Picture) {
	c.printf("1 j\n")
	c.SetColor(color.White)
	c.Fill(vg.Rectangle{Max: p.Size()}.Path())
	p.Draw(c)
}

func (c *operatorCanvas) printf(format string, args ...any) {
	c.out = fmt.Appendf(c.out, format, args...)
}

func (c *operatorCanvas) Push()                        { c.printf("q ") }
func (c *operatorCanvas) Pop()                         { c.printf("Q\n") }
func (c *operatorCanvas) SetLineWidth(width vg.Length) { c.printf("%sw ", lengths(width)) }
func (c *operatorCanvas) Translate(by vg.Point)        { c.printf("1 0 0 1 %scm ", lengths(by.X, by.Y)) }
func (c *operatorCanvas) Scale(x, y float64)           { c.printf("%.4f 0 0 %.4f 0 0 cm ", x, y) }
func (c *operatorCanvas) Fill(path vg.Path)            { c.out = append(appendPath(c.out, path), "f\n"...) }
func (c *operatorCanvas) Stroke(path vg.Path)          { c.out = append(appendPath(c.out, path), "S\n"...) }

func (c *operatorCanvas) Rotate(radians float64) {
	sin, cos := math.Sincos(radians)
	c.printf("%.4f %.4f %.4f %.4f 0 0 cm ", cos, sin, -sin, cos)
}

func (c *operatorCanvas) SetLineDash(dash []vg.Length, offset vg.Length) {
	c.printf("[%s] %sd\n", lengths(dash...), lengths(offset))
}

func (c *operatorCanvas) SetColor(clr color.Color) {
	ink := rgba(clr)
	c.printf("%.3f %.3f %.3f rg %.3[1]f %.3f %.3f RG\n", float64(ink.R)/0xff, float64(ink.G)/0xff, float64(ink.B)/0xff)
}

// FillString writes all but letters, digits and spaces as octal escapes, so no
// text can end the string.
func (c *operatorCanvas) FillString(face font.Face, at vg.Point, text string) {
	const perLine = 50 // characters, which keeps a line of PostScript within 255 bytes
	c.printf("BT %sTd", lengths(at.X, at.Y))
	current, end := -1, "\n"
	for i, r := range []rune(text) {
		subset, code := c.fonts.code(glyph.In(face, r))
		if subset != current || i%perLine == 0 {
			c.printf("%s/F%d %sTf (", end, subset, lengths(face.Font.Size))
			current, end = subset, ") Tj\n"
		}
		if isPlain(code) {
			c.out = append(c.out, code)
		} else {
			c.printf(`\%03o`, code)
		}
	}
	c.printf("%sET ", end)
}

func isPlain(b byte) bool {
	return b == ' ' || '0' <= b && b <= '9' || 'A' <= b && b <= 'Z' || 'a' <= b && b <= 'z'
}

func (c *operatorCanvas) DrawImage(box vg.Rectangle, img image.Image) {
	c.printf("q %scm\n%s\nQ\n", lengths(box.Size().X, 0, 0, box.Size().Y, box.Min.X, box.Min.Y), c.showImage(img.(*image.Paletted)))
}

// appendPath appends the operators of a path, a few on each line.
func appendPath(out []byte, path vg.Path) []byte {
	const stepsPerLine = 4
	for i, step := range picture.Cubic(path) {
		if i > 0 && i%stepsPerLine == 0 {
			out[len(out)-1] = '\n'
		}
		for _, control := range step.Control {
			out = appendLengths(out, control.X, control.Y)
		}
		switch step.Type {
		case vg.MoveComp:
			out = append(appendLengths(out, step.Pos.X, step.Pos.Y), "m "...)
		case vg.LineComp:
			out = append(appendLengths(out, step.Pos.X, step.Pos.Y), "l "...)
		case vg.CurveComp:
			out = append(appendLengths(out, step.Pos.X, step.Pos.Y), "c "...)
		case vg.CloseComp:
			out = append(out, "h "...)
		}
	}
	return out
}

// appendLengths appends numbers, each with a space after it.
func appendLengths(out []byte, lengths ...vg.Length) []byte {
	for _, l := range lengths {
		out = append(strconv.AppendFloat(out, float64(units(l))/unitsPerPoint, 'f', -1, 64), ' ')
	}
	return out
}

func lengths(all ...vg.Length) []byte { return appendLengths(nil, all...) }

// colorSpace returns an image's palette as PDF and PostScript both write it.
func colorSpace(img *image.Paletted) string {
	var table []byte
	for _, c := range img.Palette {
		ink := rgba(c)
		table = append(table, ink.R, ink.G, ink.B)
	}
	return fmt.Sprintf("[/Indexed /DeviceRGB %d <\n%s>]", len(img.Palette)-1, hexLines(table))
}

func hexLines(data []byte) (out []byte) {
	const bytesPerLine = 32
	for line := range slices.Chunk(data, bytesPerLine) {
		out = fmt.Appendf(out, "%x\n", line)
	}
	return out
}

func deflate(data []byte) []byte {
	var out bytes.Buffer
	w := zlib.NewWriter(&out)
	_, _ = w.Write(data) // A Buffer never fails.
	_ = w.Close()
	return out.Bytes()
}
