package tilt

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Variates returns the independent variables that [Law.Apply] takes. They are the
// same for every tilt. The caller must not change them.
func (l *Law) Variates() []Variate { return l.variates }

// Order returns half the number of entries in all the x_k. Without a line of
// sight, Σ|x_k|² has the gamma law of this shape.
func (l *Law) Order() float64 { return l.shape * float64(len(l.rows)) }

// MaxRounds is the most rounds of a [Law].
const MaxRounds = 16

// Apply sets the SNR of each round from a value of each of the [Law.Variates]. It
// also describes the ray from 0 through this point: where the SNRs are t times as
// high, the law's density is proportional to exp(−square·t + 2·cross·√t).
func (l *Law) Apply(snr, values []float64) (square, cross float64) {
	if l.parents != nil {
		l.applyTree(snr, values)
		return floats.Dot(values, values), 0
	}
	if l.shape == 1 && !l.hasSight {
		return l.applyComplex(snr, values), 0
	}
	return l.applyFrame(snr, values)
}

// applyComplex is applyFrame for Rayleigh fading, with less bookkeeping: each x_k is a
// complex number, and the first is real.
func (l *Law) applyComplex(snr, values []float64) (square float64) {
	for k, row := range l.rows {
		re, im := row[0]*values[0], 0.0
		for m := 1; m <= k; m++ {
			re, im = re+row[m]*values[2*m-1], im+row[m]*values[2*m]
		}
		snr[k] = re*re + im*im
	}
	for _, x := range values {
		square += x * x
	}
	return square
}

// applyFrame takes entry j of every x_k in turn. The first few x_k have none.
func (l *Law) applyFrame(snr, values []float64) (square, cross float64) {
	var x [MaxRounds]float64
	clear(snr)
	for j, first := 0, 0; j < l.entries[len(l.entries)-1]; j++ {
		for k, at := 0, j; k < len(l.entries); k, at = k+1, at+l.entries[k] {
			if j >= l.entries[k] {
				first = k + 1
				continue
			}
			x[k] = values[at]
			if j == 0 {
				x[k] += l.sight[k]
				cross += l.sight[k] * x[k]
			}
			square += x[k] * x[k]
			var sum float64
			for m, a := range l.rows[k][first : k+1] {
				sum += a * x[first+m]
			}
			snr[k] += sum * sum
		}
	}
	return square, cross
}

func (l *Law) applyTree(snr, values []float64) {
	var amplitude [1 + MaxRounds]float64
	amplitude[0] = l.rows[0][0] * values[0]
	for k := 1; k < len(l.rows); k++ {
		own := l.edges[k].own
		along, across := l.edges[k].inherited*amplitude[l.parents[k]]+own*values[2*k-1], own*values[2*k]
		amplitude[k] = math.Sqrt(along*along + across*across)
	}
	for i := range snr {
		snr[i] = amplitude[l.hidden+i] * amplitude[l.hidden+i]
	}
}

// An edge gives a fade of a tree as inherited times its parent, plus own times x_k.
type edge struct{ inherited, own float64 }

// findEdges splits each row of A into a multiple of its parent's row and the rest.
func (l *Law) findEdges() {
	l.edges = make([]edge, len(l.parents))
	rest := make([]float64, len(l.rows[0]))
	for k := 1; k < len(l.parents); k++ {
		row, parent := l.rows[k], l.rows[l.parents[k]]
		inherited := floats.Dot(row, parent) / floats.Dot(parent, parent)
		l.edges[k] = edge{inherited, floats.Norm(floats.AddScaledTo(rest, row, -inherited, parent), 2)}
	}
}
