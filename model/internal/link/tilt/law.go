// Package tilt gives the joint law of the rounds' SNRs on any channel, and tilts
// it towards the deep fades in which a link fails.
//
// Every channel is Gaussian underneath. The SNR of round i is γ_i = |Σ_k A_ik·x_k|²,
// where A is lower triangular, and each x_k is an independent vector of 2·shape
// normal variables of variance 1/2. A line of sight gives the x_k a mean.
//
// A tilt multiplies the density by exp(−Σ λ_i·γ_i), and divides it by the mean of
// that factor, its mass. The result is a law of the same kind, with another A. So
// it is as easy to draw from, and the weight that undoes it depends on the SNRs alone.
package tilt

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/fading"
)

// A Law is the joint law of the SNRs of some rounds, tilted or not. Rounds are
// counted from 0 among those that are not silent.
type Law struct {
	layout
	// rows holds A. Rows for hidden fades come first.
	rows [][]float64
	// sight holds the mean of the first entry of each x_k.
	sight   []float64
	lambda  []float64
	logMass float64
	// edges follows from rows, if the layout is a tree.
	edges []edge
}

// Supports reports whether [New] takes the channel.
func Supports(c fading.Channel) bool {
	switch c.Law.(type) {
	case fading.Gamma, fading.Rice:
		return true
	}
	return false
}

// New returns the true law of the rounds whose mean SNR is above 0. There must
// be one, and the channel must be one that the package [Supports].
func New(c fading.Channel, snr []float64) *Law {
	var slots []int
	for slot, x := range snr {
		if x > 0 {
			slots = append(slots, slot)
		}
	}
	l := &Law{layout: newLayout(c, len(slots)), lambda: make([]float64, len(slots))}
	l.rows = l.loadings(c.Correlation, slots)
	l.sight = make([]float64, len(l.rows[0]))
	power := l.shape // the mean of γ_i for a row of unit length
	if rice, ok := c.Law.(fading.Rice); ok {
		power *= rice.K + 1
		for k, innovation := range fading.Innovations(c.Correlation, len(l.sight)) {
			l.sight[k] = math.Sqrt(l.shape*rice.K) * innovation.Sight
		}
	}
	for i, slot := range slots {
		floats.Scale(math.Sqrt(snr[slot]/power), l.rows[l.hidden+i])
	}
	l.triangulate()
	for i := range l.rows {
		l.rows[i] = l.rows[i][:len(l.rows)]
	}
	l.sight = l.sight[:len(l.rows)]
	return l
}

// loadings returns rows whose inner products are the correlations of the hidden
// fades and of the rounds in the given slots.
func (l *layout) loadings(c fading.Correlation, slots []int) [][]float64 {
	rows := make([][]float64, l.hidden+len(slots))
	if paper, ok := c.(fading.Paper); ok && l.hidden > 0 {
		for i := range rows {
			rows[i] = make([]float64, len(rows))
			split := fading.Split{Shared: 1}
			if i > 0 {
				split = paper.Round(slots[i-1])
			}
			rows[i][i] = math.Sqrt(split.Own)
			rows[i][0] = math.Sqrt(split.Shared)
		}
		return rows
	}
	factor := fading.Factor(c, slots[len(slots)-1]+1)
	for i, slot := range slots {
		rows[i] = make([]float64, len(factor))
		copy(rows[i], factor[slot])
	}
	return rows
}

// triangulate turns the x_k among themselves, which leaves the law as it is,
// until A is lower triangular with no negative diagonal entry. Givens rotations
// do so smoothly, and stay accurate where A is singular or its rows differ
// vastly in length.
func (l *Law) triangulate() {
	turned := append(slices.Clone(l.rows), l.sight)
	for i, row := range l.rows {
		for k := i + 1; k < len(row); k++ {
			if row[k] == 0 {
				continue
			}
			length := math.Hypot(row[i], row[k])
			cos, sin := row[i]/length, row[k]/length
			for _, r := range turned[i:] {
				r[i], r[k] = cos*r[i]+sin*r[k], cos*r[k]-sin*r[i]
			}
			row[k] = 0
		}
		if row[i] < 0 {
			for _, r := range turned[i:] {
				r[i] = -r[i]
			}
		}
	}
	l.findEdges()
}

// Mean returns the mean SNR of round i.
func (l *Law) Mean(i int) float64 {
	scattered, direct := l.powers(i)
	return scattered + direct
}

// powers returns the two parts of the mean SNR of round i.
func (l *Law) powers(i int) (scattered, direct float64) {
	row := l.rows[l.hidden+i]
	amplitude := floats.Dot(row, l.sight)
	return l.shape * floats.Dot(row, row), amplitude * amplitude
}

// LogMass returns the logarithm of the true law's mean of exp(−Σ λ_i·γ_i).
func (l *Law) LogMass() float64 { return l.logMass }

// Penalty returns Σ λ_i·γ_i. The density at these SNRs is the true one times
// exp(−Penalty − LogMass).
func (l *Law) Penalty(snr []float64) (sum float64) {
	for i, lambda := range l.lambda {
		sum += lambda * snr[i]
	}
	return sum
}
