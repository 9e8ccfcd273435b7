package exact

import "math"

const (
	// A Gauss rule needs nodesPerRadian for each radian by which its integrand
	// turns, a little more than the ¼ of the limit. A panel over the common fade
	// has fadeBase nodes more, and spans at most panelAngle radians.
	nodesPerRadian = 0.3
	fadeBase       = 9
	panelAngle     = 96
	// A panel that is too long shrinks by panelShrink at a time.
	panelShrink = 0.85
	// A bell curve exp(−(u/width)²) is as hard to integrate as bellRadians for each width.
	bellRadians = 12
	// noiseFrequency over the deviation of the decoder's noise is the frequency that
	// this noise wipes out.
	noiseFrequency = 7
)

// frequency returns the highest frequency, in radians for each nat, at which the
// integrands turn once the rounds have so much information. The damping counts as
// one, since a steep exponential is as hard to integrate.
func (s *pass) frequency(information, length float64) float64 {
	bandwidth := s.contour.Bandwidth
	if s.short() && information > 0 {
		bandwidth = min(bandwidth, noiseFrequency*math.Sqrt(s.blocklength/(length*dispersion(information/length))))
	}
	return math.Sqrt(bandwidth*bandwidth + s.damping*s.damping)
}

// layFades lays panels over ln(t + offset), for the power t of the common fade. In
// that variable the information of a strongly correlated round is about linear. A
// panel spans a fixed angle of the fastest oscillation among the rounds still alive.
func (s *pass) layFades() {
	t, top := s.fadeRange()
	if first := s.rounds[0]; first.own == 0 {
		top = min(top, math.Expm1(s.horizon/first.length)/first.scale)
	}
	shortest, _ := lengthRange(s.rounds[:s.end])
	s.fades = s.fades[:0]
	for last := false; !last && t < top && len(s.fades) < maxFades; {
		alive, information := s.aliveAt(t)
		if alive <= s.first {
			return
		}
		rounds, frequency, offset := s.rounds[:alive], s.frequency(information, shortest), top
		for _, r := range rounds {
			offset = min(offset, (1/r.scale+r.own)/r.shared)
		}
		length, end := math.Log1p((top-t)/(t+offset)), top
		angle := length * (end + offset) * s.turning(rounds, frequency, end)
		for last = true; angle > panelAngle; last = false { // ends, since the rate of turning is finite
			length *= min(panelShrink, max(0.5, panelAngle/angle))
			end = t + (t+offset)*math.Expm1(length)
			angle = length * (end + offset) * s.turning(rounds, frequency, end)
		}
		rule := s.rule(fadeBase+nodesPerRadian*angle, t == 0)
		for i, x := range rule.Nodes {
			power := t + (t+offset)*math.Expm1(length*x)
			s.addRing(power, (power+offset)*length*rule.Weights[i], s.coupling(rounds, frequency, power), alive)
		}
		t = end
	}
}

// response estimates |∂ ln m_k/∂ coherent power| where that power is amplitude², by
// linearising ln(1 + γ) there.
func (r *round) response(frequency, amplitude float64) float64 {
	return 1 / math.Sqrt(square((1/r.scale+amplitude*amplitude)/(frequency*r.length))+r.own*r.own)
}

// turning estimates |∂/∂t| of the logarithm of the integrand at the power t. Rounds
// with a fade of their own blur it, so together they turn no faster than a bell curve.
func (s *pass) turning(rounds []round, frequency, t float64) float64 {
	u := math.Sqrt(t)
	bell := bellRadians / (2 * u) * math.Sqrt(s.narrowing())
	sharp, blurred, precision := 0.0, min(1+s.sight, bell), 1.0
	for l := range rounds {
		r := &rounds[l]
		amplitude := r.strongest(u)
		rate := math.Abs(r.common) * amplitude / u * r.response(frequency, amplitude)
		if r.own == 0 {
			sharp += rate
		} else {
			blurred, precision = blurred+rate, precision+r.shared/r.own
		}
	}
	return sharp + min(blurred, bell*math.Sqrt(precision))
}

// coupling returns that of [evaluator.addRing] at the power t.
func (s *pass) coupling(rounds []round, frequency, t float64) (sum float64) {
	for l := 0; s.sight > 0 && l < len(rounds); l++ {
		if r := &rounds[l]; r.own > 0 {
			sum += r.coupling() * r.own * r.response(frequency, r.weakest(math.Sqrt(t)))
		}
	}
	return sum
}

// aliveAt returns how many leading rounds can stay within the horizon once the
// common fade has the power t, and the information that the band's first is sure of.
func (s *pass) aliveAt(t float64) (alive int, sure float64) {
	if t == 0 {
		return s.end, 0
	}
	u, left := math.Sqrt(t), s.allowance(t)
	reach, information := math.Sqrt(max(0, left)), 0.0
	for l := range s.end {
		r := &s.rounds[l]
		left -= r.surprise(u, math.Expm1(s.horizon/r.length))
		information += r.length * math.Log1p(r.scale*square(max(0, r.weakest(u)-reach*math.Sqrt(r.own))))
		if left < 0 || information > s.horizon {
			return l, sure
		}
		if l == s.first {
			sure = information
		}
	}
	return s.end, sure
}
