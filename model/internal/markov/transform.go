package markov

import (
	"math"
	"math/cmplx"

	"harqlab/model/internal/dense"
)

// transform is the integrand of IR over a stretch of a band's contour.
type transform struct {
	waves
	stretch stretch
	// powers has the rows z, z², z³ and z⁴, if derivatives are wanted.
	powers    dense.Matrix
	expansion *expansion
}

func newTransform(w waves, s stretch, x *expansion) *transform {
	t := &transform{waves: w, stretch: s, expansion: x}
	if x == nil {
		return t
	}
	t.powers = w.arena.Matrix(4, 2*t.columns())
	for j, frequency := range s.frequencies {
		z := complex(s.tilt, frequency)
		for i, power := range [4]complex128{z, z * z, z * z * z, z * z * z * z} {
			dense.Set(t.powers.Row(i), j, power)
		}
	}
	return t
}

func (t *transform) columns() int { return len(t.stretch.frequencies) }

// mostExponent keeps a factor finite far below the tilted law.
const mostExponent = 700

// factor returns E[e^(−z·(u + noise))] = exp(−z·u + z²·s²/2), over the round's
// share of the band's scales.
func (t *transform) factor(l int, g *grid) dense.Matrix {
	r, c, shift := t.rounds[l], t.stretch.tilt, t.band.logScales[l]
	if l > 0 {
		shift -= t.band.logScales[l-1]
	}
	m := t.arena.Matrix(len(g.nodes), 2*t.columns())
	for i, a := range g.nodes {
		row, u, variance := m.Row(i), r.information(a), r.variance(a, t.noise)
		if t.beyond(u, variance) {
			clear(row)
			continue
		}
		t.stretch.wave(row, min(c*(c*variance/2-u)-shift, mostExponent), c*variance-u)
		if variance > 0 {
			t.stretch.damp(row, variance)
		}
	}
	return m
}

// damp multiplies the complex vector v by exp(−ω²·variance/2). Between equally
// spaced nodes, the ratios of those factors form a geometric sequence.
func (s stretch) damp(v []float64, variance float64) {
	const negligible = 1e-30
	re, im := v[:len(v)/2], v[len(v)/2:]
	first, spacing := s.frequencies[0], s.spacings[0]
	factor, ratio := math.Exp(-first*first*variance/2), math.Exp(-spacing*(first+spacing/2)*variance)
	decay := math.Exp(-spacing * spacing * variance)
	for j, frequency := range s.frequencies {
		if !s.even() {
			factor = math.Exp(-frequency * frequency * variance / 2)
		}
		if factor < negligible {
			clear(re[j:])
			clear(im[j:])
			return
		}
		re[j], im[j] = re[j]*factor, im[j]*factor
		factor, ratio = factor*ratio, ratio*decay
	}
}

// exponent is a derivative of −z·u + z²·s²/2, by its coefficients of z and z².
type exponent [2]float64

// secondOrder stores the coefficients of z to z⁴ in a·b + both, by which the
// factor is multiplied in a second derivative.
func secondOrder(row []float64, a, b, both exponent) {
	row[0], row[1], row[2], row[3] = both[0], both[1]+a[0]*b[0], a[0]*b[1]+a[1]*b[0], a[1]*b[1]
}

// slopes multiplies the factor by polynomials in z, for the round's ln SNR and ln b.
func (t *transform) slopes(l int, g *grid, factor dense.Matrix) slopes {
	r, s := t.rounds[l], slopes{count: 1, variables: [2]int{1 + l}}
	if t.expansion.byLengths {
		s.count, s.variables[1] = 2, 1+len(t.expansion.Gradient)+l
	}
	n := len(g.nodes)
	first := [2]dense.Matrix{t.arena.Matrix(n, 2), t.arena.Matrix(n, 2)}
	second := [3]dense.Matrix{t.arena.Matrix(n, 4), t.arena.Matrix(n, 4), t.arena.Matrix(n, 4)}
	for i, a := range g.nodes {
		share := saturation(r.gain * a * a)
		bySNR := exponent{-r.length * share, r.length * share * (1 - share) * (1 - share) * t.noise}
		copy(first[0].Row(i), bySNR[:])
		secondOrder(second[0].Row(i), bySNR, bySNR, exponent{bySNR[0] * (1 - share), bySNR[1] * (1 - 3*share)})
		if s.count == 2 {
			byLength := exponent{-r.information(a), r.variance(a, t.noise) / 2}
			copy(first[1].Row(i), byLength[:])
			secondOrder(second[1].Row(i), bySNR, byLength, bySNR)
			secondOrder(second[2].Row(i), byLength, byLength, byLength)
		}
	}
	for j := range s.count {
		s.first[j] = t.times(first[j], factor)
	}
	for j := 0; j < 2*s.count-1 && len(t.expansion.weights) > 0; j++ {
		s.second[j] = t.times(second[j], factor)
	}
	return s
}

// times returns the factor times a polynomial in z for each node.
func (t *transform) times(coefficients, factor dense.Matrix) dense.Matrix {
	m := t.arena.Matrix(factor.Rows, factor.Cols)
	dense.Mul(m, coefficients, t.powers)
	dense.MulElements(m, m, factor)
	return m
}

// reading inverts at the round's threshold, whose factor e^(z·threshold) carries
// all that depends on the rate.
func (t *transform) reading(l int) (r reading) {
	if l < t.band.first {
		return r
	}
	weights := t.arena.Vector(2 * t.columns())
	t.stretch.weights(weights, t.rounds[l].threshold, t.band.logScales[l], t.band.windows[l-t.band.first])
	return t.newReading(weights)
}

// newReading adds the derivatives of the conjugate weights, if they are wanted.
func (t *transform) newReading(weights []float64) reading {
	r := reading{value: weights}
	if t.expansion == nil {
		return r
	}
	r.byRate, r.byRateTwice = t.arena.Vector(len(r.value)), t.arena.Vector(len(r.value))
	for j := range t.columns() {
		z := cmplx.Conj(dense.At(t.powers.Row(0), j)) * complex(t.nats, 0)
		dense.Set(r.byRate, j, z*dense.At(r.value, j))
		dense.Set(r.byRateTwice, j, (z+z*z)*dense.At(r.value, j))
	}
	return r
}
