package exact

import (
	"math"
	"math/cmplx"

	"harqlab/model/internal/dense"
	"harqlab/model/internal/laplace"
)

// rankOne is the [snrSum] for the paper's own channel, many times faster than
// [anySum]. The sum over its threshold has the transform M(z) = 1/det(I + z·A),
// where A is the covariance of the scaled gains. A is diagonal plus rank one, so
// each round updates the determinant in constant time.
//
// All rounds can thus share one contour, with the period 2. But later rounds have
// a steeper CDF, and need more damping than the early ones can bear. So a new
// contour starts whenever a round turns out to need one.
type rankOne struct{ *evaluator }

const (
	// firstSlack is the damping beyond the least with which a contour starts. More
	// lets it serve more rounds, and raises the rounding error of the first.
	firstSlack = 2.25
	// A later contour has slackPerRound for each round that is left, but no more than
	// firstSlack + slackPerSlope·d ln F/d ln x.
	slackPerRound, slackPerSlope = 0.55, 0.6
	// flatPerDamping is the number of terms that a unit of damping adds to the series.
	flatPerDamping = 0.25
)

// determinant holds the complex vectors of a contour, in one row for each round.
type determinant struct {
	arena   *dense.Arena
	contour laplace.Contour
	// first is the first round whose outage comes from this contour.
	first int
	// terms holds the terms of the series. unknown is the variance of the common
	// fade, tilted by the rounds so far: 1/(1 + Σ u_k), with
	// u = z·shared/(1 + z·own) and z scaled by the round's SNR.
	terms, unknown dense.Matrix
	// own and shared split the derivative: ∂ ln M_l/∂ ln SNR_k = own_k + shared_k·unknown_l.
	own, shared dense.Matrix
}

func (s rankOne) cdf(x float64, p []float64) {
	defer s.arena.Release(s.arena.Mark())
	s.firstRound().cdf(x, p)
	for first, damping := 1, s.alias()/2+firstSlack; first < len(p); {
		var d determinant
		d, damping = s.invert(x, first, damping, p)
		first = d.terms.Rows
	}
}

func (s rankOne) differentiate(x float64, into derivatives) {
	s.firstRound().differentiate(x, into)
	p := s.arena.Vector(len(s.rounds))
	for first, damping := 1, s.alias()/2+firstSlack; first < len(p); {
		var d determinant
		d, damping = s.invert(x, first, damping, p)
		first = d.terms.Rows
		d.split(s.rounds, x)
		d.addGradient(into.gradient)
		for i, hessian := range into.hessians {
			d.addHessian(hessian, into.weights[i])
		}
	}
}

// invert fills p from round first on, for as long as the damping suffices. It
// returns the vectors of the rounds that it reached, and the damping for the rest.
func (s rankOne) invert(x float64, first int, damping float64, p []float64) (determinant, float64) {
	c := laplace.New(&s.arena, damping, 2, s.nodes(flatTerms+flatPerDamping*damping), s.nodes(taperOrder))
	d := determinant{arena: &s.arena, contour: c, first: first}
	d.terms, d.unknown = s.arena.Matrix(len(p), 2*c.Size()), s.arena.Matrix(len(p), 2*c.Size())
	lastTerms, lastUnknown, scale := c.Weights, s.arena.Ones(2*c.Size()), math.Exp(damping)
	clear(lastUnknown[c.Size():])
	for j := range lastTerms { // e^z = ±e^damping
		lastTerms[j], scale = scale*lastTerms[j], -scale
	}
	for l, r := range s.rounds {
		terms, unknown, snr := d.terms.Row(l), d.unknown.Row(l), r.scale/x
		cdf, turned := d.addRound(terms, unknown, lastTerms, lastUnknown, snr*r.own, snr*r.shared)
		if lastTerms, lastUnknown = terms, unknown; l < first {
			continue
		}
		// The alias is F(3·x), and F grows no faster than the power of x that it follows now.
		slope := min(damping-turned/cdf, float64(l+1)) // x·F′/F, from the terms times z
		if needed := (s.alias() + min(-math.Log(cdf), math.Log(3)*slope)) / 2; needed > damping {
			d.terms = d.terms.Slice(0, l)
			return d, needed + min(slackPerRound*float64(len(p)-l), firstSlack+slackPerSlope*max(0, slope))
		}
		p[l] = cdf
	}
	return d, damping
}

// addRound writes the terms and the unknown variances after a round, given those
// before it and the two parts of its scaled SNR. It returns the sum of the terms,
// and that of their imaginary parts times their frequencies.
func (d *determinant) addRound(terms, unknown, lastTerms, lastUnknown []float64, own, shared float64) (cdf, turned float64) {
	n, damping, step := d.contour.Size(), d.contour.Damping, d.contour.Step
	termsRe, termsIm, unknownRe, unknownIm := terms[:n], terms[n:][:n], unknown[:n], unknown[n:][:n]
	lastRe, lastIm, uRe, uIm := lastTerms[:n], lastTerms[n:][:n], lastUnknown[:n], lastUnknown[n:][:n]
	frequency := 0.0
	for j := range termsRe {
		z, u := complex(damping, frequency), complex(uRe[j], uIm[j])
		alone := 1 + dense.Scaled(own, z)
		factor := dense.Inverse(alone + dense.Scaled(shared, z*u))
		term, next := complex(lastRe[j], lastIm[j])*factor, u*(alone*factor)
		termsRe[j], termsIm[j], unknownRe[j], unknownIm[j] = real(term), imag(term), real(next), imag(next)
		cdf, turned = cdf+real(term), turned+frequency*imag(term)
		frequency = step * float64(j+1)
	}
	return cdf, turned
}

// split fills in own and shared.
func (d *determinant) split(rounds []round, x float64) {
	d.own, d.shared = d.arena.Matrix(d.terms.Rows, d.terms.Cols), d.arena.Matrix(d.terms.Rows, d.terms.Cols)
	for l, r := range rounds[:d.terms.Rows] {
		own, shared, snr := d.own.Row(l), d.shared.Row(l), r.scale/x
		for j := range d.contour.Size() {
			z := dense.Scaled(snr, d.contour.Node(j))
			factor := dense.Inverse(1 + dense.Scaled(r.own, z))
			dense.Set(own, j, dense.Scaled(-r.own, z*factor))
			dense.Set(shared, j, dense.Scaled(-r.shared, z*factor)*factor)
		}
	}
}

// addRow adds Re Σ_j own_k·a + shared_k·b to the entry of each round k ≤ l, given
// the conjugates of a and b.
func (d *determinant) addRow(row []float64, l int, a, b []float64) {
	for k := range l + 1 {
		row[snrVariable(k)] += dense.Dot(d.own.Row(k), a) + dense.Dot(d.shared.Row(k), b)
	}
}

func (d *determinant) addGradient(gradient dense.Matrix) {
	a, b := d.arena.Vector(d.terms.Cols), d.arena.Vector(d.terms.Cols)
	for l := d.first; l < d.terms.Rows; l++ {
		terms, unknown := d.terms.Row(l), d.unknown.Row(l)
		for j := range d.contour.Size() {
			term := dense.At(terms, j)
			dense.Set(a, j, cmplx.Conj(term))
			dense.Set(b, j, cmplx.Conj(term*dense.At(unknown, j)))
		}
		d.addRow(gradient.Row(l), l, a, b)
	}
}

// addHessian sweeps from the last round to the first, keeping the sums of
// weight·terms·unknownⁿ for n = 0, 1, 2.
func (d *determinant) addHessian(hessian dense.Matrix, weights []float64) {
	a, b, sums := d.arena.Vector(d.terms.Cols), d.arena.Vector(d.terms.Cols), d.arena.Zeros(3, d.terms.Cols)
	plain, once, twice := sums.Row(0), sums.Row(1), sums.Row(2)
	for l := d.terms.Rows - 1; l >= 0; l-- {
		terms, unknown, owns, shareds := d.terms.Row(l), d.unknown.Row(l), d.own.Row(l), d.shared.Row(l)
		if l >= d.first && weights[l] != 0 {
			for j := range d.contour.Size() {
				term, u := dense.Scaled(weights[l], dense.At(terms, j)), dense.At(unknown, j)
				dense.Set(plain, j, dense.At(plain, j)+term)
				dense.Set(once, j, dense.At(once, j)+term*u)
				dense.Set(twice, j, dense.At(twice, j)+term*u*u)
			}
		}
		var diagonal float64
		for j := range d.contour.Size() {
			own, shared := dense.At(owns, j), dense.At(shareds, j)
			s0, s1, s2 := dense.At(plain, j), dense.At(once, j), dense.At(twice, j)
			x, y := own*s0+shared*s1, own*s1+2*shared*s2
			dense.Set(a, j, cmplx.Conj(x))
			dense.Set(b, j, cmplx.Conj(y))
			diagonal += real(x*(1+own) + own*shared*s1)
		}
		row := hessian.Row(snrVariable(l))
		row[snrVariable(l)] += diagonal
		d.addRow(row, l, a, b)
	}
}
