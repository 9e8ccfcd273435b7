package picture

import (
	"bytes"
	"image"
	"image/color"

	"gonum.org/v1/plot/vg"
)

// Block is a rectangle of one colour.
type Block struct {
	Box   vg.Rectangle
	Color color.Color
}

// Blocks returns an image that fills a box as rectangles, one for each stretch
// of a colour in each band of equal rows. Each reaches a little under those
// after it, so that no seams show when they are painted in order.
func Blocks(box vg.Rectangle, img *image.Paletted) (blocks []Block) {
	const overlap = 0.5 // points
	size := img.Rect.Size()
	row := func(y int) []uint8 { return img.Pix[y*img.Stride:][:size.X] }
	corner := func(x, y int) vg.Point {
		return vg.Point{
			X: box.Min.X + box.Size().X*vg.Length(x)/vg.Length(size.X),
			Y: box.Max.Y - box.Size().Y*vg.Length(y)/vg.Length(size.Y),
		}
	}
	for top, bottom := 0, 0; top < size.Y; top = bottom {
		shades := row(top)
		for bottom < size.Y && bytes.Equal(row(bottom), shades) {
			bottom++
		}
		for left, right := 0, 0; left < size.X; left = right {
			for right < size.X && shades[right] == shades[left] {
				right++
			}
			from, to := corner(left, top), corner(right, bottom)
			blocks = append(blocks, Block{vg.Rectangle{
				Min: vg.Point{X: from.X, Y: max(to.Y-overlap, box.Min.Y)},
				Max: vg.Point{X: min(to.X+overlap, box.Max.X), Y: from.Y},
			}, img.Palette[shades[left]]})
		}
	}
	return blocks
}
