//go:build !purego

package dense

import "golang.org/x/sys/cpu"

// hasAVX512 selects a wider matrix product, whose results are those of AVX2 bit for bit.
var hasAVX512 = cpu.X86.HasAVX512F

func fastest() kernelSet {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		return portable
	}
	return kernelSet{mulWide, dotWide, geometricWide, mulElementsWide, relativeWide}
}

// The functions below slice every operand to the length that the assembly will
// touch, so that a wrong shape panics as it would in the portable form.

func mulWide(c, a, b Matrix) {
	if a.Cols == 0 {
		clear(c.Slice(0, a.Rows).Data)
		return
	}
	right := b.Slice(0, a.Cols).Data
	for i := 0; i < a.Rows; i += 4 {
		var out, in [4]*float64
		for n := range 4 {
			row := min(i+n, a.Rows-1) // a short block repeats its last row
			out[n], in[n] = &c.Row(row)[:b.Cols][0], &a.Row(row)[0]
		}
		if hasAVX512 {
			mulFourRowsAVX512(&out, &in, &right[0], a.Cols, b.Cols)
		} else {
			mulFourRowsAVX2(&out, &in, &right[0], a.Cols, b.Cols)
		}
	}
}

func dotWide(a, b []float64) float64 {
	bulk := len(a) &^ 15
	sum := dotAVX2(a[:bulk], b[:bulk])
	for i := bulk; i < len(a); i++ {
		sum += a[i] * b[i]
	}
	return sum
}

func geometricWide(v []float64, first, ratio complex128) {
	square := ratio * ratio
	second := first * ratio
	third, fourth, step := first*square, second*square, square*square
	start := [8]float64{
		real(first), real(second), real(third), real(fourth),
		imag(first), imag(second), imag(third), imag(fourth),
	}
	geometricAVX2(v, &start, real(step), imag(step))
}

func mulElementsWide(c, a, b Matrix, sign float64) {
	n := c.Rows * c.Cols
	mulElementsAVX2(c.Data[:n], a.Data[:n], b.Data[:n], c.Cols/2, sign)
}

func relativeWide(a, b, m Matrix) {
	n := a.Rows * a.Cols
	relativeAVX2(a.Data[:n], b.Data[:n], m.Data[:n], a.Cols/2, leastNorm)
}

//go:noescape
func mulFourRowsAVX2(c, a *[4]*float64, b *float64, depth, cols int)

//go:noescape
func mulFourRowsAVX512(c, a *[4]*float64, b *float64, depth, cols int)

//go:noescape
func dotAVX2(a, b []float64) float64

//go:noescape
func geometricAVX2(v []float64, start *[8]float64, re, im float64)

//go:noescape
func mulElementsAVX2(x, y, z []float64, half int, scalar float64)

//go:noescape
func relativeAVX2(x, y, z []float64, half int, scalar float64)
