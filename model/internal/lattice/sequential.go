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
	// logWidening is the logarithm of the volume that this adds.
	spread, own, widening, logWidening vector
	// A round is blurred if the noise of a short packet moves its ball's surface by
	// more than that spread. Then the noise is integrated in place of the gains.
	blurred [maxRounds]bool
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
	for l := range r.rounds {
		s.spread[l] = max(s.tilt.factor[l][l], leastSpread)
		s.own[l] = min(s.tilt.lambda[l]*square(s.spread[l]), 1-leastPrecision)
		s.widening[l] = 1 / math.Sqrt(1-s.own[l])
		s.logWidening[l] = float64(s.channel.processes) * math.Log(s.widening[l])
		blur := math.Sqrt(s.radius2(l, s.tilt.shift[l]+0.5)) - math.Sqrt(s.radius2(l, s.tilt.shift[l]-0.5))
		s.blurred[l] = blur > s.spread[l]*s.widening[l]
	}
	return s
}

// radius2 returns the |h|² up to which round l fails, given its noise.
func (s *sequential) radius2(l int, noise float64) float64 {
	d := &s.decoders[l]
	return d.scale(&s.channel.gain, noise, d.even/s.channel.gain[l])
}

func (s *sequential) at(p *point, tr *trace) float64 {
	t, exponent := &s.tilt, s.tilt.logMass
	for l := range s.decoders {
		// The mean given the earlier rounds, in units of the spread.
		var mean [maxRounds + 1]float64
		axes, distance := min(l+2, s.channel.processes), 0.0
		for a := range axes {
			tr.y[a][l] = t.sight[l] * float64(count(a == 0))
			mean[a] = dot(&t.factor[l], &tr.y[a], l+1) / s.spread[l]
			distance += mean[a] * mean[a]
		}
		distance = math.Sqrt(distance)

		var along, across, logWeight float64
		if s.blurred[l] {
			along, across, logWeight = s.drawFreely(p, l, distance)
		} else {
			along, across, logWeight = s.drawInBall(p, l, distance)
		}
		if exponent += logWeight; math.IsInf(exponent, -1) {
			return 0
		}
		addInnovation(tr, p, l, mean[:axes], distance, along, across)
	}
	return exp(exponent)
}

// drawInBall draws round l's noise, and then a step from its mean, at this
// distance from 0, into the ball in which it fails. It returns the step's parts
// along and across the mean, and the logarithm of its weight.
func (s *sequential) drawInBall(p *point, l int, distance float64) (along, across, logWeight float64) {
	shift, own, widening := s.tilt.shift[l], s.own[l], s.widening[l]
	centre, radius2 := distance*widening, s.radius2(l, p.noise[l]+shift)/square(s.spread[l]*widening)
	along, across, logWeight = s.ball.draw(centre, radius2, 1-own, p.uniform[0][l], p.uniform[1][l])
	logWeight += s.logWidening[l] + own*centre*centre/2 - shift*(p.noise[l]+shift/2)
	return (along + own*centre) * widening, across * widening, logWeight
}

// drawFreely is [sequential.drawInBall] for a blurred round. It draws the step
// from the tilt alone, and weights it by the chance that the noise fails it.
func (s *sequential) drawFreely(p *point, l int, distance float64) (along, across, logWeight float64) {
	along, across = s.ball.drawFreely(p.uniform[0][l], p.uniform[1][l])
	power := (square(distance+along) + square(across)) * square(s.spread[l])
	return along, across, s.tilt.lambda[l]*power/2 + log(s.decoders[l].failure(s.channel.gain[l]*power))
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
