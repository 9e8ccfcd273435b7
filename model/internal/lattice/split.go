package lattice

import "math"

// split gives the innovations their lengths. Under a Gaussian, their shares s_j
// of the total squared length have a Dirichlet law. But where a round depends on
// its own innovation alone, failures are not Gaussian: those of Type I spread
// evenly in the SNR γ, and those of IR evenly in ln(1 + γ). So each share is bent,
//
//	s′_j ∝ stretch_j·(exp(bend_j·s_j) − 1)/bend_j,
//
// with a bend below 0 for Type I and above 0 for IR, and a weight undoes that.
type split struct {
	rounds int
	// shape is the Dirichlet parameter: half the processes.
	shape float64
	// cuts[j] is the law of innovation j's part of what the earlier ones left.
	cuts [maxRounds]*quantiles
	// total is the law of the total, or nil if it does not matter.
	total *quantiles
}

func newSplit(g *gaussian, rounds int) split {
	s := split{rounds: rounds, shape: float64(g.processes) / 2}
	for j := range rounds - 1 {
		s.cuts[j] = betaQuantiles(s.shape, float64(rounds-1-j)*s.shape)
	}
	if g.rician {
		s.total = chiSquareQuantiles(g.processes * rounds)
	}
	return s
}

// shares is one draw from a [split].
type shares struct {
	// plain is s and bent is s′. The elasticity is ∂ ln s′/∂ ln s, before s′ is
	// scaled to add up to 1.
	plain, bent, elasticity vector
	// norm is each innovation's length.
	norm vector
	// The weight is Π elasticity·Σ(s/elasticity)·Π(s′/s)^shape. The last product
	// is exp(exponent), the rest is factor, and the sum is normal.
	exponent, factor, normal float64
}

// draw takes the total from round 0's uniform variable, and cut j from round j + 1's.
func (s *split) draw(out *shares, p *point, t *tilt) {
	rest, sum, ratios, volume, normal := 1.0, 0.0, 1.0, 1.0, 0.0
	for j := range s.rounds {
		share := rest
		if j < s.rounds-1 {
			share *= min(s.cuts[j].at(p.uniform[0][j+1]), 1)
			rest -= share
		}
		growth, slope := exprel(t.bend[j] * share)
		ratio := growth * t.stretch[j]
		out.plain[j], out.bent[j], out.elasticity[j] = share, share*ratio, slope/growth
		sum, ratios = sum+out.bent[j], ratios*ratio
		volume, normal = volume*out.elasticity[j], normal+share*growth/slope
	}
	total, scale := 1.0, 1/sum
	if s.total != nil {
		total = s.total.at(p.uniform[0][0])
	}
	for j := range s.rounds {
		out.bent[j] *= scale
		out.norm[j] = math.Sqrt(total * out.bent[j])
	}
	out.exponent, out.factor, out.normal = s.shape*log(ratios*wholePower(scale, s.rounds)), volume*normal, normal
}

// exprel returns (eˣ − 1)/x and eˣ.
func exprel(x float64) (quotient, power float64) {
	if math.Abs(x) < 1e-3 { // the series is as good as the difference from here
		quotient = 1 + x*(1.0/2+x*(1.0/6+x/24))
		return quotient, 1 + x*quotient
	}
	power = exp(x)
	return (power - 1) / x, power
}

// addAdjoint adds to by the derivatives of an integrand by the bends and the
// stretches, given its value and its derivatives by each ln norm.
func (s *split) addAdjoint(by, t *tilt, out *shares, value float64, byNorm *vector) {
	var byBent vector // by ln s′
	var sum float64
	for j := range s.rounds {
		byBent[j] = byNorm[j]/2 + value*s.shape
		sum += byBent[j]
	}
	for j := range s.rounds {
		share, elasticity := out.plain[j], out.elasticity[j]
		x, byUnscaled := t.bend[j]*share, byBent[j]-sum*out.bent[j]
		// Per unit of x, ln s′ grows by rise, and ln elasticity by 1 − rise.
		rise := 0.5 + x/12
		if math.Abs(x) > 1e-3 {
			rise = (elasticity - 1) / x
		}
		byElasticity := value * (1 - share/(elasticity*out.normal))
		by.stretch[j] += byUnscaled / t.stretch[j]
		by.bend[j] += share * (byUnscaled*rise + byElasticity*(1-rise))
	}
}
