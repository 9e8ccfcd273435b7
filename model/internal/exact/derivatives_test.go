package exact

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/fading"
	"harqlab/model/internal/outage"
)

// moved returns the packet after a step in one variable of its derivatives.
func (s sample) moved(variable int, step float64) sample {
	s.Rounds = slices.Clone(s.Rounds)
	switch k, n := variable-1, len(s.Rounds); {
	case variable == rateVariable:
		s.Nats *= math.Exp(step)
	case k < n:
		s.Rounds[k].SNR *= math.Exp(step)
	default:
		s.Rounds[k-n].Length *= math.Exp(step)
	}
	return s
}

// TestDerivativesMatchDifferences checks the gradient against differences of the
// outage, and the Hessians against differences of the gradient.
func TestDerivativesMatchDifferences(t *testing.T) {
	forEachFamily(t, func(t *testing.T, f family) {
		for seed := range f.samples(40) {
			s := f.draw(t, seed, 3)
			// Steps cannot be small enough for the sharpest cases, nor at the kink that
			// static Type I has at equal SNRs.
			if c := s.parameters; c.Rho < 0.9999 && c.RicianK <= 10 && c.NakagamiM <= 10 && c.Antennas <= 2 || c.Rho == 1 && s.Rounds[0].SNR != s.Rounds[1].SNR && s.Blocklength < 1e4 {
				checkDerivatives(t, s, f.combining == outage.Incremental && seed%2 == 0)
			}
		}
	})
}

// With no correlation, a line of sight needs no rule over the phase. Static Type I
// depends on its strongest round alone.
func TestDerivativesOfSpecialCases(t *testing.T) {
	checkDerivatives(t, newSample(t, outage.Selection, fading.Parameters{RicianK: 4}, 2, 3, 5, 9), false)
	checkDerivatives(t, newSample(t, outage.Selection, fading.Parameters{Rho: 1}, 2, 3, 9, 5), false)
}

func checkDerivatives(t *testing.T, s sample, byLengths bool) {
	const step = 1e-4
	p := outageAt(t, s, 1)
	n := len(p)
	if p[n-1] < 1e-100 {
		return
	}
	weights := [][]float64{make([]float64, n), make([]float64, n)}
	for l := range p {
		weights[0][l] = 1 / (p[l] * float64(l+2))
	}
	weights[1][n-1] = 1 / p[n-1]
	derivatives := func(s sample) outage.Derivatives {
		d, err := Method{}.Derivatives(t.Context(), s.Packet, byLengths, weights)
		if err != nil {
			t.Fatalf("%v: %v", s, err)
		}
		return d
	}
	d := derivatives(s)
	scale := 1.0 // of the first derivatives, over the outage
	for l, row := range d.Gradient {
		scale = max(scale, floats.Norm(row, math.Inf(1))/p[l])
	}
	if (d.Hessians != nil) == (byLengths || s.Combining != outage.Chase && s.parameters.Rho == 1 && s.Blocklength == 0 || s.Combining == outage.Selection && s.Blocklength > 0) {
		t.Errorf("%v: %d Hessians", s, len(d.Hessians))
	}
	for v := range d.Gradient[0] {
		check := func(what string, other int, got, want, tolerance float64) {
			if !(math.Abs(got-want) < tolerance) {
				t.Errorf("%v: %s (%d, %d) = %g, want %g", s, what, v, other, got, want)
			}
		}
		h := step / math.Sqrt(scale)
		up, down := s.moved(v, h), s.moved(v, -h)
		above, below := outageAt(t, up, 1), outageAt(t, down, 1)
		for l := range p {
			check("slope", l, d.Gradient[l][v]/p[l], (above[l]-below[l])/(2*h*p[l]), 2e-5*scale)
		}
		if d.Hessians == nil {
			continue
		}
		rising, falling := derivatives(up).Gradient, derivatives(down).Gradient
		for i, hessian := range d.Hessians {
			for w, got := range hessian[v] {
				var want float64
				for l, weight := range weights[i] {
					want += weight * (rising[l][w] - falling[l][w]) / (2 * h)
				}
				check("curvature", w, got, want, 1e-3*scale*scale)
			}
		}
	}
}
