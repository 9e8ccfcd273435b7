package exact

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"harqlab/model/internal/special"
)

// A round of a short packet fails if its SNR lies below a random threshold. Given
// the common fade, that is a mean over two variables: the threshold and the round's
// own fade. The narrower of the two gets a quadrature rule, and the other enters by
// its distribution function, which is then smooth on that rule.

// chance is a chance of failure, with its derivatives by ln SNR and by ln R.
type chance struct{ value, bySNR, byRate float64 }

func (c *chance) add(weight float64, other chance) {
	c.value, c.bySNR, c.byRate = c.value+weight*other.value, c.bySNR+weight*other.bySNR, c.byRate+weight*other.byRate
}

// blur returns twice the variance that the threshold adds to the round's step, in
// the amplitude of its gain, at the amplitude u of the common fade and above.
func (s *selector) blur(r *round, u float64) float64 {
	if !s.short() {
		return 0
	}
	return 2 / r.scale / square(s.amplitudeSteepness(max(s.low, r.scale*square(r.weakest(u)))))
}

// amplitudeSteepness bounds dζ/d√γ at the SNR and above.
func (s *selector) amplitudeSteepness(snr float64) float64 {
	return s.decoder.steepness(math.Log1p(snr)) * 2 * math.Sqrt(snr) / (1 + snr)
}

// clearOfZero times the depth is a noncentrality at which the amplitudes that
// count stay above half of their mean.
const clearOfZero = 4

// beginShort lays the thresholds for the round's own fade at its narrowest.
func (s *selector) beginShort() {
	s.narrow = max(clearOfZero*s.depth, square(s.amplitudeSteepness(s.low))*s.low/clearOfZero)
	lambda := min(s.narrow, s.high*s.perSNR)
	s.thresholds = s.layThresholds(s.thresholds[:0], s.decoder, s.shape+lambda/2)
	s.tabulateMixture()
}

// tabulatedLambda is the noncentrality up to which the round's law is taken as a
// mixture of the laws Gamma(shape + n), with n drawn from Poisson(λ). Their means over
// the thresholds then serve every fade. A larger value needs a longer table.
const tabulatedLambda = 100

func (s *selector) tabulateMixture() {
	r, most := s.round, 0.0
	for _, f := range s.fades {
		most = max(most, r.coherent(f)*s.perPower)
	}
	s.mixture = make([]chance, s.poissonTerms(min(most, tabulatedLambda)))
	steps := s.arena.Vector(len(s.mixture))
	logGamma, _ := math.Lgamma(s.shape + 1)
	for _, t := range s.thresholds {
		// steps[n] is the CDF of Gamma(shape + n) less that of the next law.
		v := min(t.snr*s.perSNR, largestFade)
		recur(steps, math.Exp(s.shape*math.Log(v)-v-logGamma), v, s.shape+1)
		cdf := mathext.GammaIncReg(s.shape+float64(len(steps)), v)
		for n, step := range slices.Backward(steps) {
			cdf += step
			slope := (s.shape + float64(n)) * step
			s.mixture[n].add(t.weight, chance{cdf, -slope, slope * t.byRate})
		}
	}
}

func (s *selector) shortFailure(f fade) (sum chance) {
	r := s.round
	coherent := r.coherent(f)
	if r.own == 0 {
		return s.decoder.failure(r.scale * coherent)
	}
	lambda, unit := coherent/r.own, r.scale*r.own
	if lambda < tabulatedLambda {
		weight := math.Exp(-lambda)
		for n, term := range s.mixture[:min(len(s.mixture), s.poissonTerms(lambda))] {
			sum.add(weight, term)
			weight *= lambda / float64(n+1)
		}
		return sum
	}
	if lambda < s.narrow {
		for _, t := range s.thresholds {
			point := s.gammaAt(lambda, t.snr/unit)
			slope := point.Density * t.snr / unit
			sum.add(t.weight, chance{point.CDF, -slope, slope * t.byRate})
		}
		return sum
	}
	law, centre := special.NoncentralGammaOf(s.shape), math.Sqrt(lambda)
	low, high := s.offsets(centre, centre, s.depth)
	steepness := s.amplitudeSteepness(max(s.low, unit*square(centre+low))) * math.Sqrt(unit)
	step := s.amplitudeStep(centre+low, thresholdWidths*steepness)
	for offset := low + step/2; offset < high; offset += step {
		sum.add(step*law.AmplitudeDensity(centre, offset), s.decoder.failure(unit*square(centre+offset)))
	}
	return sum
}

// failure returns Q(ζ) at an SNR.
func (c decoder) failure(snr float64) chance {
	y := math.Log1p(snr)
	zeta, sigma, growth := c.margin(y, y-c.nats)
	slope := normalDensity(zeta) / sigma
	return chance{math.Erfc(zeta/math.Sqrt2) / 2, -slope * (1 - zeta*growth) * snr / (1 + snr), slope * c.rate}
}
