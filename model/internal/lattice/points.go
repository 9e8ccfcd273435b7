package lattice

import (
	"math"

	"harqlab/model/internal/lattice/rank1"
)

// point is one draw of all that is random, before any tilt.
//
// No SNR changes when all innovations are rotated alike, so they are written on
// axes of their own (Bartlett's decomposition): first the line of sight, if
// any, and then one new axis for each innovation in turn. So a point has at most
// 9 axes however many processes there are.
type point struct {
	// axes[a][j] is the entry of innovation j on axis a.
	axes [maxRounds + 1]vector
	// noise holds a standard normal variable for each decoder of short packets.
	noise vector
}

// pointMaker maps the unit cube to points. Each round takes the next few
// coordinates, so a point for many rounds also serves for the first of them.
type pointMaker struct {
	rician bool
	rounds [maxRounds]struct {
		// length is the law of the innovation's squared length. With no line of
		// sight only ratios matter, and it is the law of the earlier innovations'
		// share of the total.
		length *quantiles
		// angles holds the laws of (1 + cos θ)/2, for its spherical coordinates θ.
		angles []*quantiles
		// signed says that its last entry may be negative, as no new axis is left.
		signed bool
		noisy  bool
		// coordinates counts those of the cube that the rounds so far take.
		coordinates int
	}
}

// newPointMaker serves so many rounds, the first noises of which have a noise.
func newPointMaker(g *gaussian, rounds, noises int) *pointMaker {
	m := &pointMaker{rician: g.rician}
	half, coordinates := float64(g.processes)/2, 0
	for j := range rounds {
		r, earlierAxes := &m.rounds[j], j
		if g.rician {
			r.length = chiSquareQuantiles(g.processes)
			earlierAxes++
		} else if j > 0 {
			r.length = betaQuantiles(float64(j)*half, half)
		}
		for a := range min(earlierAxes, g.processes-1) {
			shape := float64(g.processes-1-a) / 2
			r.angles = append(r.angles, betaQuantiles(shape, shape))
		}
		r.signed, r.noisy = earlierAxes >= g.processes, j < noises
		coordinates += len(r.angles) + count(r.length != nil) + count(r.noisy) + count(r.signed && r.angles == nil)
		r.coordinates = coordinates
	}
	return m
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

// axesUsed returns the number of axes that the first rounds take.
func (m *pointMaker) axesUsed(rounds int) int { return len(m.rounds[rounds-1].angles) + 1 }

// fill sets the first rounds of p to point i of the rule.
func (m *pointMaker) fill(p *point, rounds int, rule *rank1.Rule, i int) {
	var cube [rank1.MaxDimensions]float64
	rule.Point(i, cube[:m.rounds[rounds-1].coordinates])
	used, total := 0, 1.0
	next := func() float64 {
		used++
		return rank1.Fold(cube[used-1])
	}
	for j := range rounds {
		r, square := &m.rounds[j], 1.0
		if r.noisy {
			p.noise[j] = math.Sqrt2 * math.Erfinv(2*next()-1)
		}
		if m.rician {
			square = r.length.at(next())
		} else if j > 0 {
			square = total * math.Abs(1/r.length.at(next())-1)
			total += square
		}
		rest := math.Sqrt(square)
		for a, angle := range r.angles {
			b := angle.at(next())
			p.axes[a][j] = rest * (2*b - 1)
			rest *= 2 * math.Sqrt(math.Abs(b*(1-b)))
		}
		if r.signed {
			if r.angles == nil {
				used++
			}
			// The half that the fold forgot turns the last angle into a full circle.
			rest = math.Copysign(rest, cube[used-1]-0.5)
		}
		p.axes[len(r.angles)][j] = rest
	}
}
