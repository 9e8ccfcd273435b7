package volume

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/dense"
	"harqlab/model/internal/laplace"
	"harqlab/model/internal/quadrature"
)

// block is a round of a short packet, or several that chase combining has made
// one. With u = ln(1 + γ) and a standard normal Z, it gives the decoder
//
//	Y = b·u + √(b·V/n)·Z,  V = 1 − e^(−2u).
//
// Over the measure γ^(s−1)/Γ(s)·dγ, Y has for Re z > s/b the Laplace transform
//
//	M(z) = ∫ (1 − e^−u)^(s−1)/Γ(s)·exp(s·u − z·b·u + z²·b·V/(2n)) du.
type block struct{ diversity, length, blocklength float64 }

// tilted is the integrand of a block's M(z) at a real z, as a function of ln u.
type tilted struct {
	block
	// decay is z·b − s > 0, and lift is z²·b/(2n).
	z, decay, lift float64
	// peak is the u of its only maximum.
	peak float64
}

// tilt returns the integrand at z = pole + distance. The two are given apart,
// since the distance may be lost in their sum.
func (b block) tilt(pole, distance float64) tilted {
	z := pole + distance
	t := tilted{block: b, z: z, decay: max(0, pole*b.length-b.diversity) + distance*b.length, lift: z * z * b.length / (2 * b.blocklength)}
	t.peak = crossing(min(b.diversity, 1)/t.decay, (max(b.diversity, 1)+t.lift)/t.decay, planning, func(u float64) bool {
		return 1/u+(b.diversity-1)/math.Expm1(u)+2*t.lift*math.Exp(-2*u) < t.decay
	})
	return t
}

// planning is the relative error of the peaks and dampings that place a series.
const planning = 1e-5

// crossing returns the x between low > 0 and high from which beyond holds, to a
// relative error. That error changes how many terms a sum takes, and not the sum.
func crossing(low, high, tolerance float64, beyond func(x float64) bool) float64 {
	const maxSteps = 40
	for steps := 0; steps < maxSteps && high > (1+tolerance)*low; steps++ {
		if middle := math.Sqrt(low) * math.Sqrt(high); beyond(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

// logAt returns the logarithm of the integrand, less the constant −ln Γ(s).
func (t *tilted) logAt(u float64) float64 {
	return math.Log(u) + (t.diversity-1)*math.Log(-math.Expm1(-u)) - t.decay*u - t.lift*math.Expm1(-2*u)
}

// sharpness returns about the inverse square of the integrand's width at u, in ln u.
func (t *tilted) sharpness(u float64) float64 {
	rest := math.Exp(-u)
	return 1 + (t.diversity-1)*square(u/math.Expm1(-u))*rest + 4*t.lift*square(u*rest)
}

// normal returns the mean and the variance of Y given u, once it is weighted by e^(−z·Y).
func (t *tilted) normal(u float64) (mean, variance float64) {
	variance = -t.length * math.Expm1(-2*u) / t.blocklength
	return t.length*u - t.z*variance, variance
}

// roughLog returns ln M(z) by Laplace's method, up to a constant.
func (t *tilted) roughLog() float64 { return t.logAt(t.peak) - math.Log(t.sharpness(t.peak))/2 }

// The integral is taken over panels in ln u, from the peak outward. The tests
// TestShortPacketsAgainstQuadrature and TestExtremeShortPacketsConverge hold its accuracy.
const (
	// A panel has panelNodes nodes, and spans panelWidths times the scale on which
	// the integrand changes, but no more than widestPanel.
	panelNodes, panelWidths, widestPanel = 16, 5, 2
	// radiansPerWidth is the turn of the phase that counts as one such scale.
	radiansPerWidth = 2.5
	// depth is how many nats below the peak the integrand ends.
	depth = 36
	// mostWork caps the nodes times the terms of the series, at some tens of milliseconds.
	mostWork = 1 << 25
)

// transform writes M(z + iω)/M(z) for each frequency ω of the series to the
// complex vector m, and returns ln M(z). It fails if that takes too much work.
func (t *tilted) transform(m []float64, series laplace.Contour, density float64) (logMass float64, ok bool) {
	rule, top, wave := quadrature.Legendre(panelNodes), t.logAt(t.peak), make([]float64, len(m))
	series.Damping = 0 // the tilt has taken its place
	clear(m)
	work := 0
	for _, direction := range [...]float64{-1, +1} {
		for u := t.peak; t.logAt(u) > top-depth; {
			if work += panelNodes * series.Size(); work > mostWork {
				return 0, false
			}
			span := t.panel(u, series) / density
			span = direction * min(span, t.panel(u*math.Exp(direction*span), series)/density)
			for i, x := range rule.Nodes {
				node := u * math.Exp(x*span)
				mean, variance := t.normal(node)
				series.Normal(wave, mean, variance)
				floats.AddScaled(m, math.Abs(span)*rule.Weights[i]*math.Exp(t.logAt(node)-top), wave)
			}
			u *= math.Exp(span)
		}
	}
	mass := real(dense.At(m, 0))
	floats.Scale(1/mass, m)
	return top + math.Log(mass) - logGamma(t.diversity), mass > 0
}

// panel returns the length in ln u of a panel at u.
func (t *tilted) panel(u float64, series laplace.Contour) float64 {
	// The noise smooths away every frequency above √(2·depth/variance).
	_, variance := t.normal(u)
	frequency := min(series.Bandwidth, math.Sqrt(2*depth/variance))
	phase := frequency * t.length * u * (1 + 2*t.z*math.Exp(-2*u)/t.blocklength)
	// Both e^−u and e^−2u end in a step, which lies below edge.
	edge := math.Log(1+t.diversity+t.lift) + 3
	step := min(u, edge*edge/u)
	return min(widestPanel, panelWidths/(math.Sqrt(t.sharpness(u)+t.decay*u)+step+phase/radiansPerWidth))
}

func square(x float64) float64 { return x * x }
