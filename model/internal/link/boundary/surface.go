// Package boundary learns the surface, in the space of the rounds' SNRs, at
// which incremental redundancy starts to decode.
//
// Let γ_v be the total SNR of the rounds that send redundancy version v, and
//
//	x_v/(1 − x_v) = (γ_v/c)·(1 + (γ_v/k)²)·(1 + b/(1 + γ_v/d)),  X = Σ x_v,  s_v = x_v/X.
//
// With constants c, k, b and d for each modulation, x_v is close to the information in
// one coded bit. Averaging the information would put the surface at a constant X.
// But versions overlap, and differ in their systematic bits, so the surface is
// X = need(s), a polynomial in the shares that is fitted to decoded blocks.
// Further terms allow for what is lost when rounds that repeat a version add
// soft bits, not symbols, and for each [Arm].
package boundary

import (
	"math"
	"slices"

	"harqlab/model/internal/link/chain"
)

const (
	// Versions is the number of redundancy versions.
	Versions = chain.Versions
	// degree is that of need. A higher one follows sharper bends, and takes more
	// blocks to fit. TestLearnFindsTheBoundary would notice one that is too low.
	degree = 6
	// repeatTerms is the number of terms for each version that repeats.
	repeatTerms = 3
)

// A Surface says where a link decodes half of its blocks. Its fields are
// exported for storage.
type Surface struct {
	// Slots holds the version of each round, numbered in order of first use.
	Slots []int
	Constellation
	// Shares[d][c][b] is the coefficient of s₀ᵃ·s₁ᵇ·s₂ᶜ·s₃ᵈ, where a+b+c+d = 6.
	Shares [degree + 1][degree + 1][degree + 1]float64
	// Repeats[v] holds the coefficients of s_v·q_v times 1, s_v and q_v. Here
	// q_v = 1 − Σγ_i²/γ_v² says how evenly γ_v is split over its rounds.
	Repeats [Versions][repeatTerms]float64
	// Arms holds further terms of need. Far from the blocks they can take it
	// anywhere, so with them it is held to at least LeastNeed.
	Arms      []Arm   `json:",omitempty"`
	LeastNeed float64 `json:",omitempty"`
	// Hopeless[m] is true if the link never decodes from the versions in the
	// bit mask m alone.
	Hopeless [1 << Versions]bool
}

// slots numbers the redundancy versions in order of first use.
func slots(versions []int) []int {
	var seen []int
	numbers := make([]int, len(versions))
	for i, v := range versions {
		if !slices.Contains(seen, v) {
			seen = append(seen, v)
		}
		numbers[i] = slices.Index(seen, v)
	}
	return numbers
}

// need returns the X at which the link decodes.
func (s *Surface) need(p *point) float64 {
	shares, split := &p.shares, &p.split
	var first [degree + 1]float64
	first[0] = 1
	for a := range degree {
		first[a+1] = first[a] * shares[0]
	}
	var sum float64
	for d, fourth := 0, 1.0; d <= degree && fourth != 0; d, fourth = d+1, fourth*shares[3] {
		for c, outer := 0, fourth; c+d <= degree && outer != 0; c, outer = c+1, outer*shares[2] {
			var inner float64
			for b, rest := degree-c-d, degree-c-d; b >= 0; b-- {
				inner = inner*shares[1] + s.Shares[d][c][b]*first[rest-b]
			}
			sum += outer * inner
		}
	}
	for v, q := range split {
		if k := &s.Repeats[v]; q > 0 {
			sum += shares[v] * q * (k[0] + k[1]*shares[v] + k[2]*q)
		}
	}
	for i := range s.Arms {
		sum += s.Arms[i].need(p)
	}
	if s.Arms != nil {
		return max(sum, s.LeastNeed)
	}
	return sum
}

// NeverDecodes reports whether those of the first rounds whose SNR is above 0
// fail even without noise.
func (s *Surface) NeverDecodes(snr []float64) bool {
	heard := 0
	for i, x := range snr {
		if x > 0 {
			heard |= 1 << s.Slots[i]
		}
	}
	return s.Hopeless[heard]
}

// Crossing returns the factor by which the SNRs of the first rounds, not all 0,
// must be multiplied to reach the surface, or +Inf if none does. At the factor
// times exp(level·spread), the error rate depends on the level alone.
func (s *Surface) Crossing(snr []float64) (factor, spread float64) {
	r := s.ray(snr)
	if s.NeverDecodes(snr) {
		return math.Inf(1), 0
	}
	sum := r.snr[0] + r.snr[1] + r.snr[2] + r.snr[3]
	for v := range r.snr {
		r.snr[v] /= sum
	}
	t := s.cross(&r)
	if math.IsInf(t, 1) {
		return t, 0
	}
	return t / sum, s.spread(&r, t)
}

// spread returns the width in ln t of the waterfall where a ray crosses at t. The
// X that a block needs varies with a variance in proportion to X, so the width is
// √X over the slope of X − need. That is wide where a strong round has saturated.
func (s *Surface) spread(r *ray, t float64) float64 {
	const (
		// step is that of the difference quotient, about a waterfall's width.
		step = 0.02
		// flattest is the least slope. It bounds the width where every round has
		// saturated. TestModelFollowsASaturatedRound, in package lte, would
		// notice one that is too high.
		flattest = 0.1
	)
	p := r.at(t * (1 + step))
	slope := (p.total - s.need(&p)) / step
	return math.Sqrt(p.total) / math.Hypot(slope, flattest)
}

// cross solves X = need on a ray whose SNRs add up to 1. It takes secant steps,
// kept within a bracket, in y = t/(1 + t·Σu²), to which X is close.
func (s *Surface) cross(r *ray) float64 {
	const (
		maxSteps  = 100
		tolerance = 1e-6  // of the last step, which leaves an error of some 1e-10
		farthest  = 1e-12 // from the end of y, where t is as good as infinite
	)
	var bend float64
	for _, u := range r.snr {
		bend += u * u
	}
	end := 1 / bend
	lo, hi := 0.0, end
	lastY, lastGap := 0.0, -s.need(&point{shares: r.snr, split: r.split})
	y := -lastGap
	for range maxSteps {
		if !(y > lo && y < hi) {
			y = (lo + hi) / 2
		}
		if end-y < farthest {
			return math.Inf(1)
		}
		p := r.at(y / (1 - bend*y))
		gap := p.total - s.need(&p)
		if gap < 0 {
			lo = y
		} else {
			hi = y
		}
		step := gap * (y - lastY) / (gap - lastGap)
		lastY, lastGap, y = y, gap, y-step
		if math.Abs(step) < tolerance*min(y, end-y) {
			return y / (1 - bend*y)
		}
	}
	return lastY / (1 - bend*lastY) // in a bracket as narrow as a float64 allows
}
