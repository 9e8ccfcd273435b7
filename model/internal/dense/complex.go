package dense

import "math/cmplx"

// A complex vector of length n is stored as 2n numbers: the real parts, then
// the imaginary parts. Here n is a multiple of 4. A complex matrix is a
// [Matrix] with one such vector in each row.

// At returns element j of the complex vector v.
func At(v []float64, j int) complex128 {
	return complex(v[j], v[len(v)/2+j])
}

// Set stores element j of the complex vector v.
func Set(v []float64, j int, z complex128) {
	v[j], v[len(v)/2+j] = real(z), imag(z)
}

// Geometric fills the complex vector v with first·ratio^j.
func Geometric(v []float64, first, ratio complex128) {
	re, im := v[:len(v)/2], v[len(v)/2:]
	even, odd, square := first, first*ratio, ratio*ratio
	for j := 0; j < len(re); j += 2 {
		re[j], im[j], re[j+1], im[j+1] = real(even), imag(even), real(odd), imag(odd)
		even, odd = even*square, odd*square
	}
}

// MulElements sets c to the elementwise product of the complex matrices a and
// b, over the rows of c.
func MulElements(c, a, b Matrix) {
	for i := range c.Rows {
		z, x, y := c.Row(i), a.Row(i), b.Row(i)
		for j := range c.Cols / 2 {
			Set(z, j, At(x, j)*At(y, j))
		}
	}
}

// MulConjugate is like [MulElements], with the conjugate of a.
func MulConjugate(c, a, b Matrix) {
	for i := range c.Rows {
		z, x, y := c.Row(i), a.Row(i), b.Row(i)
		for j := range c.Cols / 2 {
			Set(z, j, cmplx.Conj(At(x, j))*At(y, j))
		}
	}
}

// Relative replaces the complex matrices a and b by the conjugates of their
// elementwise quotients by m, or by 0 where m is below about 1e-150.
func Relative(a, b, m Matrix) {
	for i := range a.Rows {
		x, y, z := a.Row(i), b.Row(i), m.Row(i)
		for j := range a.Cols / 2 {
			v := At(z, j)
			scale := 1 / (real(v)*real(v) + imag(v)*imag(v) + 1e-300)
			v = complex(scale*real(v), scale*imag(v))
			Set(x, j, cmplx.Conj(At(x, j))*v)
			Set(y, j, cmplx.Conj(At(y, j))*v)
		}
	}
}
