package markov

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/dense"
)

// pilot is a rough chain that finds where the outage of IR lies. It gives
//
//	Λ_l(c) = ln E[e^(−c·V_l)]
//
// to a few nats for real tilts c, where V_l is the information after round l.
// All its terms are positive, so it holds at any depth in the tail.
type pilot struct {
	link
	nodes, masses []float64
	// steps[lag] is the stochastic matrix of a step.
	steps map[int]dense.Matrix
}

const (
	// The spacing of a pilot's nodes is at most pilotStep, pilotShare of the
	// amplitude, and what changes ln π by pilotRise.
	pilotStep  = 0.3
	pilotShare = 0.3
	pilotRise  = 4
	// lumpShare is the share of the threshold below which the information of
	// all rounds together is negligible. One node stands for all such amplitudes.
	lumpShare = 1e-3
	// tiltsAtOnce is the number of tilts in a pass, a multiple of 8.
	tiltsAtOnce = 16
)

func (k link) newPilot() pilot {
	var gain float64
	for _, r := range k.rounds {
		gain += r.gain * r.length
	}
	m, scale := k.law.Shape, max(k.nats, k.noise*lumpShare)
	lump := math.Sqrt(lumpShare * min(1, scale/gain, min(1, scale)/k.mostGain()))
	p := pilot{link: k, steps: map[int]dense.Matrix{}}
	top := k.ceiling(2*k.level.tolerance(), k.level.deepest())
	for a := max(lump, k.lowest(k.level.deepest())); a < top; {
		spacing := 1 / math.Hypot(1/pilotStep+1/(pilotShare*a), ((2*m-1)/a-2*a)/pilotRise)
		width := spacing
		if a == lump {
			width = spacing/2 + a/(2*m)
		}
		p.nodes, p.masses = append(p.nodes, a), append(p.masses, math.Log(width)+k.logDensity(a))
		a += spacing
	}
	for _, r := range k.rounds[1:] {
		if _, known := p.steps[r.step.lag]; !known {
			p.steps[r.step.lag] = p.newStep(r.step)
		}
	}
	normalise(p.masses)
	return p
}

func (k link) mostGain() (gain float64) {
	for _, r := range k.rounds {
		gain = max(gain, r.gain)
	}
	return gain
}

// ceiling returns the highest amplitude that counts for IR, which is that at the
// given depth. A weak round of a short packet adds more noise than information,
// so failure can favour its amplitudes down to the depth weakDepth.
func (k link) ceiling(depth, weakDepth float64) float64 {
	const weakSNR = 10
	top := k.highest(depth)
	for _, r := range k.rounds {
		if k.noise > 0 && r.gain*top*top < weakSNR {
			top = max(top, min(math.Sqrt(weakSNR/r.gain), k.highest(weakDepth)))
		}
	}
	return top
}

// newStep samples the step while the masses are still logarithms. A step that
// is narrower than the spacing becomes the identity.
func (p *pilot) newStep(s step) dense.Matrix {
	m := p.arena.Matrix(len(p.nodes), len(p.nodes))
	for i, a := range p.nodes {
		row := m.Row(i)
		for j, next := range p.nodes {
			row[j] = p.masses[j] + p.logCoupling(&s, a, next, s.gap(a, next))
		}
		normalise(row)
	}
	return m
}

// normalise turns logarithms of weights into probabilities.
func normalise(v []float64) {
	most, sum := slices.Max(v), 0.0
	for i, x := range v {
		v[i] = math.Exp(x - most)
		sum += v[i]
	}
	floats.Scale(1/sum, v)
}

// extend appends Λ_l(c) for each of tiltsAtOnce tilts to cumulants[l].
func (p pilot) extend(cumulants [][]float64, tilts []float64) {
	defer p.arena.Release(p.arena.Mark())
	size := len(p.nodes)
	state, spare := dense.Matrix{Rows: size, Cols: len(tilts), Data: p.arena.Ones(size * len(tilts))}, p.arena.Matrix(size, len(tilts))
	totals, exponents := p.arena.Zeros(1, len(tilts)).Data, p.arena.Vector(size)
	information, variances := p.arena.Vector(size), p.arena.Vector(size)
	for l, r := range p.rounds {
		if l > 0 {
			dense.Mul(spare, p.steps[r.step.lag], state)
			state, spare = spare, state
		}
		for i, a := range p.nodes {
			information[i], variances[i] = r.information(a), r.variance(a, p.noise)
		}
		for j, c := range tilts {
			most, sum := math.Inf(-1), 0.0
			for i, u := range information {
				exponents[i] = c * (c*variances[i]/2 - u)
				most = max(most, exponents[i])
			}
			for i, exponent := range exponents {
				entry := &state.Data[i*len(tilts)+j]
				*entry = max(*entry*math.Exp(exponent-most), leastState)
				sum += p.masses[i] * *entry
			}
			for i := range size {
				state.Data[i*len(tilts)+j] /= sum
			}
			totals[j] += most + math.Log(sum)
		}
		cumulants[l] = append(cumulants[l], totals...)
	}
}

// leastState stands in for a state that underflows. That can only raise Λ, so
// Chernoff's bounds still hold.
const leastState = 1e-300
