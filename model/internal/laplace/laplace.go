// Package laplace recovers a probability from a Laplace transform, by the
// Fourier series method with Euler summation (J. Abate and W. Whitt, "Numerical
// inversion of Laplace transforms of probability distributions", 1995).
//
// Let V have the distribution function F and the transform M(z) = E[e^(−z·V)].
// The trapezoidal rule on the line Re z = c, with the step 2π/T, gives
//
//	Re Σ_j w_j·e^(z_j·x)·M(z_j) = Σ_k e^(−c·k·T)·F(x + k·T),
//
// where k runs over all integers. The term k = 0 is F(x); the others are aliases,
// which the damping c and the period T must make small. More damping does that
// for k > 0, but raises the rounding error, which is about 1e-16·e^(c·x)·M(c).
//
// M falls slowly if F has a kink, as at V = 0. So the last terms of the series
// are tapered, which smooths F near x and hides what lies far from x.
package laplace

import (
	"math"

	"harqlab/model/internal/dense"
)

// Contour is a set of nodes z_j = Damping + i·j·Step with their weights.
type Contour struct {
	Damping, Step float64
	// Bandwidth is the frequency Im z at which the taper has fallen to a half.
	Bandwidth float64
	// Weights is the complex vector of the w_j, laid out as in package dense.
	Weights []float64
}

// taperDeviations is how far from its middle a long taper is cut off, in standard
// deviations. What lies beyond weighs less than 1e-15.
const taperDeviations = 8

// New returns a contour that keeps at least flat terms whole. It then averages
// the next order + 1 partial sums with binomial weights, which is Euler's method.
// That scales a feature at the distance d from x by |cos(π·d/period)|^order.
func New(arena *dense.Arena, damping, period float64, flat, order int) Contour {
	skipped := max(0, int(float64(order)/2-taperDeviations*math.Sqrt(float64(order))/2))
	taper := order - 2*skipped
	size := (flat + taper + 3) &^ 3
	c := Contour{Damping: damping, Step: 2 * math.Pi / period, Weights: arena.Vector(2 * size)}
	c.Bandwidth = c.Step * (float64(size) - float64(taper)/2)

	shares, share, mass := c.Weights[:size], 0.0, 1.0
	for n := range size {
		if n <= taper {
			share += mass
			mass *= float64(order-skipped-n) / float64(skipped+n+1)
		}
		shares[size-1-n] = share
	}
	shares[0] /= 2
	for j, part := range shares {
		frequency := c.Step * float64(j)
		scale := 2 * part / (period * share * (damping*damping + frequency*frequency))
		dense.Set(c.Weights, j, complex(scale*damping, -scale*frequency))
	}
	return c
}

// Real returns a contour whose sum is e^(c·x)·M(c)/c, for the damping c. That
// measures the size of the terms on any contour with this damping.
func Real(arena *dense.Arena, damping float64) Contour {
	c := Contour{Damping: damping, Weights: arena.Zeros(2, 4).Data}
	c.Weights[0] = 1 / damping
	return c
}

// Size returns the number of nodes, which is a multiple of 4.
func (c Contour) Size() int { return len(c.Weights) / 2 }

// Node returns z_j.
func (c Contour) Node(j int) complex128 { return complex(c.Damping, c.Step*float64(j)) }

// Normal fills the complex vector v with the transform at every node of a normal
// variable, exp(−z·mean + z²·variance/2). The variance may be 0.
func (c Contour) Normal(v []float64, mean, variance float64) {
	// largestExponent avoids an overflow, which a weight of 0 would turn into NaN.
	// negligible ends the bell curve before it reaches slow subnormal numbers.
	const largestExponent, negligible = 700, 1e-30
	sin, cos := math.Sincos(c.Step * (c.Damping*variance - mean))
	first := math.Exp(min(c.Damping*(c.Damping*variance/2-mean), largestExponent))
	dense.Geometric(v, complex(first, 0), complex(cos, sin))
	if variance == 0 {
		return
	}
	re, im := v[:c.Size()], v[c.Size():]
	bell, ratio := 1.0, math.Exp(-c.Step*c.Step*variance/2)
	for j, square := 0, ratio*ratio; j < len(re); j++ {
		re[j], im[j] = bell*re[j], bell*im[j]
		if bell, ratio = bell*ratio, ratio*square; bell < negligible {
			bell, ratio = 0, 0
		}
	}
}
