package exact

import (
	"math"

	"harqlab/model/internal/dense"
	"harqlab/model/internal/special"
)

const (
	// runWidth is the range of amplitudes of the fades that share a rule. A wider
	// run needs fewer waves, and multiplies more zeros.
	runWidth = 6
	// The trapezoidal rule must resolve bellFrequency for the bell curve exp(−u²),
	// and waveMargin times the frequency of the waves.
	bellFrequency = 10
	waveMargin    = 1.2
	// likelyReach is how far below its tilted mean an amplitude is likely enough for its
	// waves to need the whole margin.
	likelyReach = 2
)

// offsets returns the range of the amplitude of a noncentral gamma variable whose
// noncentrality lies from least² to most², less least.
func (e *evaluator) offsets(least, most, depth float64) (low, high float64) {
	lift := func(centre float64) float64 { return e.shape / (math.Sqrt(centre*centre+e.shape) + centre) }
	return max(-least, lift(least)-1/(2*least)-math.Sqrt(depth)), most - least + lift(most) + math.Sqrt(e.tail)
}

// amplitudeStep returns the step of the trapezoidal rule over an amplitude of at
// least u, for a function with the given frequency.
func (e *evaluator) amplitudeStep(u, frequency float64) float64 {
	narrowing := 1 + min(1, (e.shape-0.5)/(u*u))
	return 2 * math.Pi / (e.density * (bellFrequency*math.Sqrt(narrowing) + frequency))
}

// peaks writes the transform for noncentralities λ from least to most, which are
// large and close together. The amplitude √v is then nearly normal and clear of 0,
// which suits the trapezoidal rule.
func (s *pass) peaks(out []dense.Matrix, l int, lambdas []float64, least, most float64) {
	defer s.arena.Release(s.arena.Mark())
	r, base := &s.rounds[l], math.Sqrt(least)
	unit, depth := r.scale*r.own, s.peakDepth(r, base)
	low, high := s.offsets(base, math.Sqrt(most), depth)
	high = min(high, math.Sqrt(math.Expm1(s.horizon/r.length)/unit)-base)

	// ln(1 + γ) rises fastest at γ = 1, or at the likely amplitude next to it.
	likely := low + max(0, math.Sqrt(depth)-math.Sqrt(max(0, depth-s.tail))-likelyReach)
	steepest := max(base+likely, min(1/math.Sqrt(unit), base+high))
	frequency := r.length * s.frequency(r.length*math.Log1p(unit*square(base+low)), r.length)
	step := s.amplitudeStep(steepest, waveMargin*frequency*2*steepest/(1/unit+steepest*steepest))

	// Offsets are kept apart from base, which is huge near ρ = 1.
	nodes := int(min(max(0, (high-low)/step+0.5), mostNodes))
	if s.exceeds(nodes) {
		return
	}
	ys := s.arena.Vector(nodes)
	low += step / 2
	for q := range ys {
		ys[q] = math.Log1p(unit * square(base+low+float64(q)*step))
	}
	law, weights := special.NoncentralGammaOf(s.shape), s.arena.Zeros(len(lambdas), len(ys))
	for i, lambda := range lambdas {
		centre, row := math.Sqrt(lambda), weights.Row(i)
		start := low - (centre - base)
		from, to := s.offsets(centre, centre, depth)
		for q := max(0, int((from-start)/step+0.5)); q < len(row) && start+float64(q)*step < to; q++ {
			row[q] = step * law.AmplitudeDensity(centre, start+float64(q)*step)
		}
	}
	var waves [3]dense.Matrix
	for order := range out {
		waves[order] = s.matrix(len(ys))
	}
	s.waves(waves[:len(out)], l, ys)
	for order := range out {
		dense.Mul(out[order], weights, waves[order])
	}
}

// peakDepth returns how many nats deep the amplitude is followed below its centre:
// the tail, plus what the damping pays for the information lost there. Each step of
// the iteration keeps it a safe bound.
func (s *pass) peakDepth(r *round, centre float64) float64 {
	const steps = 3
	unit, depth := r.scale*r.own, s.depth
	for range steps {
		lowest := max(0, centre-math.Sqrt(depth))
		depth = min(depth, s.tail+s.damping*r.length*math.Log1p((centre-lowest)*(centre+lowest)/(1/unit+lowest*lowest)))
	}
	return depth
}
