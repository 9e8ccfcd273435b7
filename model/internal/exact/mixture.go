package exact

import (
	"math"

	"harqlab/model/internal/dense"
)

// largestMixture is the noncentrality beyond which the terms of a mixture underflow.
const largestMixture = 400

// mixtureLimit returns the noncentrality below which a round's own fade can bring
// its SNR down to 0: the fade then costs fewer nats of probability than the damping
// pays for the lost information, plus the tail.
func (s *pass) mixtureLimit(r *round) float64 {
	limit := min(s.depth, largestMixture)
	return min(limit, s.tail+s.damping*r.length*math.Log1p(r.scale*r.own*limit))
}

// mixture writes the transform for noncentralities λ from least to most. The round's
// v = γ/(scale·own) has the law Gamma(shape + n), with n drawn from Poisson(λ). So
// the transforms of a few gamma laws serve every fade.
func (s *pass) mixture(out []dense.Matrix, l int, lambdas []float64, least, most float64) {
	defer s.arena.Release(s.arena.Mark())
	r := &s.rounds[l]
	low := lowerQuantile(s.shape, least, s.depth)
	high := min(upperQuantile(s.shape, most, s.tail), upperQuantile(s.shape, s.sight, s.tail)/r.own, math.Expm1(s.horizon/r.length)/(r.scale*r.own))
	if low < leastStart*high {
		low = 0
	}
	terms := s.mixtureTerms(r, most, high)
	mix := s.arena.Matrix(len(lambdas), terms)
	for i, lambda := range lambdas {
		recur(mix.Row(i), math.Exp(-lambda), lambda, 1)
	}

	ys, weights := s.informationRule(r, low, high, most)
	if s.exceeds(len(ys)) {
		return
	}
	waves, gammas := s.matrix(len(ys)), s.matrix(terms+len(out)-1)
	s.waves([]dense.Matrix{waves}, l, ys)
	densities := s.gammaDensities(gammas.Rows, r.scale*r.own, ys, weights)
	dense.Mul(gammas, densities, waves)
	dense.Mul(out[0], mix, gammas.Slice(0, terms))
	for order := 1; order < len(out); order++ {
		if order == 2 && s.byLengths {
			slopes := s.matrix(len(ys))
			s.byLength(slopes, waves, r.length, ys)
			dense.Mul(gammas, densities, slopes)
		} else {
			s.differentiateGammas(gammas)
		}
		dense.Mul(out[order], mix, gammas.Slice(0, terms))
	}
}

// differentiateGammas replaces every row but the last by its derivative by ln SNR.
// That of the law Gamma(a) is a times its difference from Gamma(a + 1).
func (s *pass) differentiateGammas(gammas dense.Matrix) {
	for n := range gammas.Rows - 1 {
		row, shape := gammas.Row(n), s.shape+float64(n)
		for j, next := range gammas.Row(n + 1)[:len(row)] {
			row[j] = shape * (next - row[j])
		}
	}
}

// poissonTerms returns how many values of a Poisson variable count, by Bernstein's bound.
func (r resolution) poissonTerms(mean float64) int {
	return 1 + int(mean+math.Sqrt(2*r.tail*mean)+r.tail/3)
}

// mixtureTerms returns how many values of n count, if λ and v are at most those given.
func (s *pass) mixtureTerms(r *round, lambda, v float64) int {
	terms := s.poissonTerms(min(lambda, math.Sqrt(lambda*v))) // the mean of n, given v
	if s.sight > 0 {
		return terms
	}
	// Over all fades n is negative binomial, which ends sooner if little is shared.
	mass, least := math.Pow(r.own, s.shape), math.Exp(-s.tail)*r.own
	for n := 1; n < terms; n++ {
		ratio := r.shared * (s.shape + float64(n-1)) / float64(n)
		if mass *= ratio; ratio < 1 && mass < least*(1-ratio) {
			return n
		}
	}
	return terms
}

const (
	// The rule over a round's information has informationBase nodes, nodesPerRadian
	// for the waves, and peakNodes for each width of the narrowest gamma law.
	informationBase = 13
	peakNodes       = 2
	// That law is taken at an amplitude peakOffset above the mean of the strongest fade.
	peakOffset = 1
	// pieceAngle bounds the radians of one Gauss rule, to keep within its largest size.
	pieceAngle = 600
)

// informationRule returns a rule over y = ln(1 + γ), for v from low to high.
func (s *pass) informationRule(r *round, low, high, lambda float64) (ys, weights []float64) {
	unit := r.scale * r.own
	from, end := math.Log1p(unit*low), math.Log1p(unit*high)
	for near := s.near / r.length; from < end && len(ys) < mostNodes; {
		frequency, to := r.length*s.frequency(r.length*from, r.length), end
		if s.horizon > s.near && from < near {
			to = min(to, near)
		}
		to = min(to, from+pieceAngle/frequency)
		top := math.Expm1(to) / unit
		peak := max(low+(top-low)/8, min(square(math.Sqrt(lambda+s.shape)+peakOffset), (low+top)/2))
		at, width := math.Log1p(unit*peak), math.Sqrt(peak/s.narrowing())/(1/unit+peak)
		widths := math.Sqrt(max(0, at-from)) * math.Sqrt(max(0, to-at)) / width
		rule := s.rule(informationBase+nodesPerRadian*frequency*(to-from)+peakNodes*widths, from == 0)

		all := s.arena.Matrix(2, len(ys)+len(rule.Nodes))
		ys, weights = append(all.Row(0)[:0], ys...), append(all.Row(1)[:0], weights...)
		for i, x := range rule.Nodes {
			ys, weights = append(ys, from+(to-from)*x), append(weights, (to-from)*rule.Weights[i])
		}
		from, low = to, top
	}
	return ys, weights
}

// gammaDensities returns the rule's weights times the density of y, with a row for
// each law Gamma(shape + n) of γ/unit.
func (s *pass) gammaDensities(terms int, unit float64, ys, weights []float64) dense.Matrix {
	densities, vs := s.arena.Matrix(terms, len(ys)), s.arena.Vector(len(ys))
	logGamma, _ := math.Lgamma(s.shape)
	for q, y := range ys {
		snr := math.Expm1(y)
		vs[q] = snr / unit
		exponent := -vs[q]
		if s.shape != 1 {
			exponent += (s.shape-1)*math.Log(vs[q]) - logGamma
		}
		densities.Data[q] = weights[q] * (1 + snr) / unit * math.Exp(exponent)
	}
	for n := 1; n < terms; n++ {
		before, row, scale := densities.Row(n - 1)[:len(vs)], densities.Row(n)[:len(vs)], 1/(s.shape+float64(n-1))
		for q, v := range vs {
			row[q] = before[q] * v * scale
		}
	}
	return densities
}

// recur fills p with first·xⁿ/(a·(a + 1)···(a + n − 1)).
func recur(p []float64, first, x, a float64) {
	for n := range p {
		p[n] = first
		first *= x / (a + float64(n))
	}
}
