package exact

import (
	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/dense"
)

// chain differentiates outages of the form p_l = Re Σ_nodes weight·∏_(k≤l) m_k,
// in which m_k depends on the SNR of round k alone. Every derivative is then a
// dot product over the nodes. Later rounds may cover fewer nodes.
type chain struct {
	arena *dense.Arena
	// first is the first round whose outage comes from this chain.
	first int
	// width is the length of a complex vector, or 0 if the numbers are real.
	width int
	// terms holds each round's summands.
	terms  [][]float64
	rounds []factor
	// rate describes the weights as a function of ln Nats. It may be empty.
	rate factor
}

// factor holds the conjugates of m′/m and m″/m at each node, so that a real dot
// product gives the real part of a complex one.
type factor struct{ slope, bend []float64 }

func (c *chain) add(terms []float64, f factor) {
	c.terms, c.rounds = append(c.terms, terms), append(c.rounds, f)
}

// variable returns the factor that depends on variable v of an [Expansion].
func (c chain) variable(v int) factor {
	if v == 0 {
		return c.rate
	}
	return c.rounds[v-1]
}

func (c chain) addJacobian(jacobian dense.Matrix) {
	for l := c.first; l < len(c.terms); l++ {
		for v := range l + 2 {
			jacobian.Row(l)[v] += dot(c.variable(v).slope, c.terms[l])
		}
	}
}

// addCurvature sweeps once from the last round to the first.
func (c chain) addCurvature(hessian dense.Matrix, weights []float64) {
	defer c.arena.Release(c.arena.Mark())
	later, moved := c.arena.Zeros(1, len(c.terms[0])).Data[:0], c.arena.Vector(len(c.terms[0]))
	for l := len(c.terms) - 1; l >= 0; l-- {
		if l >= c.first && weights[l] != 0 {
			later = later[:len(c.terms[l])]
			floats.AddScaled(later, weights[l], c.terms[l])
		}
		n, row := len(later), hessian.Row(l+1)
		row[l+1] += dot(c.rounds[l].bend, later)
		c.multiply(moved[:n], c.rounds[l].slope[:n], later)
		for v := range l + 1 {
			row[v] += dot(c.variable(v).slope, moved[:n])
		}
	}
	hessian.Data[0] += dot(c.rate.bend, later)
}

// multiply sets out to the conjugate of a, times b.
func (c chain) multiply(out, a, b []float64) {
	if c.width == 0 {
		floats.MulTo(out, a, b)
		return
	}
	shaped := func(v []float64) dense.Matrix { return dense.Matrix{Rows: len(v) / c.width, Cols: c.width, Data: v} }
	dense.MulConjugate(shaped(out), shaped(a), shaped(b))
}

// dot returns the dot product over the nodes that both vectors cover.
func dot(a, b []float64) float64 {
	n := min(len(a), len(b))
	return dense.Dot(a[:n], b)
}
