package fading

import (
	"fmt"
	"math"
)

// Correlation is the real correlation matrix C of the complex gains that
// underlie the fades. The powers of two Rayleigh rounds have the correlation C².
type Correlation interface {
	fmt.Stringer
	// Between returns C for rounds k and l, counted from 0.
	Between(k, l int) float64
}

// Split divides a unit variance into the part that two gains have in common,
// which is the square of their correlation, and the rest. Either can be tiny,
// so each is kept to full relative accuracy.
type Split struct{ Shared, Own float64 }

// decay returns the split of two gains whose correlation is ρ^lag, with 0⁰ = 1.
func decay(rho, lag float64) Split { return decayOf(math.Log(rho), lag) }

// decayOf is [decay], given ln ρ. The larger part follows from the smaller without loss.
func decayOf(logRho, lag float64) Split {
	if lag == 0 || logRho == 0 {
		return Split{Shared: 1}
	}
	logShared := 2 * lag * logRho
	if logShared < -math.Ln2 {
		shared := math.Exp(logShared)
		return Split{Shared: shared, Own: 1 - shared}
	}
	own := -math.Expm1(logShared)
	return Split{Shared: 1 - own, Own: own}
}

// Innovation is what a round adds to the rounds before it. With the Cholesky
// factor C = F·Fᵀ, round i has the Variance F_ii² and the Sight (F⁻¹·1)_i. So
// for the first l rounds det C = Π Variance, and 1ᵀC⁻¹1 = Σ Sight².
type Innovation struct {
	// LogVariance is the logarithm of the gain's variance, given the gains
	// before it. It is −∞ if they determine it.
	LogVariance float64
	// Sight is the whitened line of sight, or 0 if the variance is.
	Sight float64
}

// factored is a correlation that knows its own Cholesky factor. The general
// method has an absolute error, and so loses the small variances of slow fading.
type factored interface {
	factor(rounds int) [][]float64
	innovations(rounds int) []Innovation
}

// Factor returns the lower triangular F with C = F·Fᵀ: row i has i + 1 entries.
// F·w has the correlation C if w is white. C may be singular.
func Factor(c Correlation, rounds int) [][]float64 {
	if known, ok := c.(factored); ok {
		return known.factor(rounds)
	}
	// A variance below this is rounding error, and taken to be 0.
	const noise = 1e-13
	f := triangle(rounds)
	for i, row := range f {
		for j := range row {
			rest := c.Between(i, j)
			for k := range j {
				rest -= row[k] * f[j][k]
			}
			if j < i && f[j][j] > 0 {
				row[j] = rest / f[j][j]
			} else if j == i && rest > noise {
				row[j] = math.Sqrt(rest)
			}
		}
	}
	return f
}

// Innovations returns the innovation of each round.
func Innovations(c Correlation, rounds int) []Innovation {
	if known, ok := c.(factored); ok {
		return known.innovations(rounds)
	}
	all := make([]Innovation, rounds)
	for i, row := range Factor(c, rounds) {
		rest := 1.0
		for j := range i {
			rest -= row[j] * all[j].Sight
		}
		all[i] = newInnovation(row[i]*row[i], rest)
	}
	return all
}

// newInnovation takes the variance of a round, and the part of the line of
// sight that the rounds before it do not predict.
func newInnovation(variance, unpredicted float64) Innovation {
	if variance == 0 {
		return Innovation{LogVariance: math.Inf(-1)}
	}
	return Innovation{LogVariance: math.Log(variance), Sight: unpredicted / math.Sqrt(variance)}
}

func triangle(rows int) [][]float64 {
	f := make([][]float64, rows)
	for i := range f {
		f[i] = make([]float64, i+1)
	}
	return f
}
