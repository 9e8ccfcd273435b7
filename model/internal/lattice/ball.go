package lattice

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// ball draws a standard normal vector, given that it lies in a ball. It splits
// the vector into a part along the line from the ball's centre, and a part across.
type ball struct {
	// degrees counts the dimensions across. Their squared length has the law
	// across, whose shape has this ln Γ.
	degrees  int
	across   *quantiles
	logGamma float64
}

func newBall(dimensions int) ball {
	b := ball{degrees: dimensions - 1}
	if b.degrees > 0 {
		b.across = chiSquareQuantiles(b.degrees)
		b.logGamma, _ = math.Lgamma(float64(b.degrees) / 2)
	}
	return b
}

// draw takes the ball's distance and squared radius, a guess of the variance
// across inside it, and two uniform variables. It returns the two parts and the
// logarithm of the draw's weight, whose mean is the probability of the ball.
func (b *ball) draw(distance, radius2, variance, u, v float64) (along, across, logWeight float64) {
	var across2 float64
	if b.degrees > 0 {
		across2, logWeight = b.drawAcross(distance, radius2, variance, v)
	}
	// The part along is normal, cut off at the ends of the chord.
	const (
		// A far end that is so much further out holds less than 1e-7 of the chance.
		farther = 6
		// smallestChance is about the least whose quantiles are finite.
		smallestChance = 1e-305
	)
	half, below := math.Sqrt(max(radius2-across2, 0)), 0.0
	if min(distance+half, 2*half) < farther {
		below = normal(-half - distance)
	}
	chance := normal(half-distance) - below
	if chance < smallestChance {
		return 0, 0, math.Inf(-1)
	}
	return mathext.NormalQuantile(min(below+u*chance, 1-0x1p-53)), math.Sqrt(across2), logWeight + log(chance)
}

// drawFreely returns the two parts of a vector that no ball confines.
func (b *ball) drawFreely(u, v float64) (along, across float64) {
	if b.degrees > 0 {
		across = math.Sqrt(b.across.at(v))
	}
	return mathext.NormalQuantile(u), across
}

// drawAcross draws the squared length across, with the logarithm of its weight.
// The chance of the chord falls about exponentially in it, so it comes from a
// chi-square law that is narrowed to match, and cut off at the ball.
func (b *ball) drawAcross(distance, radius2, variance, u float64) (across2, logWeight float64) {
	half := radius2 / math.Sqrt(radius2+float64(b.degrees)*variance) // of a typical chord
	narrowing := 1 + chordSlope(distance, half)/half

	// The table of quantiles ends, so the cut must keep at least this much.
	const leastKept = 0x1p-12
	kept := leastKept
	if least := b.across.at(leastKept); narrowing*radius2 < least {
		narrowing = least / radius2
	} else {
		cut := centralRay(b.degrees, 1, narrowing*radius2, 1, b.logGamma)
		kept = min(cut.factor*exp(cut.exponent), 1)
	}
	x := b.across.at(kept * u)
	return x / narrowing, log(kept) - float64(b.degrees)/2*log(narrowing) + (x-x/narrowing)/2
}

// chordSlope approximates how fast the logarithm of a chord's chance grows with
// its half-length. Its error, mostly below 15%, costs only a little variance:
// TestChordSlope holds the fitted numbers.
func chordSlope(distance, half float64) float64 {
	hazard := func(z float64) float64 { // about φ(z)/(1 − Φ(z))
		if z > 1 {
			return z + 0.5925
		}
		return 0.13 * square(max(z+2.5, 0))
	}
	ends, short := hazard(distance-half)+hazard(-distance-half), max(1/half-1/1.5, 0)
	return math.Sqrt(ends*ends + short*short)
}
