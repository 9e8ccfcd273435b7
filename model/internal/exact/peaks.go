package exact

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/dense"
	"harqlab/model/internal/special"
)

// amplitude returns √λ at a fade.
func (r Round) amplitude(node fadeNode) float64 { return math.Sqrt(r.Shared * node.power / r.Own) }

// points handles a round that sees the common fade itself.
func (s spectra) points(out []dense.Matrix, r Round, fades fadeGrid) {
	defer s.arena.Release(s.arena.Mark())
	gammas := s.arena.Vector(len(fades))
	for i, node := range fades {
		gammas[i] = r.SNR * node.power
	}
	s.waves(out, gammas)
}

// peaks handles a run of fades with λ ≥ tail, writing out from the given row on.
// There the amplitude |√λ + w| is nearly normal and clear of 0, which suits the
// trapezoidal rule. The fades are close, and share its nodes.
func (s spectra) peaks(out []dense.Matrix, row int, r Round, fades fadeGrid) {
	defer s.arena.Release(s.arena.Mark())
	c, low, high := r.SNR*r.Own, r.amplitude(fades[0]), r.amplitude(fades[len(fades)-1])
	steepest := max(low-2, min(1/math.Sqrt(c), high+2)) // the likely amplitude at which ln(1 + γ) rises fastest
	frequency := 2.4 * s.contour.bandwidth / s.nats * steepest / (1/c + steepest*steepest)
	step := 2 * reach / float64(s.level.nodes(reach/math.Pi*(10+frequency)))
	start, span := step/2-reach, min(high+reach, math.Sqrt(math.Expm1(horizon*s.nats)/c))-(low-reach)

	// Node q has amplitude low + start + q·step. Offsets are kept apart from low,
	// which is huge near ρ = 1.
	gammas := s.arena.Vector(int(max(0, span/step+0.5)))
	for q := range gammas {
		gammas[q] = c * square(low+start+float64(q)*step)
	}
	weights := s.arena.Zeros(len(fades), len(gammas))
	for i, node := range fades {
		mean := r.amplitude(node)
		for q := range gammas {
			if offset := start + float64(q)*step - (mean - low); math.Abs(offset) < reach {
				i0, _ := special.ScaledBessel(2 * mean * (mean + offset))
				weights.Row(i)[q] = step * 2 * (mean + offset) * i0 * math.Exp(-offset*offset)
			}
		}
	}
	var waves [3]dense.Matrix
	for order := range out {
		waves[order] = s.arena.Matrix(len(gammas), 2*s.contour.size())
	}
	s.waves(waves[:len(out)], gammas)
	for order := range out {
		dense.Mul(out[order].Slice(row, row+len(fades)), weights, waves[order])
	}
}

// waves writes (1 + γ)^(−z), with z per nat, to a row of out[0] for each γ. With
// q = γ/(1 + γ), its derivatives by ln γ are −z·q and −z·q + z·(z + 1)·q² times
// itself. They go to out[1] and out[2], if there are such.
func (s spectra) waves(out []dense.Matrix, gammas []float64) {
	for i, gamma := range gammas {
		s.wave(out[0].Row(i), math.Log1p(gamma))
	}
	if len(out) == 1 {
		return
	}
	first, second := s.tabulate(len(gammas), func(z complex128) (complex128, complex128) {
		z = scaled(1/s.nats, z)
		return -z, z * (z + 1)
	})
	dense.MulElements(first, first, out[0])
	dense.MulElements(second, second, out[0])
	for i, gamma := range gammas {
		q := gamma / (1 + gamma)
		floats.ScaleTo(out[1].Row(i), q, first.Row(i))
		floats.AddScaledTo(out[2].Row(i), out[1].Row(i), q*q, second.Row(i))
	}
}
