package picture

import (
	"bytes"
	"fmt"
	"image"
	"strconv"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"
)

// PDF returns the picture as a PDF file of one page. It drives fpdf itself,
// since package vgpdf can set no title or date, bends quadratic curves and
// turns images upside down.
func (p *Picture) PDF() ([]byte, error) {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: p.Width.Points(), Ht: p.Height.Points()}})
	epoch := time.Unix(0, 0).UTC()
	doc.SetCreationDate(epoch)
	doc.SetModificationDate(epoch)
	doc.SetCatalogSort(true)
	doc.SetTitle(p.Title, true)
	doc.AddPage()
	doc.SetLineCapStyle("butt")
	doc.SetLineJoinStyle("round")
	doc.SetFillColor(0xff, 0xff, 0xff)
	doc.Rect(0, 0, p.Width.Points(), p.Height.Points(), "F")
	widths := map[int]bool{}
	for _, m := range p.Marks {
		if m.Image == nil {
			doc.RawWriteStr(m.pdfOperators(p.Height))
		} else {
			m.placeImage(doc, widths)
		}
	}
	var out bytes.Buffer
	err := doc.Output(&out)
	return out.Bytes(), err
}

// placeImage adds the mark's image. Since fpdf writes images of equal width in
// a random order, each is padded to a width not yet taken, and clipped.
func (m Mark) placeImage(doc *fpdf.Fpdf, taken map[int]bool) {
	pixels := m.Image.Rect.Size()
	width := pixels.X
	for taken[width] {
		width++
	}
	taken[width] = true
	padded := image.NewPaletted(image.Rect(0, 0, width, pixels.Y), m.Image.Palette)
	for y := range pixels.Y {
		copy(padded.Pix[y*width:], m.Image.Pix[y*m.Image.Stride:][:pixels.X])
	}
	file, err := encodePNG(padded)
	if err != nil {
		doc.SetError(err)
		return
	}
	name, options := strconv.Itoa(width), fpdf.ImageOptions{ImageType: "png"}
	x, y := m.topLeft().X.Points(), m.topLeft().Y.Points()
	w, h := m.Box.Size().X.Points(), m.Box.Size().Y.Points()
	doc.RegisterImageOptionsReader(name, options, bytes.NewReader(file))
	doc.ClipRect(x, y, w, h, false)
	doc.ImageOptions(name, x, y, w*float64(width)/float64(pixels.X), h, false, options, 0, "")
	doc.ClipEnd()
}

// pdfOperators paints a path. Each copy is the same text under a translation,
// which compresses to almost nothing.
func (m Mark) pdfOperators(pageHeight vg.Length) string {
	c := m.Paint.Color
	ink := fmt.Sprintf("%.3f %.3f %.3f", float64(c.R)/0xff, float64(c.G)/0xff, float64(c.B)/0xff)
	out, shape := []byte(ink+" rg\n"), append(pdfPath(m.Path), 'f')
	if m.Paint.Width > 0 {
		out = fmt.Appendf(nil, "%s RG %g w [%s] 0 d\n", ink, m.Paint.Width, appendLengths(nil, m.Paint.Dash...))
		shape[len(shape)-1] = 'S'
	}
	for _, at := range m.offsets() {
		out = appendLengths(append(out, "q 1 0 0 1 "...), at.X, at.Y+pageHeight)
		out = append(append(append(out, "cm "...), shape...), " Q\n"...)
	}
	return string(out)
}

func pdfPath(path vg.Path) (out []byte) {
	var pen vg.Point
	for _, step := range path {
		to, controls := step.Pos, step.Control
		if len(controls) == 1 { // PDF has only cubic curves.
			pull := controls[0].Scale(2)
			controls = []vg.Point{pen.Add(pull).Scale(1.0 / 3), to.Add(pull).Scale(1.0 / 3)}
		}
		for _, control := range controls {
			out = appendLengths(out, control.X, control.Y)
		}
		switch step.Type {
		case vg.MoveComp:
			out = append(appendLengths(out, to.X, to.Y), "m "...)
		case vg.LineComp:
			out = append(appendLengths(out, to.X, to.Y), "l "...)
		case vg.CurveComp:
			out = append(appendLengths(out, to.X, to.Y), "c "...)
		case vg.CloseComp:
			out = append(out, "h "...)
		}
		pen = to
	}
	return out
}

// appendLengths appends numbers, as precise as in an SVG, each with a space.
func appendLengths(out []byte, lengths ...vg.Length) []byte {
	for _, l := range lengths {
		out = append(strconv.AppendFloat(out, float64(units(l))/svgUnits, 'f', -1, 64), ' ')
	}
	return out
}
