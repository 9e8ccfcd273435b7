package fading

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/cmplxs"
)

// Jakes is stationary fading from scatterers all around a moving receiver:
// rounds k and l have the correlation J₀(2π·Doppler·|k−l|). Doppler is the
// largest Doppler shift times the time between rounds.
type Jakes struct{ Doppler float64 }

func newJakes(p Parameters) (Correlation, error) {
	switch {
	case p.Doppler == 0:
		return nil, errors.New("doppler is required on channel jakes")
	case !(p.Doppler > 0) || math.IsInf(p.Doppler, 1):
		return nil, fmt.Errorf("doppler %g is not a finite number above 0", p.Doppler)
	case p.Rho != 0:
		return nil, errors.New("rho has no meaning on channel jakes")
	}
	return Jakes{p.Doppler}, nil
}

func (Jakes) String() string { return string(JakesProcess) }

// Between implements [Correlation].
func (j Jakes) Between(k, l int) float64 {
	return math.J0(2 * math.Pi * j.Doppler * math.Abs(float64(k-l)))
}

// nyquist is the Doppler from which the spectrum covers every frequency, so
// that C is well conditioned. Below it the variance of round l given the
// earlier ones falls like Doppler^(2l), far below the rounding error of C.
const nyquist = 0.5

// plain hides all that a correlation knows beyond its entries.
type plain struct{ Correlation }

func (j Jakes) factor(rounds int) [][]float64 {
	if j.Doppler >= nyquist {
		return Factor(plain{j}, rounds)
	}
	h, f := j.recurrence(rounds), triangle(rounds)
	f[0][0] = 1
	for i := 1; i < rounds; i++ { // zⁱ = zⁱ⁻¹ + (z − 1)·zⁱ⁻¹
		copy(f[i], f[i-1])
		for k, coefficient := range f[i-1] {
			for m, entry := range h[k] {
				f[i][m] += entry * coefficient
			}
		}
	}
	return f
}

func (j Jakes) innovations(rounds int) []Innovation {
	if j.Doppler >= nyquist {
		return Innovations(plain{j}, rounds)
	}
	all := make([]Innovation, rounds)
	all[0].Sight = 1
	for k, column := range j.recurrence(rounds) { // the line of sight is z = 1
		var sum float64
		for m := range k + 1 {
			sum += column[m] * all[m].Sight
		}
		all[k+1] = Innovation{LogVariance: all[k].LogVariance + 2*math.Log(column[k+1]), Sight: -sum / column[k+1]}
	}
	return all
}

// recurrence whitens the rounds without forming C. The gain of round i is a sum
// over paths of zⁱ, where z = exp(2π·√−1·Doppler·cos θ) for the angle of arrival
// θ. So the whitened gains q_0, q_1, ... are the orthonormal polynomials in z,
// and Arnoldi's method finds them, with
//
//	(z − 1)·q_k = Σ_(m ≤ k+1) h[k][m]·q_m.
//
// Multiplying by z − 1 in place of z avoids the cancellation of slow fading.
func (j Jakes) recurrence(rounds int) (h [][]float64) {
	// Evenly spaced angles integrate these polynomials to rounding error once
	// there are this many. TestJakesAgainstHighPrecision would notice too few.
	paths := 3*rounds + 16
	shift, first := make([]complex128, paths), make([]complex128, paths)
	for n := range shift {
		half := math.Pi * j.Doppler * math.Cos(math.Pi*(float64(n)+0.5)/float64(paths))
		shift[n] = complex(0, 2*math.Sin(half)) * cmplx.Rect(1, half)
		first[n] = complex(1/math.Sqrt(float64(paths)), 0)
	}
	q := [][]complex128{first}
	for k := range rounds - 1 {
		next, column := cmplxs.MulTo(make([]complex128, paths), shift, q[k]), make([]float64, k+2)
		for range 2 { // Gram–Schmidt needs a second pass to reach rounding error
			for m, earlier := range q {
				overlap := cmplxs.Dot(earlier, next)
				cmplxs.AddScaled(next, -overlap, earlier)
				column[m] += real(overlap)
			}
		}
		column[k+1] = cmplxs.Norm(next, 2)
		cmplxs.ScaleReal(1/column[k+1], next)
		q, h = append(q, next), append(h, column)
	}
	return h
}
