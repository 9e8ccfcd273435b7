package lattice

import "math"

// sequential is a second integrand, for Type I. There a round fails if its gains
// lie in a ball, and failures crowd into the corner where all are near the
// surface, which rays find too seldom. So it draws the rounds one by one, each
// inside its ball, and multiplies the chances of that (Genz's method). The tilt
// of the rounds still to come steers each draw towards what they need.
//
// It jumps where the earlier rounds determine a later one, and where the order
// of the rounds changes. So it serves the checked outage and not the search.
type sequential struct {
	// The rounds are in the order of drawing, and each has its own decoder.
	channel  gaussian
	decoders []decoder
	tilt     tilt
	ball     ball
	// The ball takes the place of a round's own tilt, which gave the share own of
	// its precision. Without it the round's spread grows by the factor widening.
	spread, own, widening vector
	// exponent is the part of the integrand's logarithm that no point changes.
	exponent float64
}

const (
	// leastSpread stands in for that of a round that the earlier ones determine.
	leastSpread = 1e-50
	// leastPrecision keeps the chords of a deep fade from cancelling. It changes
	// the density by about as much.
	leastPrecision = 1e-9
)

// sequentialLayout has two uniform variables for each round, and the direction
// across its mean.
func sequentialLayout(g *gaussian, noises int) layout {
	return layout{dimensions: g.processes - 1, firstUniforms: 2, uniforms: 2, noises: noises}
}

// newSequential integrates what r does, with the same tilt.
func newSequential(r *radial) *sequential {
	s := &sequential{ball: newBall(r.channel.processes)}
	var order []int
	s.channel, order = r.channel.pivoted(&r.tilt.lambda, r.rounds)
	for l, from := range order {
		d := r.decoders[from]
		d.first, d.end, d.lengths[l] = l, l+1, d.lengths[from]
		s.decoders = append(s.decoders, d)
		s.tilt.lambda[l], s.tilt.shift[l] = r.tilt.lambda[from], r.tilt.shift[from]
	}
	s.tilt.apply(&s.channel, r.rounds)
	s.exponent = s.tilt.logMass
	for l := range r.rounds {
		s.spread[l] = max(s.tilt.factor[l][l], leastSpread)
		s.own[l] = min(s.tilt.lambda[l]*square(s.spread[l]), 1-leastPrecision)
		s.widening[l] = 1 / math.Sqrt(1-s.own[l])
		s.exponent += float64(s.channel.processes) * math.Log(s.widening[l])
	}
	return s
}

func (s *sequential) at(p *point, tr *trace) float64 {
	t, exponent := &s.tilt, s.exponent
	for l := range s.decoders {
		d, noise := &s.decoders[l], p.noise[l]+t.shift[l]
		exponent -= t.shift[l] * (noise - t.shift[l]/2)
		radius2 := d.scale(&s.channel.gain, noise, d.even/s.channel.gain[l])

		// The mean given the earlier rounds, in units of the spread.
		spread, axes := s.spread[l], min(l+2, s.channel.processes)
		var mean [maxRounds + 1]float64
		var distance float64
		for a := range axes {
			tr.y[a][l] = t.sight[l] * float64(count(a == 0))
			mean[a] = dot(&t.factor[l], &tr.y[a], l+1) / spread
			distance += mean[a] * mean[a]
		}
		distance = math.Sqrt(distance)

		own, widening := s.own[l], s.widening[l]
		centre := distance * widening
		along, across, logWeight := s.ball.draw(centre, radius2/square(spread*widening), 1-own, p.uniform[0][l], p.uniform[1][l])
		if math.IsInf(logWeight, -1) {
			return 0
		}
		exponent += logWeight + own*centre*centre/2
		addInnovation(tr, p, l, mean[:axes], distance, (along+own*centre)*widening, across*widening)
	}
	return exp(exponent)
}

// addInnovation adds to round l's innovation a step along the mean, of this
// length, and a step across it in the point's direction.
func addInnovation(tr *trace, p *point, l int, mean []float64, length, along, across float64) {
	if length == 0 {
		mean[0], length = 1, 1
	}
	// A Householder reflection takes the directions across axis 0 to those across the mean.
	var overlap float64
	for a := 1; a < len(mean); a++ {
		overlap += mean[a] * p.axes[a-1][l]
	}
	const opposite = 1e-12 // then they are the same directions
	reflected := across * overlap / max(length+mean[0], opposite*length)
	tr.y[0][l] += (along-reflected)*mean[0]/length - reflected
	for a := 1; a < len(mean); a++ {
		tr.y[a][l] += (along-reflected)*mean[a]/length + across*p.axes[a-1][l]
	}
	for a := len(mean); a < len(tr.y); a++ {
		tr.y[a][l] = 0
	}
}
