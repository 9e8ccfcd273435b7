package exact

import (
	"math"

	"harqlab/model/internal/dense"
)

// contour inverts a Laplace transform by the Fourier series method with Euler
// summation (Abate and Whitt). For a sum V ≥ 0 scaled so that its threshold is
// 1, with M(z) = E[e^(−zV)] and nodes z_j = damping + iπj,
//
//	F(1) = P(V ≤ 1) ≈ Re Σ_j weight_j·M(z_j).
//
// The sum adds e^(−2·damping)·F(3) to F(1), while its rounding error grows as
// e^damping·M(damping). Later rounds have a steeper F and need more damping
// than the early ones can bear, so rounds are inverted in bands.
type contour struct {
	damping float64
	// bandwidth is the frequency at which the weights have tapered to a half.
	bandwidth float64
	// weights is a complex vector.
	weights []float64
}

// newContour returns a contour for the link. The distribution of ln(1 + γ) has
// features of width 1, so incremental redundancy needs more nodes at high rates.
func newContour(arena *dense.Arena, k Link, level Level, damping float64) contour {
	const mostNats = 45
	flat := 11 + damping/4
	if k.Combining == Incremental {
		flat += 1.3 * min(k.Nats, mostNats)
	}
	taper := level.nodes(22)
	size := (level.nodes(flat) + taper + 3) &^ 3
	c := contour{damping, math.Pi * (float64(size) - float64(taper)/2), arena.Vector(2 * size)}

	// Euler's weights are the tail of a binomial distribution.
	share, mass, scale := 0.0, math.Ldexp(1, -taper), math.Exp(damping)
	for j := size - 1; j >= 0; j-- {
		if n := size - 1 - j; n <= taper {
			share += mass
			mass *= float64(taper-n) / float64(n+1)
		}
		weight := scale * share * float64(1-j%2*2)
		if j == 0 {
			weight /= 2
		}
		dense.Set(c.weights, j, scaled(weight, inverse(c.node(j))))
	}
	return c
}

func (c contour) size() int { return len(c.weights) / 2 }

func (c contour) node(j int) complex128 { return complex(c.damping, math.Pi*float64(j)) }

// invert returns F(1) and F′(1), given the complex vector of weight_j·M(z_j).
func (c contour) invert(terms []float64) (cdf, density float64) {
	for j := range c.size() {
		term := dense.At(terms, j)
		cdf += real(term)
		density += real(term * c.node(j))
	}
	return cdf, density
}

// band is a run of rounds that share a contour.
type band struct {
	first   int
	damping float64
	// least is the damping that suffices if F(3) = F(1).
	least float64
}

// firstBand starts at the second round, since the first has a closed form.
func firstBand(level Level) band {
	least := 10.75 + 0.25*float64(level)
	return band{first: 1, damping: least + 2.25, least: least}
}

// admits reports whether round l, with F(1) = cdf and F′(1) = density, has
// enough damping. If not, b becomes the band that starts there.
//
// F grows no faster than the power v^slope that it follows at v = 1, except
// that for incremental redundancy part of the slope is the factor e^(Nats·v).
func (b *band) admits(k Link, l int, cdf, density float64) bool {
	const mostDamping = 200
	if !(cdf > 1e-300) || b.damping > mostDamping {
		return true
	}
	slope, exponential := density/cdf, 0.0
	if k.Combining == Incremental {
		exponential = min(slope, k.Nats)
	}
	growth := min(-math.Log(cdf), math.Log(3)*(slope-exponential)+2*exponential)
	needed := b.least + growth/2
	if !(needed > b.damping) {
		return true
	}
	spare := min(0.5+0.55*float64(len(k.Rounds)-1-l), 2+0.6*(slope-exponential))
	b.first, b.damping = l, needed+spare
	return false
}

func scaled(x float64, z complex128) complex128 { return complex(x*real(z), x*imag(z)) }

// inverse returns 1/z, faster than a division where |z|² is in range.
func inverse(z complex128) complex128 {
	norm := real(z)*real(z) + imag(z)*imag(z)
	if norm < 1e-300 || norm > 1e300 {
		return 1 / z
	}
	return scaled(1/norm, complex(real(z), -imag(z)))
}
