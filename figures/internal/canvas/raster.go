package canvas

import (
	"image"
	"image/draw"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"

	"harqlab/figures/internal/picture"
)

func rasterize(p *picture.Picture) *image.RGBA {
	size := p.Size()
	c := &rasterCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(size.X, size.Y), vgimg.UseDPI(picture.DPI))}
	p.Draw(outlined{c})
	return c.Image().(*image.RGBA)
}

// rasterCanvas is gonum/plot's canvas for images, mended where it blurs or is slow.
type rasterCanvas struct {
	*vgimg.Canvas
	dash []vg.Length
}

// DrawImage copies the pixels, which have the canvas's resolution already.
func (c *rasterCanvas) DrawImage(box vg.Rectangle, img image.Image) {
	_, height := c.Size()
	at := image.Pt(int(math.Round(box.Min.X.Dots(c.DPI()))), int(math.Round((height - box.Max.Y).Dots(c.DPI()))))
	draw.Draw(c.Image(), img.Bounds().Add(at), img, image.Point{}, draw.Src)
}

func (c *rasterCanvas) SetLineDash(dash []vg.Length, _ vg.Length) { c.dash = dash }

// Stroke draws each line of a path on its own. The rasterizer's time grows with
// the square of the edges that cross a row: a noisy curve in one piece takes
// many seconds.
func (c *rasterCanvas) Stroke(path vg.Path) {
	for len(path) > 0 {
		end := 1 + slices.IndexFunc(path[1:], func(step vg.PathComp) bool { return step.Type == vg.MoveComp })
		if end == 0 {
			end = len(path)
		}
		strokeInPieces(c.Canvas, path[:end], c.dash)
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
