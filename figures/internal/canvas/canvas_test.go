package canvas

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"image/png"
	"math"
	"testing"

	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/picture"
)

func arch() (path vg.Path) {
	path.Move(vg.Point{X: 1, Y: -1})
	path.QuadTo(vg.Point{X: 4, Y: 2}, vg.Point{X: 7, Y: -1})
	path.Line(vg.Point{X: 7, Y: -2.004})
	path.Line(vg.Point{X: 1, Y: -2})
	path.Close()
	path.Move(vg.Point{X: 2, Y: -1})
	return path
}

func TestSVGPathIsRelativeAndFlipped(t *testing.T) {
	if got, want := pathData(arch()), "m100 100q300-300 600 0l0 100-600 0zm100 0"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestPDFPathRaisesQuadraticsToCubics(t *testing.T) {
	if got, want := string(appendPath(nil, arch())), "1 -1 m 3 1 5 1 7 -1 c 7 -2 l 1 -2 l\nh 2 -1 m "; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestPNGHoldsThePixelsAndTheResolution(t *testing.T) {
	p := picture.Picture{Width: 10, Height: 10, Zoom: 1}
	p.Stamp(arch(), picture.Paint{Color: color.RGBA{R: 200, G: 90, B: 10, A: 255}}, vg.Point{Y: -4})
	file, err := PNG(&p)
	if err != nil {
		t.Fatal(err)
	}
	got, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	want := rasterize(&p)
	for i := range 50 * 50 {
		if x, y := i%50, i/50; got.At(x, y) != want.At(x, y) {
			t.Fatalf("pixel %d, %d is %v, want %v", x, y, got.At(x, y), want.At(x, y))
		}
	}
	_, density, _ := bytes.Cut(file, []byte("pHYs"))
	if perMetre := binary.BigEndian.Uint32(density); perMetre != 14173 || density[8] != 1 {
		t.Errorf("the resolution is %d in unit %d", perMetre, density[8])
	}
}

func TestDashesCarryOnAlongALongLine(t *testing.T) {
	line := make([]vg.Point, 301)
	for i := range line {
		line[i] = vg.Point{X: vg.Length(i) * 0.7, Y: -2}
	}
	p := picture.Picture{Width: 210, Height: 4, Zoom: 1}
	p.Lines(picture.Paint{Color: color.RGBA{A: 255}, Width: 1, Dash: []vg.Length{4, 2}}, line)
	img := rasterize(&p)
	for x := range 210 {
		if got, want := img.RGBAAt(5*x+2, 10).R < 128, x%6 < 4; got != want {
			t.Errorf("ink at %d pt: %t", x, got)
		}
	}
}

func TestOperatorsTurnAnticlockwiseAndListColoursAsRGB(t *testing.T) {
	var c operatorCanvas
	c.Rotate(math.Pi / 2)
	if got, want := string(c.out), "0.0000 1.0000 -1.0000 0.0000 0 0 cm "; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	img := image.NewPaletted(image.Rect(0, 0, 1, 1), color.Palette{color.RGBA{R: 1, G: 2, B: 3, A: 255}})
	if got, want := colorSpace(img), "[/Indexed /DeviceRGB 0 <\n010203\n>]"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
