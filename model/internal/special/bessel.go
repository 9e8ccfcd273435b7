// Package special holds the special functions of Rician and Nakagami fading:
// modified Bessel functions, and the noncentral gamma laws. gonum has neither.
package special

import "math"

// besselSeriesLimit is where the asymptotic expansion of I_ν, whose smallest
// term is about e^(−2x), becomes as accurate as a float64.
const besselSeriesLimit = 19

// ScaledBessel returns e^(−x)·I₀(x) and e^(−x)·I₁(x) for x ≥ 0, where I_ν is
// the modified Bessel function of the first kind.
func ScaledBessel(x float64) (i0, i1 float64) {
	if x < besselSeriesLimit {
		// I₀ = Σ (x/2)^(2k)/k!², and I₁ = (x/2)·Σ (x/2)^(2k)/(k!²·(k+1)).
		for k, term := 1, 1.0; term > 1e-17*i0; k++ {
			i0 += term
			i1 += term * reciprocal[k]
			term *= x * x / 4 * reciprocal[k] * reciprocal[k]
		}
		scale := math.Exp(-x)
		return scale * i0, scale * i1 * x / 2
	}
	// √(2πx)·e^(−x)·I_ν ~ Σ_k ∏_(j≤k) ((2j−1)² − 4ν²)/(8jx).
	i0, i1 = 1, 1
	eighth := 1 / (8 * x)
	for k, term0, term1 := 1, 1.0, 1.0; k < 2*besselSeriesLimit && term0 > 1e-17; k++ {
		square, step := float64((2*k-1)*(2*k-1)), eighth*reciprocal[k]
		term0 *= square * step
		term1 *= (square - 4) * step
		i0 += term0
		i1 += term1
	}
	scale := 1 / math.Sqrt(2*math.Pi*x)
	return scale * i0, scale * i1
}

// reciprocal holds 1/k, which keeps divisions out of the series. None of them
// needs more terms than it has entries.
var reciprocal = func() (table [400]float64) {
	for k := 1; k < len(table); k++ {
		table[k] = 1 / float64(k)
	}
	return table
}()
