package picture

import (
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/draw"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

// PNG returns the picture as a PNG file that records its resolution.
func (p *Picture) PNG() ([]byte, error) {
	file, err := encodePNG(p.rasterize())
	if err != nil {
		return nil, err
	}
	const headerEnd = 33
	perMetre := uint32(math.Ceil(DPI / 0.0254))
	density := binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, perMetre), perMetre)
	return slices.Insert(file, headerEnd, appendChunk(nil, "pHYs", append(density, 1))...), nil
}

func appendChunk(file []byte, kind string, data []byte) []byte {
	file = binary.BigEndian.AppendUint32(file, uint32(len(data)))
	start := len(file)
	file = append(append(file, kind...), data...)
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file[start:]))
}

func (p *Picture) rasterize() image.Image {
	canvas := vgimg.NewWith(vgimg.UseWH(p.Width, p.Height), vgimg.UseDPI(DPI))
	canvas.Translate(vg.Point{Y: p.Height})
	for _, m := range p.Marks {
		if m.Image != nil {
			draw.Draw(canvas.Image(), m.Image.Rect.Add(Pixels(m.topLeft())), m.Image, image.Point{}, draw.Src)
			continue
		}
		canvas.SetColor(m.Paint.Color)
		canvas.SetLineWidth(m.Paint.Width)
		canvas.SetLineDash(m.Paint.Dash, 0)
		for _, at := range m.offsets() {
			canvas.Push()
			canvas.Translate(at)
			if m.Paint.Width == 0 {
				canvas.Fill(m.Path)
			} else {
				canvas.Stroke(m.Path)
			}
			canvas.Pop()
		}
	}
	return canvas.Image()
}
