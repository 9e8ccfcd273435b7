package exact

import "harqlab/model/internal/dense"

// chaseOutage inverts the transform of V = Σ γ_k/(2^R − 1), which is
// 1/det(I + z·C) for the covariance C of the scaled fades. C is diagonal plus
// rank one, so each round updates the determinant in constant time. No
// eigenvalues are needed, and equal powers are no special case.
func (e *Evaluator) chaseOutage(k Link, level Level, p []float64) {
	for b := firstBand(level); b.first < len(p); {
		e.chaseBand(k, level, &b, p)
	}
}

// chaseBand fills p from the band's first round on, for as long as the band
// admits them, and leaves the next band in b.
func (e *Evaluator) chaseBand(k Link, level Level, b *band, p []float64) {
	c := newContour(&e.arena, k, level, b.damping)
	terms := e.arena.Vector(2 * c.size())
	copy(terms, c.weights)
	unknown := e.arena.Vector(2 * c.size()) // the common fade's variance, tilted by the rounds so far
	for j := range c.size() {
		dense.Set(unknown, j, 1)
	}
	x := k.threshold()
	for l, r := range k.Rounds {
		for j := range c.size() {
			z, u := scaled(r.SNR/x, c.node(j)), dense.At(unknown, j)
			own := 1 + scaled(r.Own, z)
			factor := inverse(own + scaled(r.Shared, z*u))
			dense.Set(terms, j, dense.At(terms, j)*factor)
			dense.Set(unknown, j, u*(own*factor))
		}
		if l < b.first {
			continue
		}
		cdf, density := c.invert(terms)
		if !b.admits(k, l, cdf, density) {
			return
		}
		p[l] = cdf
	}
	b.first = len(p)
}
