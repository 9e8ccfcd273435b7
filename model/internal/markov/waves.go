package markov

import "math"

// waves is the demand of a band's factors exp(−z·u + z²·s²/2), where u is a
// round's information and s² the variance of its noise.
type waves struct {
	link
	band *band
	// depth is −ln of a negligible probability.
	depth float64
}

// beyond reports whether rounds with this information and this variance leave V
// above the horizon. The other rounds' noise takes away more than v with a
// probability of at most e^(−n·v).
func (w waves) beyond(information, variance float64) bool {
	return information > w.band.horizon+math.Sqrt(2*w.depth*variance)+w.depth*w.noise
}

// mostInformation bounds that of two rounds together, within the horizon.
func (w waves) mostInformation() float64 {
	return max(w.nats, w.band.horizon) + math.Sqrt(4*w.depth*w.noise*w.lengths().most) + w.depth*w.noise
}

// top solves beyond for the information u, with the variance at most b/n and 2u/n.
func (w waves) top(l int) (float64, bool) {
	r, reach := w.rounds[l], w.depth*w.noise
	least := max(0, w.band.horizon+reach)
	return r.amplitude(least + min(math.Sqrt(2*reach*r.length), 2*reach+2*math.Sqrt(reach*(reach+least)))), false
}

// snrLoad times √γ is the load of ln(1 + γ) itself, on a panel from 0.
const snrLoad = 12

func (w waves) load(l int, s span) float64 {
	r := w.rounds[l]
	if w.beyond(r.information(s.lo), r.variance(s.lo, w.noise)) {
		return 0
	}
	rise := r.information(s.hi) - r.information(s.lo)
	load := w.phase(s, rise, r.variance(s.lo, w.noise), r.variance(s.hi, w.noise))
	if s.lo > 0 {
		return load
	}
	// The rule is in a², in which the singular point γ = −1 can lie close to 0.
	// Its nodes shun 0 as m grows, and must still follow the tilt.
	return load + snrLoad*math.Sqrt(r.gain)*s.hi + w.band.tilt*rise*min(1, w.law.Shape/32)
}

// jointLoad adds up the rounds until the outage after them is beyond the horizon.
func (w waves) jointLoad(s, around span) (load float64) {
	var least, rise, below, above float64
	for l, r := range w.rounds {
		u := r.information(around.lo)
		least, rise = least+u, rise+r.information(around.hi)-u
		below, above = below+r.variance(around.lo, w.noise), above+r.variance(around.hi, w.noise)
		if w.beyond(least, below) {
			break
		}
		if l >= w.band.first {
			load = max(load, w.phase(around, rise, below, above))
		}
	}
	return load * s.width() / around.width()
}

// noiseRatioLoad is the load of exp(−ω²·s²/2) for each factor e in a, at the
// worst ω.
const noiseRatioLoad = 25

// phase returns the load of a factor whose information rises so much across s,
// while its variance goes from below to above. Noise damps the high frequencies.
func (w waves) phase(s span, rise, below, above float64) float64 {
	b := w.band
	frequency := math.Hypot(b.tilt, min(b.top, bellLoad/math.Sqrt(below)))
	if w.noise == 0 {
		return frequency * rise
	}
	damping := min(bellLoad*b.top*(math.Sqrt(above)-math.Sqrt(below)), noiseRatioLoad*math.Log(s.hi/s.lo))
	return frequency*max(rise, b.tilt*(above-below)) + damping
}
