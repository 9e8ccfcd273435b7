package lattice

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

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
	// across is the law of a round's squared length across its mean, with one
	// degree of freedom fewer than there are processes, and logGamma its ln Γ.
	across   *quantiles
	logGamma float64
}

// sequentialLayout has two uniform variables for each round, and the direction
// across its mean.
func sequentialLayout(g *gaussian, noises int) layout {
	return layout{dimensions: g.processes - 1, firstUniforms: 2, uniforms: 2, noises: noises}
}

// newSequential integrates what r does, with the same tilt.
func newSequential(r *radial) *sequential {
	s := &sequential{}
	var order []int
	s.channel, order = r.channel.pivoted(&r.tilt.lambda, r.rounds)
	for l, from := range order {
		d := r.decoders[from]
		d.first, d.end, d.lengths[l] = l, l+1, d.lengths[from]
		s.decoders = append(s.decoders, d)
		s.tilt.lambda[l], s.tilt.shift[l] = r.tilt.lambda[from], r.tilt.shift[from]
	}
	s.tilt.apply(&s.channel, r.rounds)
	if degrees := s.channel.processes - 1; degrees > 0 {
		s.across = chiSquareQuantiles(degrees)
		s.logGamma, _ = math.Lgamma(float64(degrees) / 2)
	}
	return s
}

func (s *sequential) at(p *point, tr *trace) float64 {
	const (
		// leastSpread stands in for a round that the earlier ones determine.
		leastSpread = 1e-50
		// leastPrecision keeps a deep fade's chord from cancelling. It changes the
		// density by about as much.
		leastPrecision = 1e-9
	)
	t, exponent := &s.tilt, s.tilt.logMass
	for l := range s.decoders {
		noise := p.noise[l] + t.shift[l]
		exponent -= t.shift[l] * (noise - t.shift[l]/2)
		radius2 := s.decoders[l].scale(&s.channel.gain, noise, s.decoders[l].even/s.channel.gain[l])

		// The mean given the earlier rounds, in units of the spread.
		spread, axes := max(t.factor[l][l], leastSpread), min(l+2, s.channel.processes)
		var mean [maxRounds + 1]float64
		var distance float64
		for a := range axes {
			tr.y[a][l] = t.sight[l] * float64(count(a == 0))
			mean[a] = dot(&t.factor[l], &tr.y[a], l+1) / spread
			distance += mean[a] * mean[a]
		}
		distance = math.Sqrt(distance)

		// The ball takes the place of the round's own tilt, which leaves less precision.
		own := min(t.lambda[l]*spread*spread, 1-leastPrecision)
		root := math.Sqrt(1 - own)
		along, across, logChance := s.inBall(distance/root, radius2*square(root/spread), 1-own, p.uniform[0][l], p.uniform[1][l])
		if math.IsInf(logChance, -1) {
			return 0
		}
		exponent += logChance + own*square(distance/root)/2 - float64(s.channel.processes)*math.Log(root)
		addInnovation(tr, p, l, mean[:axes], distance, (along+distance*own/root)/root, across/root)
	}
	return math.Exp(exponent)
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

// inBall draws a standard normal vector, given that it lies in a ball whose
// centre is at this distance. It returns the vector's part along the line from
// the centre, its length across that line, and the logarithm of an unbiased
// estimate of the ball's probability. The tilt would give it this variance.
func (s *sequential) inBall(distance, radius2, variance, u, v float64) (along, across, logChance float64) {
	var across2 float64
	if s.across != nil {
		across2, logChance = s.drawAcross(distance, radius2, variance, v)
	}
	below, chance := chord(distance, math.Sqrt(max(radius2-across2, 0)))
	if chance < smallestChance {
		return 0, 0, math.Inf(-1)
	}
	return mathext.NormalQuantile(min(below+u*chance, 1-0x1p-53)), math.Sqrt(across2), logChance + math.Log(chance)
}

// smallestChance is the least probability whose quantiles are finite.
const smallestChance = 1e-305

// chord returns the chances that distance + Z, for a standard normal Z, lies
// below −half, and between −half and half.
func chord(distance, half float64) (below, within float64) {
	below = math.Erfc((distance+half)/math.Sqrt2) / 2
	return below, math.Erfc((distance-half)/math.Sqrt2)/2 - below
}

// drawAcross draws the squared length across the line, and returns the logarithm
// of its weight. The chance of the chord falls about exponentially in it, so it
// comes from a chi-square law that is narrowed to match, and cut off at the ball.
func (s *sequential) drawAcross(distance, radius2, variance, u float64) (across2, logWeight float64) {
	degrees := float64(s.channel.processes - 1)
	typical := degrees * variance
	half := radius2 / math.Sqrt(radius2+typical) // of a typical chord
	narrowing := 1 + max(distance-half, 0)/half
	if _, within := chord(distance, half); within > smallestChance {
		ends := (math.Exp(-square(distance-half)/2) + math.Exp(-square(distance+half)/2)) / math.Sqrt(2*math.Pi)
		narrowing = 1 + ends/(half*within)
	}
	// The table of quantiles ends, so the cut may not take more than this.
	const leastKept = 0x1p-12
	kept := leastKept
	if least := s.across.at(leastKept); narrowing*radius2 < least {
		narrowing = least / radius2
	} else {
		cut := centralRay(s.channel.processes-1, 1, narrowing*radius2, 1, s.logGamma)
		kept = min(cut.factor*math.Exp(cut.exponent), 1)
	}
	x := s.across.at(kept * u)
	return x / narrowing, math.Log(kept) - degrees/2*math.Log(narrowing) + x*(1-1/narrowing)/2
}
