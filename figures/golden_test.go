package figures

import (
	"bytes"
	"flag"
	"image"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/image/draw"
)

var update = flag.Bool("update", false, "rewrite the golden images in testdata; look at them before you commit")

// TestGoldenImages compares pixels and not bytes, since processors round differently.
func TestGoldenImages(t *testing.T) {
	for _, name := range []string{"outage", "across", "contours", "tex"} {
		t.Run(name, func(t *testing.T) {
			path, got := filepath.Join("testdata", name+".png"), decodePNG(t, mustDraw(t, samples[name]))
			got = shrunk(got, got.Bounds().Size().Div(3))
			if *update {
				var file bytes.Buffer
				if err := png.Encode(&file, got); err != nil {
					t.Fatal(err)
				}
				writeFile(t, path, file.Bytes())
			}
			want := readPNG(t, path)
			if share := difference(got, want); got.Bounds() != want.Bounds() || share > 0 {
				t.Errorf("%.2g of the picture differs from %s; if that is intended, run 'go test ./figures -run Golden -update'", share, path)
			}
		})
	}
}

func writeFile(t *testing.T, path string, content []byte) {
	t.Helper()
	if err := os.WriteFile(path, content, 0o666); err != nil {
		t.Fatal(err)
	}
}

func readPNG(t *testing.T, path string) image.Image {
	t.Helper()
	file, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return mustDecode(t, file)
}

func decodePNG(t *testing.T, d *Drawing) image.Image {
	t.Helper()
	file, err := d.Render(PNG)
	if err != nil {
		t.Fatal(err)
	}
	return mustDecode(t, file)
}

func mustDecode(t *testing.T, file []byte) image.Image {
	t.Helper()
	img, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	return img
}

func shrunk(img image.Image, size image.Point) image.Image {
	small := image.NewRGBA(image.Rectangle{Max: size})
	draw.BiLinear.Scale(small, small.Rect, img, img.Bounds(), draw.Src, nil)
	return small
}

// difference returns the share of the pixels of a that plainly differ from those of b.
func difference(a, b image.Image) float64 {
	const plainly = 48 // of 255, in any one colour
	box, count := a.Bounds(), 0
	for y := range box.Dy() {
		for x := range box.Dx() {
			p, q := color.RGBAModel.Convert(a.At(x, y)).(color.RGBA), color.RGBAModel.Convert(b.At(x, y)).(color.RGBA)
			if max(max(p.R, q.R)-min(p.R, q.R), max(p.G, q.G)-min(p.G, q.G), max(p.B, q.B)-min(p.B, q.B)) > plainly {
				count++
			}
		}
	}
	return float64(count) / float64(box.Dx()*box.Dy())
}
