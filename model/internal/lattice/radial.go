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
	channel      *gaussian
	decoders     []decoder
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
	y, h       [maxRounds + 1]vector
	power, snr vector
	shares     shares
	// The decoder of the index binding is the first to succeed as the SNRs grow.
	// It does so at this scale.
	binding      int
	scale        float64
	failed, full ray
}

// at returns the integrand at p.
func (r *radial) at(p *point, tr *trace) float64 {
	t, rounds := &r.tilt, r.rounds
	tr.power = vector{}
	r.split.draw(&tr.shares, p, t)
	var length float64 // |y|²
	for a := range r.axes {
		y, h := &tr.y[a], &tr.h[a]
		for j := range rounds {
			y[j] = p.axes[a][j] * tr.shares.norm[j]
		}
		if a == 0 && r.channel.rician {
			for j := range rounds {
				y[j] += t.sight[j]
			}
		}
		for l := range rounds {
			h[l] = dot(&t.factor[l], y, l+1)
			tr.power[l] += h[l] * h[l]
			length += y[l] * y[l]
		}
	}
	for l := range rounds {
		tr.snr[l] = r.channel.gain[l] * tr.power[l]
	}
	tilted := dot(&t.lambda, &tr.power, rounds)
	n, exponent := r.channel.processes*rounds, t.logMass+tr.shares.exponent

	tr.scale = math.Inf(1)
	for i := range r.decoders {
		if c := r.decoders[i].scale(&tr.snr, p.noise[i]+t.shift[i], t.edge/tilted); !(c >= tr.scale) {
			tr.binding, tr.scale = i, c
		}
		exponent -= t.shift[i] * (p.noise[i] + t.shift[i]/2)
	}

	// Without the tilt, the density falls more slowly along the ray.
	untilted := max(length-tilted, 0)
	if !r.channel.rician {
		tr.failed = centralRay(n, untilted, tr.scale, length, r.logGamma)
		tr.full = ray{factor: 1, meanSquare: float64(n) / length}
	} else {
		pull := dot(&t.sight, &tr.y[0], rounds)
		tr.failed, tr.full = shiftedRay(n, untilted, pull, tr.scale), shiftedRay(n, length, pull, math.Inf(1))
	}
	return tr.shares.factor * exp(exponent+tr.failed.exponent-tr.full.exponent) * tr.failed.factor / tr.full.factor
}
