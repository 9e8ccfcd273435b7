package average

import (
	"iter"
	"math"
	"slices"
)

// A tilt is the law of the fades, times exp(−Σ λ_i·γ_i), over its mass. That is
// again a Gaussian law with one common fade, but it favours low SNRs.
type tilt struct {
	lambda []float64 // for each round
	mass   float64   // the mean of exp(−Σ λ_i·γ_i)
	steps  []step    // for each round that is heard
}

// A step draws the amplitude of one round, given the rounds before it. With w
// the best estimate of the common fade from those, and ξ a fresh CN(0, 1), the
// amplitude is shared·w + fresh·ξ, and w gains learned·ξ.
type step struct{ shared, fresh, learned float64 }

// newTilt returns the tilt that brings the mean SNR of each round down to about
// middle, or to armSNR in the rounds of an arm. It leaves weaker rounds alone.
func (a *average) newTilt(middle float64, arm []int, armSNR float64) tilt {
	t := tilt{lambda: make([]float64, len(a.rounds)), mass: 1, steps: make([]step, len(a.heard))}
	own, precision := make([]float64, len(a.heard)), 1.0
	for j, i := range a.heard {
		r, target := a.rounds[i], middle
		if slices.Contains(arm, i) {
			target = armSNR
		}
		excess := r.SNR / target
		strength := excess * excess * excess / (1 + excess + excess*excess) // → excess − 1
		shrink := 1 / (1 + strength*r.Own)
		t.lambda[i] = strength / r.SNR
		t.mass *= shrink
		precision += strength * r.Shared * shrink
		t.steps[j].shared, own[j] = math.Sqrt(r.SNR*r.Shared)*shrink, r.SNR*r.Own*shrink
	}
	t.mass /= precision
	doubt := 1 / precision // the variance of the common fade, given the rounds so far
	for j := range t.steps {
		s := &t.steps[j]
		if variance := s.shared*s.shared*doubt + own[j]; variance > 0 {
			s.fresh = math.Sqrt(variance)
			s.learned = s.shared * doubt / s.fresh
			doubt *= own[j] / variance
		}
	}
	return t
}

// apply yields the SNR of each round that is heard, given independent CN(0, 1).
func (t *tilt) apply(normals []complex128) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		var commonRe, commonIm float64
		for j, s := range t.steps {
			x, y := real(normals[j]), imag(normals[j])
			re, im := s.shared*commonRe+s.fresh*x, s.shared*commonIm+s.fresh*y
			commonRe, commonIm = commonRe+s.learned*x, commonIm+s.learned*y
			if !yield(j, re*re+im*im) {
				return
			}
		}
	}
}

// penalty returns Σ λ_i·γ_i.
func (t *tilt) penalty(snr []float64) (sum float64) {
	for i, lambda := range t.lambda {
		sum += lambda * snr[i]
	}
	return sum
}
