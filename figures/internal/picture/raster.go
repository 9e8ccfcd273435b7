package picture

import (
	"image"
	"image/draw"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

func (p *Picture) rasterize() *image.RGBA {
	canvas := vgimg.NewWith(vgimg.UseWH(p.Width, p.Height), vgimg.UseDPI(DPI))
	canvas.Translate(vg.Point{Y: p.Height})
	img := canvas.Image().(*image.RGBA)
	for _, m := range p.Marks {
		if m.Image != nil {
			draw.Draw(img, m.Image.Rect.Add(Pixels(m.topLeft())), m.Image, image.Point{}, draw.Src)
			continue
		}
		canvas.SetColor(m.Paint.Color)
		canvas.SetLineWidth(m.Paint.Width)
		for _, at := range m.offsets() {
			canvas.Push()
			canvas.Translate(at)
			if m.Paint.Width == 0 {
				canvas.Fill(m.Path)
			} else {
				stroke(canvas, m.Path, m.Paint.Dash)
			}
			canvas.Pop()
		}
	}
	return img
}

// stroke draws each line of a path on its own. The rasterizer's time grows with
// the square of the edges that cross a row: a noisy curve in one piece takes
// many seconds.
func stroke(canvas vg.Canvas, path vg.Path, dash []vg.Length) {
	for len(path) > 0 {
		end := 1 + slices.IndexFunc(path[1:], func(step vg.PathComp) bool { return step.Type == vg.MoveComp })
		if end == 0 {
			end = len(path)
		}
		strokeInPieces(canvas, path[:end], dash)
		path = path[end:]
	}
}

// strokeInPieces cuts a long polyline into pieces that share a segment, so that
// every corner keeps its join, and carries the dashes on from piece to piece.
func strokeInPieces(canvas vg.Canvas, line vg.Path, dash []vg.Length) {
	const longLine, segments = 100, 16
	if len(line) <= longLine {
		canvas.SetLineDash(dash, 0)
		canvas.Stroke(line)
		return
	}
	var travelled vg.Length
	for i := range len(line) - 1 {
		if i%segments == 0 {
			piece := slices.Clone(line[i:min(i+segments+2, len(line))])
			piece[0].Type = vg.MoveComp
			canvas.SetLineDash(dash, travelled)
			canvas.Stroke(piece)
		}
		step := line[i+1].Pos.Sub(line[i].Pos)
		travelled += vg.Length(math.Hypot(step.X.Points(), step.Y.Points()))
	}
}
