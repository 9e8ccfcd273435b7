package tilt

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Towards returns the law tilted so that each round's mean SNR falls to about its
// limit, which may be +Inf. It leaves weaker rounds alone, and is smooth in both
// the means and the limits. Each λ is chosen as if the rounds were independent,
// so correlated rounds end up lower.
func (l *Law) Towards(limits []float64) *Law {
	t := l.clone()
	for i, limit := range limits {
		mean := l.Mean(i)
		excess := mean / limit
		fall := excess * excess * excess / (1 + excess + excess*excess) // → excess − 1
		t.add(i, l.stepTo(i, mean/(1+fall)))
	}
	t.triangulate()
	return t
}

// WithMeans returns the law tilted so that the rounds' mean SNRs approach the
// given ones, which must be above 0. Of all tilts, that with the means of the
// failures is closest to their law, in cross-entropy.
//
// It matches one mean at a time (iterative proportional scaling), for a fixed
// number of sweeps. So it is smooth, and it does not chase differences between
// rounds that are almost the same fade.
func (l *Law) WithMeans(means []float64) *Law {
	const sweeps = 4
	t := l.clone()
	for range sweeps {
		for i, mean := range means {
			t.add(i, t.stepTo(i, mean))
		}
	}
	t.triangulate()
	return t
}

// Between returns the law whose λ lies the given share, from 0 to 1, of the way
// from that of l, which must be the true law, to that of a tilt of it.
func (l *Law) Between(tilted *Law, share float64) *Law {
	t := l.clone()
	// A λ below 0 is only allowed once those above 0 have narrowed the law.
	for _, positive := range [...]bool{true, false} {
		for i, lambda := range tilted.lambda {
			if lambda > 0 == positive {
				t.add(i, share*lambda)
			}
		}
	}
	t.triangulate()
	return t
}

// stepTo returns the change of λ_i that gives round i the wanted mean SNR. A change
// δ takes the mean to scattered·z + direct·z², where 1/z = 1 + δ·|A_i|².
func (l *Law) stepTo(i int, wanted float64) float64 {
	// Raising a mean further than this would lose 1/z to rounding.
	const maxRise = 1e6
	scattered, direct := l.powers(i)
	wanted = min(wanted, maxRise*(scattered+direct))
	inverse := (scattered + math.Sqrt(scattered*scattered+4*direct*wanted)) / (2 * wanted)
	return (inverse - 1) * l.shape / scattered
}

// add raises λ_i by a step. That shrinks the x_k, and their mean, along row i of
// A and in no other direction. It leaves A to be triangulated.
func (l *Law) add(i int, step float64) {
	own := l.rows[l.hidden+i]
	variance := floats.Dot(own, own)
	_, direct := l.powers(i)
	growth := 1 + step*variance
	l.lambda[i] += step
	l.logMass -= l.shape*math.Log(growth) + step*direct/growth
	shrink := 1 / math.Sqrt(growth)
	along := func(row []float64) {
		share := floats.Dot(row, own) / variance
		for k, x := range own {
			row[k] = (row[k] - share*x) + shrink*share*x
		}
	}
	for j, row := range l.rows {
		if j != l.hidden+i {
			along(row)
		}
	}
	along(l.sight)
	floats.Scale(shrink, own)
}

func (l *Law) clone() *Law {
	t := *l
	t.rows, t.sight, t.lambda = slices.Clone(l.rows), slices.Clone(l.sight), slices.Clone(l.lambda)
	for i, row := range t.rows {
		t.rows[i] = slices.Clone(row)
	}
	return &t
}
