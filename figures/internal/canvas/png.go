package canvas

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"hash/crc32"
	"image"
	"math"

	"harqlab/figures/internal/picture"
)

// PNG returns a picture as a PNG file.
func PNG(p *picture.Picture) ([]byte, error) { return EncodePNG(rasterize(p)) }

// EncodePNG writes an opaque image of [picture.DPI]. It records the resolution,
// which package image/png cannot do, and is faster than it: see
// BenchmarkPNGEncoders in package figures.
func EncodePNG(img *image.RGBA) ([]byte, error) {
	pixels, err := compress(img)
	if err != nil {
		return nil, err
	}
	const bitDepth, trueColor, metres = 8, 2, 1
	perMetre := int(math.Round(picture.DPI / 0.0254))
	file := []byte("\x89PNG\r\n\x1a\n")
	file = appendChunk(file, "IHDR", append(pair(img.Rect.Dx(), img.Rect.Dy()), bitDepth, trueColor, 0, 0, 0))
	file = appendChunk(file, "pHYs", append(pair(perMetre, perMetre), metres))
	file = appendChunk(file, "IDAT", pixels)
	return appendChunk(file, "IEND", nil), nil
}

// compress deflates an opaque image. Each row is stored as its difference from
// the one above: that suits a plot, and saves trying all five filters.
func compress(img *image.RGBA) ([]byte, error) {
	const filterUp, level = 2, 4
	var out bytes.Buffer
	stream, err := zlib.NewWriterLevel(&out, level)
	if err != nil {
		return nil, err
	}
	width := img.Rect.Dx()
	row, above := make([]byte, 1+3*width), make([]byte, 4*width)
	row[0] = filterUp
	for y := range img.Rect.Dy() {
		here := img.Pix[y*img.Stride:][:4*width]
		for x := range width {
			to, a, b := row[1+3*x:][:3], here[4*x:][:3], above[4*x:][:3]
			to[0], to[1], to[2] = a[0]-b[0], a[1]-b[1], a[2]-b[2]
		}
		if _, err := stream.Write(row); err != nil {
			return nil, err
		}
		above = here
	}
	err = stream.Close()
	return out.Bytes(), err
}

func pair(a, b int) []byte {
	return binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, uint32(a)), uint32(b))
}

func appendChunk(file []byte, kind string, data []byte) []byte {
	file = binary.BigEndian.AppendUint32(file, uint32(len(data)))
	start := len(file)
	file = append(append(file, kind...), data...)
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file[start:]))
}
