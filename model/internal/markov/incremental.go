package markov

import (
	"math"

	"harqlab/model/internal/dense"
)

const (
	// mostFrequencies stops an inversion that would take minutes.
	mostFrequencies = 1 << 13
	// stateEntries bounds the complex entries that the states of all rounds have
	// together. A contour that needs more is taken in stretches.
	stateEntries = 1 << 17
)

// incrementalOutage adds the outage of IR to p, and its derivatives to x, by
// inverting the Laplace transform of the information V_l after each round.
func (k link) incrementalOutage(p []float64, x *expansion) error {
	certain := k.certainFailures()
	for l := range certain {
		p[l] = 1
	}
	if certain == len(p) {
		return nil
	}
	tails, err := k.tails()
	for last := len(p) - 1; last >= certain && err == nil; last-- {
		if k.underflows(tails[last]) {
			continue
		}
		var b band
		if b, err = k.newBand(tails[:last+1], certain); err == nil {
			err, last = k.first(last+1).invert(b, p, x), b.first
		}
	}
	return err
}

// certainFailures returns how many rounds fail whatever the fades and the noise are.
func (k link) certainFailures() int {
	const depth = 42 // makes the chance of success less than the rounding of 1
	top := k.highest(depth)
	var information, variance float64
	for l, r := range k.rounds {
		information, variance = information+r.information(top), variance+r.variance(top, k.noise)
		if information+math.Sqrt(2*depth*variance) > r.threshold {
			return l
		}
	}
	return len(k.rounds)
}

// invert adds the outages of a band, which ends with the link's last round.
// The grids must hold the tilted law, which lies deeper than the outage does.
func (k link) invert(b band, p []float64, x *expansion) error {
	defer k.arena.Release(k.arena.Mark())
	depth := k.level.tolerance() + b.magnification
	deep := min(math.Pow(math.Sqrt(b.divergence)+math.Sqrt(depth), 2), k.level.deepest())
	w := waves{k, &b, deep}
	c, err := k.newChain(w, span{k.lowest(deep), k.ceiling(depth, deep)}, deep)
	if err != nil {
		return err
	}
	if !(b.size() < mostFrequencies) {
		return errRange
	}
	nodes := 0
	for _, g := range c.grids {
		nodes += len(g.nodes)
	}
	if err := c.connect(x != nil && len(x.weights) > 0); err != nil {
		return err
	}
	size, most := (int(b.size())+4)&^3, (stateEntries/nodes+4)&^3
	for first := 0; first < size && err == nil; first += most {
		mark := k.arena.Mark()
		err = c.average(newTransform(w, b.stretch(k.arena, first, min(most, size-first)), x), p, x)
		k.arena.Release(mark)
	}
	return err
}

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

// top solves beyond for the information u, with the variance at most b/n and 2u/n.
func (w waves) top(l int) (float64, bool) {
	r, reach := w.rounds[l], w.depth*w.noise
	least := max(0, w.band.horizon+reach)
	return r.amplitude(least + min(math.Sqrt(2*reach*r.length), 2*reach+2*math.Sqrt(reach*(reach+least)))), false
}

// snrLoad is the load of ln(1 + γ) itself for each nat of it, on a panel from 0.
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
	return load + snrLoad*r.amplitudeRatio(s.hi) + w.band.tilt*rise*min(1, w.law.Shape/32)
}

// amplitudeRatio returns √γ, by which the nodes grow that resolve γ = −1 from a panel at 0.
func (r round) amplitudeRatio(a float64) float64 { return math.Sqrt(r.gain) * a }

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

// transform is the integrand of IR over a stretch of a band's contour.
type transform struct {
	waves
	stretch stretch
	// powers has the rows z, z², z³ and z⁴, if derivatives are wanted.
	powers    dense.Matrix
	expansion *expansion
}
