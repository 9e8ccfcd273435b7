package canvas

import (
	"bytes"
	"encoding/base64"
	"encoding/xml"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
	"strings"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/glyph"
	"harqlab/figures/internal/picture"
)

// svgFonts are the fonts of editable text. The first three have the same widths.
const svgFonts = `'Liberation Serif', 'Times New Roman', Times, 'STIX Two Math', serif`

// SVG returns a picture as an SVG file. Its text is outlines or, if editable,
// one text element for each line, in the reader's own fonts.
func SVG(p *picture.Picture, editable bool) ([]byte, error) {
	size := p.Size()
	c := &svgCanvas{ids: map[string]int{}, height: size.Y, svgState: svgState{x: vg.Point{X: 1}, y: vg.Point{Y: 1}}}
	if editable {
		p.Draw(c)
	} else {
		p.Draw(outlined{c})
	}
	c.group("")

	var out bytes.Buffer
	width, height := units(size.X), units(size.Y)
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"`+
		` width="%gpt" height="%gpt" viewBox="0 0 %d %d" stroke-linejoin="round" role="img">`+"\n",
		float64(width)/unitsPerPoint, float64(height)/unitsPerPoint, width, height)
	fmt.Fprintf(&out, "<title>%s</title>\n<defs>\n%s</defs>\n<rect width=\"%d\" height=\"%d\" fill=\"#fff\"/>\n%s</svg>\n",
		escapeXML(p.Title), &c.shapes, width, height, &c.body)
	return out.Bytes(), c.err
}

func escapeXML(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // A Builder never fails.
	return escaped.String()
}

// svgCanvas takes a path drawn between Push and Pop for a shape that will
// recur, and defines it only once. That keeps outlined text small.
type svgCanvas struct {
	svgState
	saved        []svgState
	height       vg.Length
	shapes, body bytes.Buffer
	ids          map[string]int // of the shapes, by their path data
	attributes   string         // of the open group
	// pen is where the open text element would go on, or nil if none is open.
	pen *vg.Point
	err error
}

type svgState struct {
	ink   color.RGBA
	width vg.Length
	dash  []vg.Length
	// The current coordinates have this origin and these unit vectors on the paper.
	origin, x, y vg.Point
}

func (s *svgState) SetLineWidth(width vg.Length)              { s.width = width }
func (s *svgState) SetLineDash(dash []vg.Length, _ vg.Length) { s.dash = dash }
func (s *svgState) SetColor(c color.Color)                    { s.ink = rgba(c) }
func (s *svgState) Translate(by vg.Point)                     { s.origin = s.origin.Add(s.turned(by)) }
func (s *svgState) Scale(x, y float64)                        { s.x, s.y = s.x.Scale(vg.Length(x)), s.y.Scale(vg.Length(y)) }

func (s *svgState) Rotate(radians float64) {
	sin, cos := vg.Length(math.Sin(radians)), vg.Length(math.Cos(radians))
	s.x, s.y = s.turned(vg.Point{X: cos, Y: sin}), s.turned(vg.Point{X: -sin, Y: cos})
}

// turned returns a step in the current coordinates as a step on the paper.
func (s *svgState) turned(d vg.Point) vg.Point { return s.x.Scale(d.X).Add(s.y.Scale(d.Y)) }

func (s *svgState) quotedInk() string {
	return fmt.Sprintf(`"#%02x%02x%02x"`, s.ink.R, s.ink.G, s.ink.B)
}

// fromTop returns a point as measured from the top left corner, with y still up.
func (c *svgCanvas) fromTop(p vg.Point) vg.Point {
	return c.origin.Add(c.turned(p)).Sub(vg.Point{Y: c.height})
}

func (c *svgCanvas) Push() { c.saved = append(c.saved, c.svgState) }

func (c *svgCanvas) Pop() {
	c.endText()
	c.svgState, c.saved = c.saved[len(c.saved)-1], c.saved[:len(c.saved)-1]
}

func (c *svgCanvas) Fill(path vg.Path) { c.path(path, "fill="+c.quotedInk()) }

func (c *svgCanvas) Stroke(path vg.Path) {
	attributes := fmt.Sprintf(`fill="none" stroke=%s stroke-width="%d"`, c.quotedInk(), units(c.width))
	var pattern []byte
	for _, length := range c.dash {
		pattern = appendNumber(pattern, units(length))
	}
	if pattern != nil {
		attributes += fmt.Sprintf(` stroke-dasharray="%s"`, pattern)
	}
	c.path(path, attributes)
}

func (c *svgCanvas) path(path vg.Path, attributes string) {
	c.endText()
	c.group(attributes)
	if len(c.saved) == 0 {
		fmt.Fprintf(&c.body, `<path d="%s"/>`, pathData(picture.Map(path, c.fromTop)))
		return
	}
	data, at := pathData(picture.Map(path, c.turned)), c.fromTop(vg.Point{})
	id, defined := c.ids[data]
	if !defined {
		id = len(c.ids)
		c.ids[data] = id
		fmt.Fprintf(&c.shapes, "<path id=\"s%d\" d=\"%s\"/>\n", id, data)
	}
	fmt.Fprintf(&c.body, `<use xlink:href="#s%d" x="%d" y="%d"/>`, id, units(at.X), units(-at.Y))
}

// group continues in a group with the attributes, or in none if they are empty.
func (c *svgCanvas) group(attributes string) {
	if attributes == c.attributes {
		return
	}
	if c.attributes != "" {
		c.body.WriteString("</g>\n")
	}
	if c.attributes = attributes; attributes != "" {
		fmt.Fprintf(&c.body, "<g %s>", attributes)
	}
}

// FillString gathers the strings up to the next Pop in one text element. Each is
// placed relative to the one before, so that the rest moves when a word is changed.
func (c *svgCanvas) FillString(face font.Face, at vg.Point, text string) {
	if c.pen == nil {
		c.group("")
		origin := c.fromTop(vg.Point{})
		x, y := units(origin.X), units(-origin.Y)
		fmt.Fprintf(&c.body, `<text x="%d" y="%d" font-family="%s" fill=%s text-rendering="geometricPrecision" xml:space="preserve"`, x, y, svgFonts, c.quotedInk())
		if angle := math.Atan2(c.x.Y.Points(), c.x.X.Points()); angle != 0 {
			fmt.Fprintf(&c.body, ` transform="rotate(%.4g %d %d)"`, -angle*180/math.Pi, x, y)
		}
		c.body.WriteString(">")
		c.pen = &vg.Point{}
	}
	fmt.Fprintf(&c.body, `<tspan font-size="%d"`, units(face.Font.Size))
	if face.Font.Style == xfont.StyleItalic {
		c.body.WriteString(` font-style="italic"`)
	}
	if dx, dy := units(at.X-c.pen.X), units(c.pen.Y-at.Y); dx != 0 || dy != 0 {
		fmt.Fprintf(&c.body, ` dx="%d" dy="%d"`, dx, dy)
	}
	fmt.Fprintf(&c.body, ">%s</tspan>", escapeXML(text))
	for _, r := range text {
		at.X += glyph.In(face, r).Advance * face.Font.Size
	}
	*c.pen = at
}

func (c *svgCanvas) endText() {
	if c.pen != nil {
		c.body.WriteString("</text>\n")
		c.pen = nil
	}
}

func (c *svgCanvas) DrawImage(box vg.Rectangle, img image.Image) {
	var file bytes.Buffer
	if err := png.Encode(&file, img); err != nil {
		c.err = err
	}
	c.group("")
	at, size := c.fromTop(vg.Point{X: box.Min.X, Y: box.Max.Y}), box.Size()
	fmt.Fprintf(&c.body, `<image x="%d" y="%d" width="%d" height="%d" preserveAspectRatio="none"`+
		` xlink:href="data:image/png;base64,%s"/>`+"\n",
		units(at.X), units(-at.Y), units(size.X), units(size.Y), base64.StdEncoding.EncodeToString(file.Bytes()))
}
