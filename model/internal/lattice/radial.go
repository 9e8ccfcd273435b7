package lattice

import "math"

// radial is the integrand whose mean over points is the outage after some
// rounds. A point, taken through the tilt, gives a direction in the space of all
// gains. Scaling all gains down only makes decoding worse, so along that ray the
// packet fails up to some distance. The integrand is the channel's density
// integrated up to there, over the tilted density integrated along the whole ray.
//
// It is continuous however singular the channel, and smooth but where two
// decoders of Type I tie.
type radial struct {
	channel  *gaussian
	decoders []decoder
	// axes is the number of those of a [point] that the rounds span.
	rounds, axes int
	tilt         tilt
	split        split
	// logGamma is ln Γ(n/2), in n = processes·rounds dimensions.
	logGamma float64
}

// radialLayout has a direction for each innovation, on axes that start with the
// line of sight, and the uniform variables of a [split].
func radialLayout(g *gaussian, noises int) layout {
	return layout{dimensions: g.processes, fixedAxes: count(g.rician), firstUniforms: count(g.rician), uniforms: 1, noises: noises}
}

func newRadial(g *gaussian, decoders []decoder) *radial {
	rounds := decoders[len(decoders)-1].end
	r := &radial{channel: g, decoders: decoders, rounds: rounds, axes: min(rounds+count(g.rician), g.processes), tilt: saddle(g, decoders)}
	r.split = newSplit(g, rounds)
	r.logGamma, _ = math.Lgamma(float64(g.processes*rounds) / 2)
	return r
}

// trace holds the steps from a point to the integrand, for its gradient.
type trace struct {
	// y is the point with the line of sight added, and h its gains.
	y, h [maxRounds + 1]vector
	// power is each |h_l|², and snr its SNR.
	power, snr vector
	shares     shares
	// The decoder of the index binding is the first to succeed as the SNRs grow.
	// It does so at this scale.
	binding int
	scale   float64
	// failed is the channel's density up to that scale, and full the tilted one.
	failed, full ray
}

// at returns the integrand at p.
func (r *radial) at(p *point, tr *trace) float64 {
	t, rounds := &r.tilt, r.rounds
	r.split.draw(&tr.shares, p, t)

	// Along the ray, the tilted density falls with length = |y|², and the channel's
	// own with untilted.
	tr.power = vector{}
	var length, untilted float64
	factor, lambda, mean := &t.onSight.factor, &t.onSight.lambda, &t.onSight.mean
	for a := range r.axes {
		y, h := &tr.y[a], &tr.h[a]
		for l := range rounds {
			y[l] = p.axes[a][l]*tr.shares.norm[l] + mean[l]
			h[l] = dot(&factor[l], y, l+1)
			tr.power[l] += h[l] * h[l]
			length += y[l] * y[l]
			untilted += y[l]*y[l] - lambda[l]*h[l]*h[l]
		}
		factor, lambda, mean = &t.factor, &t.lambda, &noMean
	}
	for l := range rounds {
		tr.snr[l] = r.channel.gain[l] * tr.power[l]
	}

	exponent, guess := t.logMass+tr.shares.exponent, t.edge/dot(&t.lambda, &tr.power, rounds)
	tr.scale = math.Inf(1)
	for i := range r.decoders {
		if c := r.decoders[i].scale(&tr.snr, p.noise[i]+t.shift[i], guess); !(c >= tr.scale) {
			tr.binding, tr.scale = i, c
		}
		exponent -= t.shift[i] * (p.noise[i] + t.shift[i]/2)
	}

	if n := r.channel.processes * rounds; r.channel.rician {
		tr.failed = shiftedRay(n, max(untilted, 0), dot(&t.onSight.pull, &tr.y[0], rounds), tr.scale)
		tr.full = wholeRay(n, length, dot(&t.onSight.mean, &tr.y[0], rounds))
	} else {
		tr.failed = centralRay(n, max(untilted, 0), tr.scale, length, r.logGamma)
		tr.full = ray{factor: 1, meanSquare: float64(n) / length}
	}
	return tr.shares.factor * exp(exponent+tr.failed.exponent-tr.full.exponent) * tr.failed.factor / tr.full.factor
}

// noMean is the mean of y on the axes after the first.
var noMean vector
