package exact

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/dense"
)

// Expansion holds derivatives of each round's outage p_l. Variable 0 is the
// logarithm of the rate, and variable k+1 that of the SNR of round k.
type Expansion struct {
	// Jacobian has a row for each round and a column for each variable.
	Jacobian dense.Matrix
	// Weighted is the lower triangle of Σ weights_l·∇²p_l, and Last that of the
	// last round's ∇²p.
	Weighted, Last dense.Matrix
}

// NewExpansion returns an expansion of zeros.
func NewExpansion(rounds, variables int) Expansion {
	return Expansion{dense.New(rounds, variables), dense.New(variables, variables), dense.New(variables, variables)}
}

// part is a summand of an [Expansion].
type part interface {
	addJacobian(jacobian dense.Matrix)
	// addCurvature adds the lower triangle of Σ weights_l·∇²p_l.
	addCurvature(hessian dense.Matrix, weights []float64)
}

// expander sums parts. last holds the weights that pick the last round.
type expander struct {
	Expansion
	weights, last []float64
}

func (x expander) add(p part) {
	p.addJacobian(x.Jacobian)
	p.addCurvature(x.Weighted, x.weights)
	p.addCurvature(x.Last, x.last)
}

// Expand returns the derivatives at level 0 of a link that is not static, given
// a weight for each round.
func (e *Evaluator) Expand(ctx context.Context, k Link, weights []float64) (Expansion, error) {
	n := len(k.Rounds)
	x := expander{NewExpansion(n, n+1), weights, make([]float64, n)}
	x.last[n-1] = 1
	e.arena.Release(dense.Mark{})
	x.add(e.firstRound(k))
	switch k.Combining {
	case Selection:
		x.add(e.selectionChain(k))
	case Chase:
		e.expandChase(k, x)
	}
	x.deriveRate(k.Nats)
	if k.Combining == Incremental {
		return x.Expansion, e.expandIncremental(ctx, k, x)
	}
	return x.Expansion, ctx.Err()
}

// deriveRate fills in the derivatives by ln R of the parts so far, in which the
// rate acts only through the ratio of each SNR to 2^R − 1.
func (x expander) deriveRate(nats float64) {
	speed := -nats / math.Expm1(-nats) // the derivatives of ln(2^R − 1) by ln R
	acceleration := speed * (1 + nats - speed)
	for l := range x.Jacobian.Rows {
		common := floats.Sum(x.Jacobian.Row(l))
		x.Jacobian.Row(l)[0] = -speed * common
		x.Weighted.Data[0] -= acceleration * x.weights[l] * common
		x.Last.Data[0] -= acceleration * x.last[l] * common
	}
	for _, hessian := range []dense.Matrix{x.Weighted, x.Last} {
		for v := 1; v < hessian.Rows; v++ {
			var sum float64
			for w := 1; w < hessian.Rows; w++ {
				sum += hessian.Row(max(v, w))[min(v, w)]
			}
			hessian.Row(v)[0] = -speed * sum
			hessian.Data[0] += speed * speed * sum
		}
	}
}

// edge holds the derivatives by ln b, for the first round's b = (2^R − 1)/SNR,
// that no chain covers: those of the first round's own outage and, for Type I
// if that round sees the common fade itself, those of the upper limit t = b.
type edge struct {
	// terms is ∂p_l/∂ln b; growth and slopes are the derivatives of its
	// logarithm by ln b and by the other rounds' ln SNR.
	terms, growth, slopes []float64
}

func (e *Evaluator) firstRound(k Link) edge {
	m := e.arena.Zeros(3, len(k.Rounds))
	g := edge{m.Row(0), m.Row(1), m.Row(2)}
	x := k.threshold()
	b := x / k.Rounds[0].SNR
	g.terms[0], g.growth[0] = b*math.Exp(-b), 1-b
	for l := 1; l < len(k.Rounds) && k.Combining == Selection && k.Rounds[0].Own == 0; l++ {
		cdf, slope, _, drift := k.Rounds[l].failureDerivatives(x, b)
		g.terms[l], g.growth[l], g.slopes[l] = g.terms[l-1]*cdf, g.growth[l-1]+drift, slope
	}
	return g
}

func (g edge) addJacobian(jacobian dense.Matrix) {
	for l, term := range g.terms {
		jacobian.Row(l)[1] -= term
	}
}

func (g edge) addCurvature(hessian dense.Matrix, weights []float64) {
	var later float64
	for l := len(g.terms) - 1; l >= 0; l-- {
		later += weights[l] * g.terms[l]
		hessian.Row(l + 1)[1] -= later * g.slopes[l]
		hessian.Row(1)[1] += weights[l] * g.terms[l] * g.growth[l]
	}
}
