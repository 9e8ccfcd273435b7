package exact

import (
	"math/cmplx"

	"harqlab/model/internal/dense"
)

// chaseOutage inverts the transform of V = Σ γ_k/(2^R − 1), which is
// 1/det(I + z·C) for the covariance C of the scaled fades. C is diagonal plus
// rank one, so each round updates the determinant in constant time. No
// eigenvalues are needed, and equal powers are no special case.
func (e *Evaluator) chaseOutage(k Link, level Level, p []float64) {
	for b := firstBand(level); b.first < len(p); {
		e.chaseBand(k, level, &b, p)
	}
}

func (e *Evaluator) expandChase(k Link, x expander) {
	p := e.arena.Vector(len(k.Rounds))
	for b := firstBand(0); b.first < len(p); {
		x.add(e.chaseBand(k, 0, &b, p).differentiable(k))
	}
}

// determinant holds the complex vectors of a band, in one row for each round.
type determinant struct {
	arena   *dense.Arena
	contour contour
	// first is the first round whose outage comes from this band.
	first int
	// terms is weight·M. unknown is the variance of the common fade, tilted by
	// the rounds so far: 1/(1 + Σ u_k), with u = z·Shared/(1 + z·Own) and z scaled
	// by the round's SNR.
	terms, unknown dense.Matrix
	// own and shared split the derivative: ∂ ln M_l/∂ ln SNR_k = own_k + shared_k·unknown_l.
	own, shared dense.Matrix
}

// chaseBand fills p from the band's first round on, for as long as the band
// admits them, and leaves the next band in b.
func (e *Evaluator) chaseBand(k Link, level Level, b *band, p []float64) determinant {
	c := newContour(&e.arena, k, level, b.damping)
	d := determinant{arena: &e.arena, contour: c, first: b.first}
	d.terms, d.unknown = e.arena.Matrix(len(p), 2*c.size()), e.arena.Matrix(len(p), 2*c.size())
	lastTerms, lastUnknown := c.weights, e.arena.Ones(2*c.size())
	clear(lastUnknown[c.size():])
	x := k.threshold()
	for l, r := range k.Rounds {
		terms, unknown, snr := d.terms.Row(l), d.unknown.Row(l), r.SNR/x
		for j := range c.size() {
			z, u := scaled(snr, c.node(j)), dense.At(lastUnknown, j)
			own := 1 + scaled(r.Own, z)
			factor := inverse(own + scaled(r.Shared, z*u))
			dense.Set(terms, j, dense.At(lastTerms, j)*factor)
			dense.Set(unknown, j, u*(own*factor))
		}
		if lastTerms, lastUnknown = terms, unknown; l < b.first {
			continue
		}
		cdf, density := c.invert(terms)
		if !b.admits(k, l, cdf, density) {
			d.terms = d.terms.Slice(0, l)
			return d
		}
		p[l] = cdf
	}
	b.first = len(p)
	return d
}

// differentiable returns d with own and shared filled in.
func (d determinant) differentiable(k Link) determinant {
	d.own, d.shared = d.arena.Matrix(d.terms.Rows, d.terms.Cols), d.arena.Matrix(d.terms.Rows, d.terms.Cols)
	x := k.threshold()
	for l, r := range k.Rounds[:d.terms.Rows] {
		for j := range d.contour.size() {
			z := scaled(r.SNR/x, d.contour.node(j))
			factor := inverse(1 + scaled(r.Own, z))
			dense.Set(d.own.Row(l), j, scaled(-r.Own, z*factor))
			dense.Set(d.shared.Row(l), j, scaled(-r.Shared, z*factor)*factor)
		}
	}
	return d
}

// addRow adds Re Σ_j own_k·a + shared_k·b to row[k+1] for k ≤ l, given the
// conjugates of a and b.
func (d determinant) addRow(row []float64, l int, a, b []float64) {
	for k := range l + 1 {
		row[k+1] += dense.Dot(d.own.Row(k), a) + dense.Dot(d.shared.Row(k), b)
	}
}

func (d determinant) addJacobian(jacobian dense.Matrix) {
	a, b := d.arena.Vector(d.terms.Cols), d.arena.Vector(d.terms.Cols)
	for l := d.first; l < d.terms.Rows; l++ {
		for j := range d.contour.size() {
			term := dense.At(d.terms.Row(l), j)
			dense.Set(a, j, cmplx.Conj(term))
			dense.Set(b, j, cmplx.Conj(term*dense.At(d.unknown.Row(l), j)))
		}
		d.addRow(jacobian.Row(l), l, a, b)
	}
}

// addCurvature sweeps from the last round to the first, keeping the sums of
// weight·terms·unknownⁿ for n = 0, 1, 2.
func (d determinant) addCurvature(hessian dense.Matrix, weights []float64) {
	a, b := d.arena.Vector(d.terms.Cols), d.arena.Vector(d.terms.Cols)
	sums := make([][3]complex128, d.contour.size())
	for l := d.terms.Rows - 1; l >= 0; l-- {
		row := hessian.Row(l + 1)
		for j := range sums {
			sum := &sums[j]
			if l >= d.first {
				term, u := scaled(weights[l], dense.At(d.terms.Row(l), j)), dense.At(d.unknown.Row(l), j)
				sum[0], sum[1], sum[2] = sum[0]+term, sum[1]+term*u, sum[2]+term*u*u
			}
			own, shared := dense.At(d.own.Row(l), j), dense.At(d.shared.Row(l), j)
			dense.Set(a, j, cmplx.Conj(own*sum[0]+shared*sum[1]))
			dense.Set(b, j, cmplx.Conj(own*sum[1]+2*shared*sum[2]))
			row[l+1] += real(own*(1+own)*sum[0] + shared*(1+2*own)*sum[1])
		}
		d.addRow(row, l, a, b)
	}
}
