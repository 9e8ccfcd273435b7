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
func Geometric(v []float64, first, ratio complex128) { kernels.geometric(v, first, ratio) }

// MulElements sets c to the elementwise product of the complex matrices a and
// b, over the rows of c. It may be one of them.
func MulElements(c, a, b Matrix) { kernels.mulElements(c, a, b, 1) }

// MulConjugate is like [MulElements], with the conjugate of a.
func MulConjugate(c, a, b Matrix) { kernels.mulElements(c, a, b, -1) }

// Relative replaces the complex matrices a and b by the conjugates of their
// elementwise quotients by m, or by about 0 where |m| is below 1e-150.
func Relative(a, b, m Matrix) { kernels.relative(a, b, m) }

// leastNorm keeps [Relative] from dividing by 0.
const leastNorm = 1e-300

func geometric(v []float64, first, ratio complex128) {
	even, odd, square := first, first*ratio, ratio*ratio
	for j := 0; j < len(v)/2; j += 2 {
		Set(v, j, even)
		Set(v, j+1, odd)
		even, odd = even*square, odd*square
	}
}

// mulElements multiplies the imaginary parts of a by sign.
func mulElements(c, a, b Matrix, sign float64) {
	for i := range c.Rows {
		z, x, y := c.Row(i), a.Row(i), b.Row(i)
		for j := range c.Cols / 2 {
			v := At(x, j)
			Set(z, j, complex(real(v), sign*imag(v))*At(y, j))
		}
	}
}

func relative(a, b, m Matrix) {
	for i := range a.Rows {
		x, y, z := a.Row(i), b.Row(i), m.Row(i)
		for j := range a.Cols / 2 {
			v := At(z, j)
			scale := 1 / (real(v)*real(v) + imag(v)*imag(v) + leastNorm)
			v = complex(scale*real(v), scale*imag(v))
			Set(x, j, cmplx.Conj(At(x, j))*v)
			Set(y, j, cmplx.Conj(At(y, j))*v)
		}
	}
}

// Scaled returns x·z, with half the work of a complex product.
func Scaled(x float64, z complex128) complex128 { return complex(x*real(z), x*imag(z)) }

// Inverse returns 1/z, faster than a division where |z|² is in range.
func Inverse(z complex128) complex128 {
	norm := real(z)*real(z) + imag(z)*imag(z)
	if norm < leastNorm || norm > 1/leastNorm {
		return 1 / z
	}
	return Scaled(1/norm, cmplx.Conj(z))
}
