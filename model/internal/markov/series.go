package markov

import (
	"math"

	"harqlab/model/internal/dense"
)

// series is a kernel of low rank. With x = a², the coupling of a step is
//
//	own^−m·e^(−rho²·(x + x′)/own)·Σ_j (rho²·x·x′/own²)^j/(j!·(m)_j),
//
// and few terms suffice where rho²·x·x′/own² is small.
type series struct {
	arena *dense.Arena
	// The kernel is spread·gather. Row j of gather, and column j of spread, hold
	// one side of term j.
	spread, gather dense.Matrix
}

func (s *series) apply(to, from dense.Matrix) {
	mark := s.arena.Mark()
	moments := s.arena.Matrix(s.gather.Rows, from.Cols)
	dense.Mul(moments, s.gather, from)
	dense.Mul(to, s.spread, moments)
	s.arena.Release(mark)
}

// mostTerms keeps the terms of a series far from overflow.
const mostTerms = 100

// terms returns how many terms the series into round l needs. It is 0 if a matrix
// is better: on a shared grid, or with more terms than either grid has nodes.
func (c *chain) terms(l int) int {
	r, before, to, from := c.rounds[l], c.rounds[l-1], c.grids[l], c.grids[l-1]
	if to == from || len(to.nodes) == 0 || len(from.nodes) == 0 {
		return 0
	}
	// With their information bounded, a·a′ is largest if two rounds share it equally.
	product := math.Expm1(c.information/2/min(r.length, before.length)) / math.Sqrt(r.gain*before.gain)
	z := r.step.rho / r.step.own * min(product, to.top()*from.top())
	sum, term, tolerance := 1.0, 1.0, math.Exp(-c.level.tolerance())
	for j := 1; j <= min(mostTerms, len(to.nodes), len(from.nodes)) && sum < math.MaxFloat64; j++ {
		if term *= z * z / (float64(j) * (c.law.Shape + float64(j-1))); term < tolerance*sum {
			return j
		}
		sum += term
	}
	return 0
}

// newSeries returns the first terms of the step s between two grids.
func (k link) newSeries(s step, terms int, to, from *grid) *series {
	kernel := &series{k.arena, k.arena.Matrix(len(to.nodes), terms), k.arena.Matrix(terms, len(from.nodes))}
	decay, ratios := s.rho*s.rho/s.own, k.arena.Vector(terms)
	for j := range ratios {
		ratios[j] = s.rho / s.own / math.Sqrt(float64(j+1)*(k.law.Shape+float64(j)))
	}
	side := func(g *grid, entries []float64, byNode, byTerm int) {
		for i, a := range g.nodes {
			x := a * a
			entry := math.Exp(g.logRoots[i] - decay*x - k.law.Shape*s.logOwn/2)
			for j, ratio := range ratios {
				entries[i*byNode+j*byTerm] = entry
				entry *= ratio * x
			}
		}
	}
	side(to, kernel.spread.Data, terms, 1)
	side(from, kernel.gather.Data, 1, len(from.nodes))
	return kernel
}

// reversed returns the kernel of the step back, which is the transpose.
func (s *series) reversed() *series {
	return &series{s.arena, transposed(s.arena, s.gather), transposed(s.arena, s.spread)}
}

func transposed(arena *dense.Arena, m dense.Matrix) dense.Matrix {
	t := arena.Matrix(m.Cols, m.Rows)
	for i := range m.Rows {
		for j, entry := range m.Row(i) {
			t.Data[j*m.Rows+i] = entry
		}
	}
	return t
}
