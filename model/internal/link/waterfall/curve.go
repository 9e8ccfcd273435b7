// Package waterfall measures how the block error rate falls as the signal grows.
//
// The signal is given as a level: the natural logarithm of an SNR, or any other
// scale on which the error rate does not rise. A curve can be read as the law of
// a random threshold, which the level must exceed for a block to be decoded.
package waterfall

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// A Curve is a block error rate: 1 below its first level, linear between
// levels, and constant beyond the last.
type Curve struct {
	// Levels rises, and has at least one entry.
	Levels []float64
	// Rates holds the error rate at each level. It starts at 1 and never rises.
	Rates []float64
}

// At returns the error rate at a level.
func (c Curve) At(level float64) float64 {
	i, _ := slices.BinarySearch(c.Levels, level)
	switch i {
	case 0:
		return 1
	case len(c.Levels):
		return c.Floor()
	}
	share := (level - c.Levels[i-1]) / (c.Levels[i] - c.Levels[i-1])
	return c.Rates[i-1] + share*(c.Rates[i]-c.Rates[i-1])
}

// Floor returns the error rate that no signal removes. It is 1 for a link that
// never decodes.
func (c Curve) Floor() float64 { return c.Rates[len(c.Rates)-1] }

// Quantile returns the level at which the curve has made the given share, from
// 0 to 1, of its fall to the floor.
func (c Curve) Quantile(share float64) float64 {
	rate := 1 - share*(1-c.Floor())
	for i := 1; i < len(c.Rates); i++ {
		if fall := c.Rates[i-1] - c.Rates[i]; c.Rates[i] <= rate && fall > 0 {
			return c.Levels[i] - (rate-c.Rates[i])/fall*(c.Levels[i]-c.Levels[i-1])
		}
	}
	return c.Levels[len(c.Levels)-1]
}

// A Node is a threshold and its probability.
type Node struct{ Level, Weight float64 }

// Nodes returns a Gauss rule for the law of the threshold, with more nodes the
// wider that is, and the steeper the function to be averaged: a steepness of 1
// suits the outage under Rayleigh fading. The weights add up to 1 − Floor.
func (c Curve) Nodes(steepness float64) []Node {
	atoms := c.atoms()
	if len(atoms) == 0 {
		return nil
	}
	// TestMeasureFindsAnyWaterfall would notice too few nodes.
	const minNodes, maxNodes, nodesPerLevel = 2, 8, 5
	n := min(minNodes+int(nodesPerLevel*steepness*(c.Quantile(0.99)-c.Quantile(0.01))), maxNodes, len(atoms))
	var eigen mat.EigenSym
	if !eigen.Factorize(jacobi(atoms, n), true) {
		return atoms // the same law, at a higher cost
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	nodes := make([]Node, n)
	for i, level := range eigen.Values(nil) {
		nodes[i] = Node{level, (1 - c.Floor()) * vectors.At(0, i) * vectors.At(0, i)}
	}
	return nodes
}

// atoms puts the fall of each segment on its two Gauss–Legendre points.
func (c Curve) atoms() (atoms []Node) {
	for i := 1; i < len(c.Levels); i++ {
		if fall := c.Rates[i-1] - c.Rates[i]; fall > 0 {
			middle, reach := (c.Levels[i-1]+c.Levels[i])/2, (c.Levels[i]-c.Levels[i-1])/math.Sqrt(12)
			atoms = append(atoms, Node{middle - reach, fall / 2}, Node{middle + reach, fall / 2})
		}
	}
	return atoms
}

// jacobi returns the matrix of the recurrence of the first n polynomials that
// are orthogonal on the atoms (Stieltjes). Its eigenvalues are the Gauss nodes.
func jacobi(atoms []Node, n int) *mat.SymDense {
	matrix := mat.NewSymDense(n, nil)
	before, now := make([]float64, len(atoms)), slices.Repeat([]float64{1}, len(atoms))
	lastNorm := 1.0
	for k := range n {
		var norm, moment float64
		for i, a := range atoms {
			norm += a.Weight * now[i] * now[i]
			moment += a.Weight * now[i] * now[i] * a.Level
		}
		centre, ratio := moment/norm, norm/lastNorm
		matrix.SetSym(k, k, centre)
		if k > 0 {
			matrix.SetSym(k-1, k, math.Sqrt(ratio))
		}
		for i, a := range atoms {
			before[i], now[i] = now[i], (a.Level-centre)*now[i]-ratio*before[i]
		}
		lastNorm = norm
	}
	return matrix
}
