package exact

import (
	"math"

	"harqlab/model/internal/dense"
)

// transform writes m_l(z | h) to the complex matrix out[0], with a row for each fade.
// If out has three matrices, out[1] gets the derivative by ln SNR, and out[2] that
// by the logarithm of the length or else the second by ln SNR.
//
// Given h, γ/(scale·own) has a noncentral gamma law. Runs of fades share one rule
// for it: by [pass.mixture] while the noncentrality is small, and else by [pass.peaks].
func (s *pass) transform(out []dense.Matrix, l int, fades fadeGrid) {
	defer s.arena.Release(s.arena.Mark())
	r, values := &s.rounds[l], s.arena.Vector(len(fades))
	if r.own == 0 {
		for i, f := range fades {
			values[i] = math.Log1p(r.scale * f.power)
		}
		s.waves(out, l, values)
		return
	}
	for i, f := range fades {
		values[i] = r.coherent(f) / r.own
	}
	limit := s.mixtureLimit(r)
	for from, to := 0, 0; from < len(fades); from = to {
		least, most, diffuse := values[from], values[from], values[from] < limit
		for ; to < len(fades); to++ {
			low, high := min(least, values[to]), max(most, values[to])
			if diffuse && high >= limit || !diffuse && (low < limit || math.Sqrt(high)-math.Sqrt(low) > runWidth) {
				break
			}
			least, most = low, high
		}
		var part [3]dense.Matrix
		for i, m := range out {
			part[i] = m.Slice(from, to)
		}
		if diffuse {
			s.mixture(part[:len(out)], l, values[from:to], least, most)
		} else {
			s.peaks(part[:len(out)], l, values[from:to], least, most)
		}
	}
}

// waves writes E[e^(−z·(Y − shift)) | γ] of round l to a row of out[0] for each
// y = ln(1 + γ), and derivatives to the rest of out as [pass.transform] does.
func (s *pass) waves(out []dense.Matrix, l int, ys []float64) {
	length := s.rounds[l].length
	for i, y := range ys {
		s.contour.Normal(out[0].Row(i), length*y-s.shifts[l], s.noise(length, y))
	}
	if len(out) > 1 {
		s.bySNR(out[1], out[0], length, ys, 1)
		if s.byLengths {
			s.byLength(out[2], out[0], length, ys)
		} else {
			s.bySNR(out[2], out[0], length, ys, 2)
		}
	}
}

// noise returns the variance of the decoder's noise in a round.
func (k *packet) noise(length, y float64) float64 {
	if !k.short() {
		return 0
	}
	return length * dispersion(y) / k.blocklength
}

// bySNR writes the first or second derivative of the waves by ln γ. A wave is
// exp(−z·mean + z²·variance/2), so each derivative multiplies it by a polynomial in z.
func (s *pass) bySNR(out, waves dense.Matrix, length float64, ys []float64, order int) {
	s.timesPolynomial(out, waves, ys, func(y float64) [4]float64 {
		q := -math.Expm1(-y) // γ/(1 + γ)
		mean, half := length*q, 0.0
		if s.short() {
			half = mean * square(1-q) / s.blocklength
		}
		if order == 1 {
			return [4]float64{-mean, half}
		}
		return [4]float64{-mean * (1 - q), half*(1-3*q) + mean*mean, -2 * mean * half, half * half}
	})
}

// byLength writes the derivative of the waves by the logarithm of the length.
func (s *pass) byLength(out, waves dense.Matrix, length float64, ys []float64) {
	s.timesPolynomial(out, waves, ys, func(y float64) [4]float64 { return [4]float64{-length * y, s.noise(length, y) / 2} })
}

// timesPolynomial multiplies each wave by a polynomial, given its coefficients of z to z⁴.
func (s *pass) timesPolynomial(out, waves dense.Matrix, ys []float64, polynomial func(y float64) [4]float64) {
	coefficients := s.arena.Matrix(len(ys), s.powers.Rows)
	for i, y := range ys {
		*(*[4]float64)(coefficients.Row(i)) = polynomial(y)
	}
	out = out.Slice(0, len(ys))
	dense.Mul(out, coefficients, s.powers)
	dense.MulElements(out, out, waves)
}

func (s *pass) tabulatePowers() {
	s.powers = s.matrix(4)
	for j := range s.contour.Size() {
		z := s.contour.Node(j)
		for i, power := range [...]complex128{z, z * z, z * z * z, z * z * z * z} {
			dense.Set(s.powers.Row(i), j, power)
		}
	}
}
