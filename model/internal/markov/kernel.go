package markov

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/dense"
	"harqlab/model/internal/quadrature"
)

// kernel takes functions f on one round's grid to E[f | a] on the grid of the
// round before or after it. Each column of a matrix is a function.
type kernel interface {
	apply(to, from dense.Matrix)
}

// banded is a kernel as a matrix, with a block for each panel of its rows.
type banded []block

// block holds the entries that are not negligible, from a row and a column on.
type block struct {
	row, column int
	entries     dense.Matrix
}

func (b banded) apply(to, from dense.Matrix) {
	for _, p := range b {
		dense.Mul(to.Slice(p.row, p.row+p.entries.Rows), p.entries, from.Slice(p.column, p.column+p.entries.Cols))
	}
}

const (
	// mostEntries bounds the kernels of one chain, to 48 MB.
	mostEntries = 6 << 20
	// A step onto a coarse panel is integrated over windowReach deviations to
	// each side, by a Gauss–Legendre rule of windowNodes nodes.
	windowReach = 9
	windowNodes = 44
)

// newBanded returns the kernel of the step s between two grids.
func (c *chain) newBanded(s step, to, from *grid) (banded, error) {
	b, sources := make(banded, 0, len(to.panels)), from.panels
	for _, p := range to.panels {
		reach := span{c.reach(s, p.lo).lo, c.reach(s, p.hi).hi}
		for len(sources) > 0 && sources[0].hi < reach.lo {
			sources = sources[1:]
		}
		count, column, columns := 0, 0, 0
		for ; count < len(sources) && sources[count].lo <= reach.hi; count++ {
			column, columns = sources[0].first, columns+sources[count].size
		}
		if c.entries += p.size * columns; c.entries > mostEntries {
			return nil, errRange
		}
		entries := c.arena.Zeros(p.size, columns)
		for i := range p.size {
			a, logRoot := to.nodes[p.first+i], to.logRoots[p.first+i]
			reach := c.reach(s, a)
			for _, q := range sources[:count] {
				if row := entries.Row(i)[q.first-column:][:q.size]; q.kind == coarse {
					c.interpolate(row, s, a, logRoot, from, q)
				} else {
					c.sample(row, s, a, logRoot, from, q, reach)
				}
			}
		}
		b = append(b, block{p.first, column, entries})
	}
	return b, c.ctx.Err()
}

// reach returns the amplitudes to which a step from a counts. If every factor
// falls with the amplitude, nothing pulls two rounds apart, so one of them is
// always a likely step from the other.
func (c *chain) reach(s step, a float64) span {
	centre, far := c.centre(s, a), s.deviation()*math.Sqrt(2*c.depth)
	if !c.falling || s.rho == 0 {
		return span{centre - far, centre + far}
	}
	near := s.deviation() * math.Sqrt(2*(c.level.tolerance()+mostMagnification))
	origin := func(centre float64) float64 { // the inverse of link.centre
		return math.Sqrt(max(0, max(0, centre)*centre-(c.law.Shape-0.5)*s.own)) / s.rho
	}
	return span{max(centre-far, min(centre-near, origin(a-near))), min(centre+far, max(centre+near, origin(a+near)))}
}

// sample fills the entries from a fine panel to the node a with the density of
// the step at the panel's nodes, which is Nyström's method.
func (k *link) sample(row []float64, s step, a, logRoot float64, from *grid, p panel, reach span) {
	logRoots := from.logRoots[p.first:][:len(row)]
	for j, next := range from.nodes[p.first:][:len(row)] {
		if next >= reach.lo && next <= reach.hi {
			row[j] = math.Exp(logRoot + logRoots[j] + k.logCoupling(&s, a, next, s.gap(a, next)))
		}
	}
}

// interpolate fills the entries from a coarse panel to the node a with the
// integrals of the step's density times each node's Lagrange polynomial. It
// measures places from the step's centre, so that they keep their digits.
func (k *link) interpolate(row []float64, s step, a, logRoot float64, from *grid, p panel) {
	centre, reach := k.centre(s, a), windowReach*s.deviation()
	window := span{max(p.lo-centre, -reach), min(p.hi-centre, reach)}
	if window.lo >= window.hi {
		return
	}
	defer k.arena.Release(k.arena.Mark())
	rule, basis := quadrature.Legendre(int(windowNodes*k.level.scale())), quadrature.Legendre(p.size)
	barycentric, terms := k.arena.Vector(p.size), k.arena.Vector(p.size)
	for j, x := range basis.Nodes {
		barycentric[j] = float64(1-j%2*2) * math.Sqrt(x*(1-x)*basis.Weights[j])
	}
	drift := (k.law.Shape - 0.5) * s.own / (centre + s.rho*a) // centre − rho·a
	for i, x := range rule.Nodes {
		offset := window.lo + window.width()*x
		next, place, sum := centre+offset, (centre-p.lo+offset)/p.width(), 0.0
		for j, node := range basis.Nodes {
			const apart = 1e-100 // keeps the quotient finite on a node
			terms[j] = barycentric[j] / (place - node + apart)
			sum += terms[j]
		}
		density := math.Exp(k.logDensity(next) + k.logCoupling(&s, a, next, drift+offset))
		floats.AddScaled(row, window.width()*rule.Weights[i]*density/sum, terms)
	}
	for j := range row {
		row[j] *= math.Exp(logRoot - from.logRoots[p.first+j])
	}
}
