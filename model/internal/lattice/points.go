package lattice

import (
	"math"

	"harqlab/model/internal/lattice/rank1"
)

// point is one draw of all that is random, before any tilt.
//
// No SNR changes when all innovations are rotated alike, so they are written on
// axes of their own (Bartlett's decomposition): each innovation adds one new
// axis to those of the earlier ones. So a point has at most 9 axes, however many
// processes there are.
type point struct {
	// axes[a][j] is the entry on axis a of round j's direction, a unit vector.
	axes [maxRounds + 1]vector
	// uniform[i][j] is round j's i-th uniform variable on (0, 1).
	uniform [2]vector
	// noise holds a standard normal variable for each decoder of short packets.
	noise vector
}

// layout says what an integrand needs in a point.
type layout struct {
	// dimensions is that of the directions. fixedAxes of them exist from the start.
	dimensions, fixedAxes int
	// firstUniforms serve the first round, and uniforms each later one.
	firstUniforms, uniforms int
	// noises is the number of decoders with a noise.
	noises int
}

// pointMaker maps the unit cube to points. Each round takes the next few
// coordinates, so a point for many rounds also serves for the first of them.
type pointMaker [maxRounds]struct {
	noisy    bool
	uniforms int
	// angles holds the laws of (1 + cos θ)/2, for the spherical coordinates θ of
	// the direction.
	angles []*quantiles
	// signed says that its last entry may be negative, as no new axis is left.
	signed bool
	// coordinates counts those of the cube that the rounds so far take.
	coordinates int
}

func newPointMaker(need layout, rounds int) *pointMaker {
	var m pointMaker
	coordinates := 0
	for j := range rounds {
		r, earlierAxes := &m[j], need.fixedAxes+j
		r.noisy, r.uniforms, r.signed = j < need.noises, need.uniforms, earlierAxes >= need.dimensions
		if j == 0 {
			r.uniforms = need.firstUniforms
		}
		for a := range min(earlierAxes, need.dimensions-1) {
			shape := float64(need.dimensions-1-a) / 2
			r.angles = append(r.angles, betaQuantiles(shape, shape))
		}
		coordinates += count(r.noisy) + r.uniforms + len(r.angles)
		r.coordinates = coordinates
	}
	return &m
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

// fill sets the first rounds of p to point i of the rule.
func (m *pointMaker) fill(p *point, rounds int, rule *rank1.Rule, i int) {
	var cube [rank1.MaxDimensions]float64
	rule.Point(i, cube[:m[rounds-1].coordinates])
	used := 0
	next := func() float64 {
		used++
		return rank1.Fold(cube[used-1])
	}
	for j := range rounds {
		r, rest := &m[j], 1.0
		if r.noisy {
			p.noise[j] = math.Sqrt2 * math.Erfinv(2*next()-1)
		}
		for k := range r.uniforms {
			p.uniform[k][j] = next()
		}
		for a, angle := range r.angles {
			b := angle.at(next())
			p.axes[a][j] = rest * (2*b - 1)
			rest *= 2 * math.Sqrt(math.Abs(b*(1-b)))
		}
		if r.signed { // the half of the last coordinate that the fold forgot
			rest = math.Copysign(rest, cube[used-1]-0.5)
		}
		p.axes[len(r.angles)][j] = rest
	}
}
