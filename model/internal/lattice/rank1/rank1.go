// Package rank1 is an extensible rank-1 lattice rule: points that fill the unit
// cube far more evenly than random ones, so that their mean of a smooth periodic
// function converges like 1/N or faster, rather than like 1/√N.
//
// Point i is frac(φ(i)·g + Δ), where φ mirrors the binary digits of i about the
// point, g is a vector of odd numbers, and Δ is a shift. The first 2^m points
// form a lattice for every m, so doubling a rule keeps the points so far. With a
// random shift the mean is unbiased, and several shifts show its error.
package rank1

import (
	"math/bits"
	"math/rand/v2"
)

const (
	// MaxDimensions is the most coordinates of a point. The early ones are
	// spread best, so give them to the variables that matter most.
	MaxDimensions = 64
	// MaxPoints is the size of the largest lattice that g was chosen for.
	MaxPoints = 1 << 18
)

// Rule is the lattice under one shift.
type Rule struct{ shift [MaxDimensions]uint32 }

// Shifted returns the rule under the pseudo-random shift of this number.
func Shifted(number int) *Rule {
	var r Rule
	rng := rand.NewPCG(uint64(number), MaxDimensions)
	for d := range r.shift {
		r.shift[d] = uint32(rng.Uint64())
	}
	return &r
}

// Point fills u with the first coordinates of point i. Each lies strictly
// between 0 and 1, and is an odd multiple of 2^−33.
func (r *Rule) Point(i int, u []float64) {
	mirrored := bits.Reverse32(uint32(i))
	for d := range u {
		u[d] = (float64(mirrored*generator[d]+r.shift[d]) + 0.5) * 0x1p-32
	}
}

// Fold is the tent map 1 − |2u − 1|. It keeps u uniform, and makes any
// continuous function of u periodic, as the rule wants it.
func Fold(u float64) float64 { return 2 * min(u, 1-u) }
