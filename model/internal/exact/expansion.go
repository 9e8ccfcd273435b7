package exact

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/dense"
)

// Expansion holds the first and second derivatives of each round's outage p_l.
// Variable 0 is the logarithm of the rate, and variable k+1 that of the SNR of
// round k.
type Expansion struct {
	// Jacobian has a row for each round and a column for each variable.
	Jacobian dense.Matrix
	// Curvature returns the lower triangle of Σ weights_l·∇²p_l.
	Curvature func(weights []float64) dense.Matrix
}

// part is a summand of an [Expansion].
type part interface {
	addJacobian(jacobian dense.Matrix)
	addCurvature(hessian dense.Matrix, weights []float64)
}

// Expand returns the derivatives at level 0 of a link that is not static. They
// are valid until the next call of a method of e.
func (e *Evaluator) Expand(ctx context.Context, k Link) (Expansion, error) {
	e.arena.Release(dense.Mark{})
	n := len(k.Rounds)
	// In the relative parts, the rate acts only through each SNR's ratio to
	// 2^R − 1. They leave its derivatives, which are sums of the others, to us.
	relative, complete, err := []part{e.firstRound(k)}, []part(nil), ctx.Err()
	switch k.Combining {
	case Selection:
		relative = append(relative, e.selectionChain(k))
	case Chase:
		relative = append(relative, e.chaseOutage(k, 0, e.arena.Vector(n), true)...)
	case Incremental:
		complete, err = e.incrementalOutage(ctx, k, 0, e.arena.Vector(n), true)
	}
	if err != nil {
		return Expansion{}, err
	}

	// The first two derivatives of ln(2^R − 1) by ln R.
	speed := -k.Nats / math.Expm1(-k.Nats)
	acceleration := speed * (1 + k.Nats - speed)

	jacobian, common := e.arena.Zeros(n, n+1), e.arena.Vector(n)
	for _, p := range relative {
		p.addJacobian(jacobian)
	}
	for l := range n {
		common[l] = floats.Sum(jacobian.Row(l))
		jacobian.Row(l)[0] = -speed * common[l]
	}
	for _, p := range complete {
		p.addJacobian(jacobian)
	}
	return Expansion{jacobian, func(weights []float64) dense.Matrix {
		hessian := e.arena.Zeros(n+1, n+1)
		for _, p := range relative {
			p.addCurvature(hessian, weights)
		}
		for v := 1; v <= n; v++ {
			sum := hessian.SymmetricSum(v, 1)
			hessian.Row(v)[0] = -speed * sum
			hessian.Data[0] += speed*speed*sum - acceleration*weights[v-1]*common[v-1]
		}
		for _, p := range complete {
			p.addCurvature(hessian, weights)
		}
		return hessian
	}}, nil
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
