package figures

import (
	"bytes"
	"image"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"harqlab/figures/internal/canvas"
	"harqlab/figures/internal/picture"
)

// large builds figures of n values each, by name.
var large = []struct {
	name  string
	build func(n int) Figure
}{
	{"smooth", func(n int) Figure {
		s := sampled("smooth", Style{}, decades(-6, 0, n), func(x float64) float64 { return x / (x + 1e-3) })
		return single(Panel{X: Axis{Log: true}, Y: Axis{Log: true}, Series: []Series{s}})
	}},
	{"noise", func(n int) Figure { return single(Panel{Series: []Series{noise(Style{}, n)}}) }},
	{"dotted", func(n int) Figure { return single(Panel{Series: []Series{noise(Style{Dash: "dotted"}, n)}}) }},
	{"scatter", func(n int) Figure {
		return single(Panel{Series: []Series{noise(Style{Dash: NoLine, Hollow: true}, n)}})
	}},
	{"gaps", func(n int) Figure {
		s := noise(Style{}, n)
		for i := 0; i < n; i += 3 {
			s.Y[i] = math.NaN()
		}
		return single(Panel{Series: []Series{s}})
	}},
	{"bars", func(n int) Figure {
		s := sampled("bars", Style{}, span(0, 6, n), math.Sin)
		s.Low = apply(s.Y, func(y float64) float64 { return y - 0.1 })
		s.High = apply(s.Y, func(y float64) float64 { return y + 0.1 })
		return single(Panel{Series: []Series{s}})
	}},
	{"tangle", func(n int) Figure {
		s, random := noise(Style{}, n), rand.New(rand.NewPCG(3, 4))
		s.X = apply(s.X, func(float64) float64 { return random.NormFloat64() })
		return single(Panel{Series: []Series{s}})
	}},
	{"heat", func(n int) Figure {
		side := span(0, 3, int(math.Sqrt(float64(n))))
		return single(Panel{Heat: heatMap(side, side, Axis{Log: true}, math.Hypot)})
	}},
}

func benchmarkFile(b *testing.B, name string, write func() ([]byte, error)) {
	b.Run(name, func(b *testing.B) {
		for b.Loop() {
			file, err := write()
			if err != nil {
				b.Fatal(err)
			}
			b.ReportMetric(float64(len(file))/1000, "kB")
		}
	})
}

func benchmarkFormats(b *testing.B, f Figure) {
	for _, format := range Formats() {
		benchmarkFile(b, string(format), func() ([]byte, error) { return Render(f, format) })
	}
}

func BenchmarkTypical(b *testing.B) { benchmarkFormats(b, typicalFigure()) }

func BenchmarkMillionValues(b *testing.B) {
	for _, figure := range large {
		b.Run(figure.name, func(b *testing.B) { benchmarkFormats(b, figure.build(1_000_000)) })
	}
}

// BenchmarkStockPNG is the baseline: the typical curves as gonum/plot draws
// them by default, with the same number of pixels.
func BenchmarkStockPNG(b *testing.B) {
	f := typicalFigure()
	height := mustCompose(b, f).Height
	for b.Loop() {
		p := plot.New()
		p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, plot.LogTicks{}
		p.Add(plotter.NewGrid())
		for _, s := range f.Panels[0].Series {
			points := make(plotter.XYs, len(s.X))
			for i := range points {
				points[i] = plotter.XY{X: s.X[i], Y: s.Y[i]}
			}
			line := &plotter.Line{XYs: points, LineStyle: plotter.DefaultLineStyle}
			p.Add(line)
			p.Legend.Add(s.Label, line)
		}
		c := vgimg.NewWith(vgimg.UseWH(3.5*vg.Inch, height), vgimg.UseDPI(picture.DPI))
		p.Draw(draw.New(c))
		if _, err := (vgimg.PngCanvas{Canvas: c}).WriteTo(io.Discard); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkPNGEncoders sets our encoder beside package image/png, on the pixels
// of the typical figure.
func BenchmarkPNGEncoders(b *testing.B) {
	decoded, err := png.Decode(bytes.NewReader(mustRender(b, typicalFigure(), PNG)))
	if err != nil {
		b.Fatal(err)
	}
	library := func(level png.CompressionLevel) func(*image.RGBA) ([]byte, error) {
		return func(img *image.RGBA) ([]byte, error) {
			var file bytes.Buffer
			err := (&png.Encoder{CompressionLevel: level}).Encode(&file, img)
			return file.Bytes(), err
		}
	}
	encoders := catalog[string, func(*image.RGBA) ([]byte, error)]{
		{"ours", canvas.EncodePNG}, {"default", library(png.DefaultCompression)}, {"best-speed", library(png.BestSpeed)},
	}
	for _, encoder := range encoders {
		benchmarkFile(b, encoder.name, func() ([]byte, error) { return encoder.thing(decoded.(*image.RGBA)) })
	}
}

// BenchmarkLibraryCanvases writes the typical figure through gonum/plot's own
// back ends, to set beside BenchmarkTypical.
func BenchmarkLibraryCanvases(b *testing.B) {
	f := typicalFigure()
	for _, format := range []string{"svg", "png", "eps"} {
		benchmarkFile(b, format, func() ([]byte, error) {
			d := mustDraw(b, f)
			width, height := d.Size()
			c, err := draw.NewFormattedCanvas(width, height, format)
			if err != nil {
				return nil, err
			}
			if format == "png" {
				c = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(picture.DPI))}
			}
			d.Draw(c)
			var file bytes.Buffer
			_, err = c.WriteTo(&file)
			return file.Bytes(), err
		})
	}
}
