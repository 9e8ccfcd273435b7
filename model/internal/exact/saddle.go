package exact

import "math"

// saddle describes, roughly, the likeliest way in which the leading rounds of IR
// fail. It serves only to plan the inversion, so its errors cost time or earn a
// warning, but do not enter the result.
//
// Let V be the information less the decoder's noise. Weighting the fades by
// e^(−tilt·V) moves the mean of V down to the threshold, for the right tilt. To
// find that tilt, each ln(1 + γ_k) is replaced by its tangent at the tilted mean of
// γ_k. The weight then keeps the gains Gaussian, and all else has a closed form.
type saddle struct {
	// nats is the threshold, and snrs holds the tilted mean SNRs.
	nats, tilt float64
	snrs       []float64
	// information is the information at those SNRs, and noise the variance of the
	// decoder's noise there.
	information, noise float64
	// variance is that of the tangents, which sets the finest detail in the law of V.
	// wide allows for the curvature of the logarithm, and sets its extent.
	variance, wide float64
	// logOutage estimates ln p. It is 0 if failure is certain.
	logOutage float64
	// spent is the logarithm of the series' terms over their sum, at the tilt itself.
	spent float64
}

const (
	// The search for the tilt ends when no round's changes by more than the share
	// tiltTolerance, or after maxTiltSteps steps. A step changes ln tilt by at most longestTiltStep.
	tiltTolerance   = 0.02
	maxTiltSteps    = 60
	longestTiltStep = 1.5
	// mostCurvature bounds the share of the tangents' precision that the curvature
	// can cancel. It is reached at high rates.
	mostCurvature = 0.98
)

// findSaddle returns the saddle of the rounds, for the threshold nats.
func (e *evaluator) findSaddle(rounds []round, nats float64) saddle {
	s := saddle{nats: nats, snrs: e.arena.Vector(len(rounds))}
	defer e.arena.Release(e.arena.Mark())
	tilts, tangents := e.arena.Zeros(1, len(rounds)).Data, e.arena.Vector(len(rounds))
	if e.failsForCertain(s, rounds, tilts, tangents) {
		return s
	}
	var length float64
	for _, r := range rounds {
		length += r.length
	}
	even := math.Expm1(min(e.distance(nats)/length, fullDepth/2))
	for k := range rounds {
		s.snrs[k] = min(s.snrs[k], even)
	}
	s.tilt = max(1/e.distance(nats), e.shape*(1+even)/even*float64(len(rounds))/length)
	e.linearise(&s, rounds, tangents)

	var variance, cost float64
	for step := 1; ; step++ {
		for k := range rounds {
			tilts[k] = s.tilt * tangents[k]
		}
		variance, cost = e.tiltedMoments(rounds, tilts, s.snrs)
		e.linearise(&s, rounds, tangents)
		// Newton's method for information + 1/tilt = nats + tilt·noise, in logarithms.
		// The term 1/tilt comes from the pole of the inversion, and keeps the tilt above 0.
		have, need := s.information+1/s.tilt+max(0, -nats), max(0, nats)+s.tilt*s.noise
		slope := (variance+1)/(s.tilt*have) + s.tilt*s.noise/need
		change := max(-longestTiltStep, min(math.Log(have/need)/slope, longestTiltStep))
		var before, after, moved float64
		for k, snr := range s.snrs {
			before, after = before+tilts[k]*snr, after+tangents[k]*snr
		}
		next := before / after * math.Exp(change) // new tangents alone must not move the mean
		for k := range rounds {
			moved = max(moved, math.Abs(next*tangents[k]/tilts[k]-1))
		}
		if s.tilt = next; !(moved > tiltTolerance) || step == maxTiltSteps {
			break
		}
	}
	s.variance = variance / square(s.tilt)
	s.wide = min(s.variance/(1-min(variance/(s.tilt*length), mostCurvature)), max(s.variance, square(s.information)/e.shape))
	noise := square(s.tilt) * s.noise
	s.logOutage = min(-tiltTolerance, s.tilt*(nats-s.information)+noise/2-cost-math.Log(2*math.Pi*(1+variance+noise))/2)
	return s
}

// distance returns how far the threshold lies from the kink that the law of V has
// at 0. The logarithmic term of a short packet can bring the two together, or
// put the threshold below 0.
func (k *packet) distance(nats float64) float64 {
	// leastNats, for all channel uses, bounds the work for a packet of less than a bit.
	const leastNats = 0.25
	if k.short() {
		return max(math.Abs(nats), leastNats/k.blocklength)
	}
	return nats
}

// linearise sets the information and the noise from the saddle's SNRs, and writes
// the derivative by each SNR of V, whose noise grows with it.
func (e *evaluator) linearise(s *saddle, rounds []round, tangents []float64) {
	s.information, s.noise = 0, 0
	for k, snr := range s.snrs {
		length, rest := rounds[k].length, 1/(1+snr)
		s.information += length * math.Log1p(snr)
		tangents[k] = length * rest
		if e.short() {
			s.noise += length * snr * rest * (1 + rest) / e.blocklength
			// At the saddle of equal rounds the noise takes at most half of the slope.
			tangents[k] *= max(0.5, 1-s.tilt*rest*rest/e.blocklength)
		}
	}
}

// failsForCertain reports whether success is less likely than e^−tail, and leaves
// the mean SNRs in s. The information has two upper bounds: that of every fade at
// its upper quantile, and the tangents at the mean SNRs, whose sum is a quadratic
// form with a quantile of its own.
func (e *evaluator) failsForCertain(s saddle, rounds []round, tilts, tangents []float64) bool {
	for k := range rounds {
		s.snrs[k] = rounds[k].scale * (e.shape + e.sight)
	}
	if e.linearise(&s, rounds, tangents); s.information >= s.nats {
		return false
	}
	// Under a tilt too slight to move the fades, the variance is the plain one.
	const slight = 1e-9
	var length float64
	for k, r := range rounds {
		tilts[k], length = slight/s.information*tangents[k], length+r.length
	}
	variance, _ := e.tiltedMoments(rounds, tilts, s.snrs)
	deviation := math.Sqrt(variance) * s.information / slight
	most := s.information + deviation*(math.Sqrt(2*e.tail)+e.tail/math.Sqrt(e.shape+e.sight*sightShare(rounds)))
	strongest, _ := information(rounds, upperQuantile(e.shape, e.sight, e.tail))
	if most = min(most, strongest); e.short() {
		most += math.Sqrt(2 * e.tail * min(length, 2*most) / e.blocklength)
	}
	return most < s.nats
}

// sightShare returns ½ if no round's correlation is negative, and else 0. In the
// first case the line of sight adds at least share·sight·λ² to the variance of a
// quadratic form whose largest eigenvalue is λ.
func sightShare(rounds []round) float64 {
	if rounds[len(rounds)-1].common < 0 {
		return 0
	}
	return 0.5
}

// tiltedMoments weights the fades by exp(−Σ tilts_k·γ_k), and writes the mean of each
// γ_k to snrs. It returns the variance of the exponent, and the Kullback–Leibler
// divergence of the weighted law from the plain one.
func (k *packet) tiltedMoments(rounds []round, tilts, snrs []float64) (variance, divergence float64) {
	precision, pull := 1.0, 0.0 // the common fade has the variance 1/precision and the mean −μ·pull/precision
	for i := range rounds {
		r := &rounds[i]
		seen := tilts[i] * r.scale / (1 + tilts[i]*r.scale*r.own)
		precision, pull = precision+seen*r.shared, pull+seen*r.common
	}
	shift := pull / precision
	var quadratic, linear float64 // coefficients of the common fade in the exponent's mean
	logs, product := 0.0, precision
	for i := range rounds {
		r := &rounds[i]
		tilt := tilts[i] * r.scale
		kept := 1 / (1 + tilt*r.own)
		mean, lost, seen := 1-r.common*shift, tilt*r.own*kept, tilt*kept
		coherent := k.sight*mean*mean + k.shape*r.shared/precision
		snrs[i] = r.scale * kept * (k.shape*r.own + kept*coherent)
		variance += lost * (k.shape*lost + 2*seen*kept*coherent)
		quadratic, linear = quadratic+seen*kept*r.shared, linear+seen*kept*r.common*mean
		divergence += lost * (seen*coherent - k.shape)
		if product > 1e100 {
			logs, product = logs+math.Log(product), 1
		}
		product /= kept
	}
	variance += k.shape*square(quadratic/precision) + 2*k.sight*linear*(linear/precision)
	return variance, divergence + k.shape*(logs+math.Log(product)+1/precision-1) + k.sight*shift*shift
}
