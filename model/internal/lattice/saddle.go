package lattice

import "math"

// Any tilt gives the right integral, so these constants decide only how many
// points it takes. TestErrorOverTheDomain would notice bad ones.
const (
	// saddleSteps is fixed, so that the tilt is a smooth function of the design.
	saddleSteps = 10
	// longestStep damps Newton's steps in ln ν.
	longestStep = 3.0
	// noiseDamping stands for −(∂² ln c/∂Z²)/(∂ ln c/∂Z)², which lies between 1/2
	// and 1, in Newton's steps for the shift of a noise Z.
	noiseDamping = 0.75
	// leastBarrier is β for a decoder whose rounds the other rounds determine.
	leastBarrier = 0.25
	// A tilt that moves the channel by fewer nats than slightTilt fades out, since
	// its noise would swamp the small chance of success. It keeps leastKept of
	// itself, so that edge stays above 0.
	slightTilt = 0.05
	leastKept  = 1e-20
	// The bend of a [split] is up to −rounds·(processes/2)^selectionBend for
	// Type I. For IR it is up to the rate in nats, but at most steepestBend.
	selectionBend, steepestBend = 0.4, 60
)

// saddle returns a tilt under which typical channels resemble typical failures.
//
// Scale the mean powers by c to the point x on a decoder's edge. The tilt is
// normal to the edge there, λ_l·x_l/2 = ν·share_l, with a strength ν that solves
// the saddle-point equation 1/c + β/ν = 1. Its barrier β ≤ 1 keeps the mean
// inside the region of failure, as the mean of the failures is.
func saddle(g *gaussian, decoders []decoder) (t tilt) {
	rounds, processes := decoders[len(decoders)-1].end, float64(g.processes)
	var m moments
	var strength, onEdge vector
	for i, d := range decoders { // guess that the rounds fail with equal SNRs
		for l := d.first; l < d.end; l++ {
			unfaded := processes + square(dot(&g.factor[l], &g.sight, l+1))
			m.mean[l] = 1 / (1/unfaded + g.gain[l]/d.even)
			strength[i] += (1 + processes/2) * m.mean[l] * g.gain[l] / d.even
		}
		strength[i] += leastBarrier
	}
	for step := range saddleSteps {
		var snr vector
		var e edge
		for l := range rounds {
			snr[l] = g.gain[l] * m.mean[l]
		}
		for i := range decoders {
			d := &decoders[i]
			c := d.scale(&snr, t.shift[i], 1)
			d.differentiate(&e, &snr, t.shift[i], c, false)
			if step > 0 {
				strength[i] *= newtonFactor(d, &e, &m, c, strength[i])
			}
			wanted := strength[i] * e.byNoise
			t.shift[i] += (wanted - t.shift[i]) / (1 + noiseDamping*wanted*e.byNoise)
			for l := d.first; l < d.end; l++ {
				onEdge[l] = c * snr[l]
				t.lambda[l] = 2 * strength[i] * max(e.share[l], 0) / (c * m.mean[l])
			}
		}
		t.apply(g, rounds)
		m = t.moments(processes, rounds)
	}
	t.edge = 2 * strength[0]
	t.finish(g, decoders, &m, &onEdge)
	return t
}

// finish fades a slight tilt out, and adds what a Gaussian lacks: the bends of a
// [split], and the [sightLaw]. It takes the tilt's moments and the SNRs on the edge.
func (t *tilt) finish(g *gaussian, decoders []decoder, m *moments, onEdge *vector) {
	rounds, processes := decoders[len(decoders)-1].end, float64(g.processes)
	divergence := dot(&t.shift, &t.shift, rounds)/2 - dot(&t.lambda, &m.mean, rounds)/2 - t.logMass
	kept := max(1/(1+square(slightTilt/divergence)), leastKept)
	var concavity vector
	for l := range rounds {
		t.lambda[l] *= kept
		t.shift[l] *= kept
		bend := -math.Pow(processes/2, selectionBend)
		if len(decoders) == 1 {
			bend = min(math.Log1p(onEdge[l]), steepestBend/float64(rounds))
			concavity[l] = kept * square(m.centre[l]) / m.mean[l] * onEdge[l] / (1 + onEdge[l])
		}
		// A share bends only as far as the round's λ rules its innovation, and that
		// innovation the round's power.
		own := square(t.factor[l][l])
		bend *= t.lambda[l] * own * square(processes*own/m.mean[l])
		growth, _ := exprel(bend)
		t.bend[l], t.stretch[l] = bend*float64(rounds), 1/growth
	}
	t.edge *= kept
	t.apply(g, rounds)
	t.widenSight(g, rounds, &concavity)
}

// newtonFactor returns the factor on ν of one step towards ln(1/c + β/ν) = 0.
func newtonFactor(d *decoder, e *edge, m *moments, c, strength float64) float64 {
	elasticity, barrier := strength*e.byNoise*e.byNoise, leastBarrier
	for l := d.first; l < d.end; l++ {
		elasticity += e.share[l] * m.elasticity[l]
		barrier += e.share[l] * m.leverage[l] * (1 - leastBarrier)
	}
	sum := 1/c + barrier/strength
	step := math.Log(sum) * sum / (elasticity/c + barrier/strength)
	return math.Exp(step / math.Sqrt(1+square(step/longestStep)))
}

func square(x float64) float64 { return x * x }
