package markov

import (
	"math"

	"harqlab/model/internal/dense"
)

// contour inverts a two-sided Laplace transform M(z) = E[e^(−z·V)] on the line
// z = tilt + iω, by the trapezoidal rule for
//
//	P(V ≤ y) = 1/π·∫₀^∞ Re[e^(z·y)·M(z)/z]·window(ω) dω.
//
// The nodes start 2π/period apart. If the period is far longer than the
// thresholds, as for short packets at low rates, they later spread out.
type contour struct {
	tilt, period float64
	// top is the highest frequency.
	top float64
	// Beyond the frequency knee the spacing grows to widest, unless that is 0.
	knee, widest float64
}

// spreadNodes is the number of nodes over which the spacing grows by a factor
// e. The error that spreading causes is about exp(−π²·spreadNodes/2), and
// TestSpreadContourInvertsNextToAKink notices it.
const spreadNodes = 5.5

// even reports whether the nodes are equally spaced.
func (c contour) even() bool { return c.widest == 0 }

// turn returns the number of the node at which the spacing is half the widest.
func (c contour) turn() float64 {
	first := 2 * math.Pi / c.period
	return max(c.knee/first, 4*spreadNodes) + spreadNodes*math.Log(c.widest/first)
}

// node returns the frequency of node j, and the spacing there. The frequency is
// an odd and analytic function of j, which keeps the trapezoidal rule accurate.
func (c contour) node(j int) (frequency, spacing float64) {
	spacing = 2 * math.Pi / c.period
	frequency = spacing * float64(j)
	if c.even() {
		return frequency, spacing
	}
	growth, turn := c.widest-spacing, c.turn()
	for _, sign := range [2]float64{1, -1} {
		x := (sign*float64(j) - turn) / spreadNodes
		frequency += sign * growth * spreadNodes * (max(x, 0) + math.Log1p(math.Exp(-math.Abs(x))))
		spacing += growth / (1 + math.Exp(-x))
	}
	return frequency, spacing
}

// size returns about the number of nodes that reach the top.
func (c contour) size() float64 {
	even := c.top * c.period / (2 * math.Pi)
	if c.even() {
		return even
	}
	return min(even, c.turn()+c.top/c.widest)
}

// stretch is a run of a contour's nodes. Their number is a multiple of 4.
type stretch struct {
	contour
	first                 int
	frequencies, spacings []float64
}

func (c contour) stretch(arena *dense.Arena, first, size int) stretch {
	s := stretch{c, first, arena.Vector(size), arena.Vector(size)}
	for j := range size {
		s.frequencies[j], s.spacings[j] = c.node(first + j)
	}
	return s
}

// weights fills the complex vector v with the conjugates of the weights of
// M(z)·e^(−logScale) in P(V ≤ y).
func (s stretch) weights(v []float64, y, logScale float64, w window) {
	s.wave(v, s.tilt*y+logScale, -y)
	for j, frequency := range s.frequencies {
		scale := s.spacings[j] * w.at(frequency) / (math.Pi * (s.tilt*s.tilt + frequency*frequency))
		if s.first+j == 0 {
			scale /= 2
		}
		dense.Set(v, j, dense.At(v, j)*complex(scale*s.tilt, scale*frequency))
	}
}

// wave fills the complex vector v with exp(logSize + iω·rate).
func (s stretch) wave(v []float64, logSize, rate float64) {
	size := math.Exp(logSize)
	at := func(size, frequency float64) complex128 {
		sin, cos := math.Sincos(frequency * rate)
		return complex(size*cos, size*sin)
	}
	if s.even() {
		dense.Geometric(v, at(size, s.frequencies[0]), at(1, s.spacings[0]))
		return
	}
	for j, frequency := range s.frequencies {
		dense.Set(v, j, at(size, frequency))
	}
}
