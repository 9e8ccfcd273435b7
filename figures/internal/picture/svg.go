package picture

import (
	"bytes"
	"encoding/base64"
	"encoding/xml"
	"fmt"
	"image"
	"math"
	"strconv"

	"gonum.org/v1/plot/vg"
)

// svgUnits is the number of SVG units to the point. Coordinates are whole units.
const svgUnits = 100

// SVG returns the picture as an SVG file. Unlike package vgsvg, it defines each
// stamped shape once, which keeps outlined text small.
func (p *Picture) SVG() ([]byte, error) {
	w := svgWriter{ids: map[string]int{}}
	for _, m := range p.Marks {
		if m.Image == nil {
			w.path(m)
		} else if err := w.image(m); err != nil {
			return nil, err
		}
	}
	w.group("")

	var out bytes.Buffer
	size := fmt.Sprintf(`width="%d" height="%d"`, units(p.Width), units(p.Height))
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"`+
		` width="%gpt" height="%gpt" viewBox="0 0 %d %d" stroke-linejoin="round" role="img">`+"\n<title>",
		p.Width, p.Height, units(p.Width), units(p.Height))
	if err := xml.EscapeText(&out, []byte(p.Title)); err != nil {
		return nil, err
	}
	fmt.Fprintf(&out, "</title>\n<defs>\n%s</defs>\n<rect %s fill=\"#fff\"/>\n%s</svg>\n", &w.shapes, size, &w.body)
	return out.Bytes(), nil
}

type svgWriter struct {
	shapes, body bytes.Buffer
	ids          map[string]int // of the shapes, by their path data
	attributes   string         // of the open group
}

// group continues in a group with the attributes, or in none if they are empty.
func (w *svgWriter) group(attributes string) {
	if attributes == w.attributes {
		return
	}
	if w.attributes != "" {
		w.body.WriteString("</g>\n")
	}
	if w.attributes = attributes; attributes != "" {
		fmt.Fprintf(&w.body, "<g %s>", attributes)
	}
}

func (w *svgWriter) path(m Mark) {
	w.group(m.Paint.svg())
	data := pathData(m.Path)
	if m.At == nil {
		fmt.Fprintf(&w.body, `<path d="%s"/>`, data)
		return
	}
	id, defined := w.ids[data]
	if !defined {
		id = len(w.ids)
		w.ids[data] = id
		fmt.Fprintf(&w.shapes, "<path id=\"s%d\" d=\"%s\"/>\n", id, data)
	}
	for _, at := range m.At {
		fmt.Fprintf(&w.body, `<use xlink:href="#s%d" x="%d" y="%d"/>`, id, units(at.X), units(-at.Y))
	}
}

func (w *svgWriter) image(m Mark) error {
	file, err := encodePNG(m.Image)
	if err != nil {
		return err
	}
	w.group("")
	at, size := m.topLeft(), m.Box.Size()
	fmt.Fprintf(&w.body, `<image x="%d" y="%d" width="%d" height="%d" preserveAspectRatio="none"`+
		` xlink:href="data:image/png;base64,%s"/>`+"\n",
		units(at.X), units(at.Y), units(size.X), units(size.Y), base64.StdEncoding.EncodeToString(file))
	return nil
}

func (p Paint) svg() string {
	ink := fmt.Sprintf(`"#%02x%02x%02x"`, p.Color.R, p.Color.G, p.Color.B)
	if p.Width == 0 {
		return "fill=" + ink
	}
	attributes := fmt.Sprintf(`fill="none" stroke=%s stroke-width="%d"`, ink, units(p.Width))
	if len(p.Dash) == 0 {
		return attributes
	}
	var pattern []byte
	for _, length := range p.Dash {
		pattern = appendNumber(pattern, units(length))
	}
	return fmt.Sprintf(`%s stroke-dasharray="%s"`, attributes, pattern)
}

// pathData writes a path in relative coordinates. Points are rounded before
// they are subtracted, so errors do not add up.
func pathData(path vg.Path) string {
	var (
		data       []byte
		pen, start image.Point
		previous   byte
	)
	relative := func(p vg.Point) image.Point {
		at := image.Pt(units(p.X), units(-p.Y))
		data = appendNumber(appendNumber(data, at.X-pen.X), at.Y-pen.Y)
		return at
	}
	for _, step := range path {
		command := "lqc"[len(step.Control)]
		switch step.Type {
		case vg.MoveComp:
			command = 'm'
		case vg.CloseComp:
			data, pen, previous = append(data, 'z'), start, 'z'
			continue
		}
		if command != previous || command == 'm' {
			data, previous = append(data, command), command
		}
		for _, control := range step.Control {
			relative(control)
		}
		if pen = relative(step.Pos); command == 'm' {
			start = pen
		}
	}
	return string(data)
}

// appendNumber appends n, after a space only where one is needed.
func appendNumber(data []byte, n int) []byte {
	if n >= 0 && len(data) > 0 && data[len(data)-1] <= '9' {
		data = append(data, ' ')
	}
	return strconv.AppendInt(data, int64(n), 10)
}

func units(l vg.Length) int { return int(math.Round(l.Points() * svgUnits)) }
