package markov

import (
	"math"

	"harqlab/model/internal/quadrature"
)

// grid is a quadrature rule for the amplitude of a round:
// E[f(a)] ≈ Σ roots[i]²·f(nodes[i]).
//
// A function on a grid is stored as its values times the roots. That halves the
// range of its exponents, and makes a step between two grids the transpose of
// the step back.
type grid struct {
	panels                 []panel
	nodes, roots, logRoots []float64
}

func (g *grid) top() float64 { return g.panels[len(g.panels)-1].hi }

// panel is a part of a grid with one rule.
type panel struct {
	span
	kind panelKind
	// It holds the grid's nodes from first to first + size − 1.
	first, size int
}

type panelKind int

const (
	// fine panels have nodes close enough to integrate a step's density.
	fine panelKind = iota
	// coarse panels are far wider than a step. Their nodes suffice to
	// interpolate what the step's density multiplies.
	coarse
	// A probe adds nothing to an integral. Its two nodes, at the ends of its
	// span, give the value and the slope of the integrand at a limit.
	probe
)

// emptyGrid returns room for the nodes of the panels, which are in ascending order.
func (k link) emptyGrid(panels []panel) *grid {
	size := 0
	for i := range panels {
		panels[i].first = size
		size += panels[i].size
	}
	return &grid{panels: panels, nodes: k.arena.Vector(size), roots: k.arena.Vector(size), logRoots: k.arena.Vector(size)}
}

// newGrid places the nodes of the panels.
func (k link) newGrid(panels []panel) *grid {
	g := k.emptyGrid(panels)
	for _, p := range panels {
		k.place(p, g.nodes[p.first:][:p.size], g.logRoots[p.first:][:p.size])
	}
	for i, logMass := range g.logRoots {
		g.logRoots[i], g.roots[i] = logMass/2, math.Exp(logMass/2)
	}
	return g
}

// place gives a panel's nodes, and the logarithms of their probabilities. From
// 0 the rule is Gauss–Jacobi in a², whose weight takes the factor a^(2m−1).
func (k link) place(p panel, nodes, logMasses []float64) {
	switch m := k.law.Shape; {
	case p.kind == probe:
		nodes[0], nodes[1] = p.lo, p.hi
		logMasses[0], logMasses[1] = k.logDensity(p.lo), k.logDensity(p.hi)
	case p.lo == 0:
		rule, scale := quadrature.Jacobi(p.size, m-1, 0), 2*m*math.Log(p.hi)-math.Log(m)-k.law.LogGamma
		for i, x := range rule.Nodes {
			nodes[i], logMasses[i] = p.hi*math.Sqrt(x), scale+math.Log(rule.Weights[i])-p.hi*p.hi*x
		}
	default:
		rule := quadrature.Legendre(p.size)
		for i, x := range rule.Nodes {
			nodes[i] = p.lo + p.width()*x
			logMasses[i] = math.Log(p.width()*rule.Weights[i]) + k.logDensity(nodes[i])
		}
	}
}
