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

// Expandable reports whether [Evaluator.Expand] takes the link. The others cost
// so little to evaluate that finite differences serve.
func (k Link) Expandable() bool { return !k.static() && k.Combining != Chase }

// Expand returns the derivatives at level 0. They are valid until the next call
// of a method of e.
func (e *Evaluator) Expand(ctx context.Context, k Link) (Expansion, error) {
	e.arena.Release(dense.Mark{})
	if k.Combining == Selection {
		return e.expandSelection(k), ctx.Err()
	}
	chains, err := e.incrementalOutage(ctx, k, 0, e.arena.Vector(len(k.Rounds)), true)
	if err != nil {
		return Expansion{}, err
	}
	n := len(k.Rounds)
	jacobian := e.arena.Zeros(n, n+1)
	for _, c := range chains {
		c.addJacobian(jacobian)
	}
	// The first round has a closed form, in b = (2^R − 1)/SNR.
	b := k.threshold() / k.Rounds[0].SNR
	slope, bend := -b*math.Exp(-b), b*(1-b)*math.Exp(-b)
	speed, acceleration := k.thresholdDerivatives()
	jacobian.Data[0], jacobian.Data[1] = -speed*slope, slope

	return Expansion{jacobian, func(weights []float64) dense.Matrix {
		hessian := e.arena.Zeros(n+1, n+1)
		hessian.Row(0)[0] = weights[0] * (speed*speed*bend - acceleration*slope)
		hessian.Row(1)[0], hessian.Row(1)[1] = -weights[0]*speed*bend, weights[0]*bend
		for _, c := range chains {
			c.addCurvature(&e.arena, hessian, weights)
		}
		return hessian
	}}, nil
}

// thresholdDerivatives returns the first two derivatives of ln(2^R − 1) by ln R.
func (k Link) thresholdDerivatives() (speed, acceleration float64) {
	speed = -k.Nats / math.Expm1(-k.Nats)
	return speed, speed * (1 + k.Nats - speed)
}

// expandSelection differentiates by the SNRs. The rate acts only through their
// ratios to 2^R − 1, so its derivatives are sums of theirs.
func (e *Evaluator) expandSelection(k Link) Expansion {
	n := len(k.Rounds)
	e.fades.forSelection(k, 0)
	inner := e.selectionChain(k, e.fades)
	jacobian := e.arena.Zeros(n, n+1)
	inner.addJacobian(jacobian)
	first := e.firstRound(k)
	speed, acceleration := k.thresholdDerivatives()
	for l := range n {
		jacobian.Row(l)[1] -= first.terms[l]
		jacobian.Row(l)[0] = -speed * floats.Sum(jacobian.Row(l))
	}
	return Expansion{jacobian, func(weights []float64) dense.Matrix {
		hessian := e.arena.Zeros(n+1, n+1)
		inner.addCurvature(&e.arena, hessian, weights)
		first.addCurvature(hessian, weights)
		for v := 1; v <= n; v++ {
			var sum float64
			for w := 1; w <= n; w++ {
				sum += hessian.Row(max(v, w))[min(v, w)]
			}
			hessian.Row(v)[0] = -speed * sum
			hessian.Data[0] += speed*speed*sum + acceleration/speed*weights[v-1]*jacobian.Row(v - 1)[0]
		}
		return hessian
	}}
}

// selectionChain returns the chain of Type I over the fades, for every round but the first.
func (e *Evaluator) selectionChain(k Link, fades fadeGrid) chain {
	c := chain{first: 1, terms: make([][]float64, 0, len(k.Rounds)), rounds: make([]factor, 0, len(k.Rounds))}
	before := e.arena.Vector(len(fades))
	for i, node := range fades {
		before[i] = node.weight
	}
	threshold := k.threshold()
	for l, r := range k.Rounds {
		fades = fades.aliveIn(l)
		m := e.arena.Zeros(3, len(fades))
		terms, f := m.Row(0), factor{m.Row(1), m.Row(2)}
		copy(terms, before)
		for i := 0; i < len(fades) && r.Own > 0; i++ {
			var cdf float64
			cdf, f.slope[i], f.bend[i], _ = r.failureDerivatives(threshold, fades[i].power)
			terms[i] *= cdf
		}
		c.add(terms, f)
		before = terms
	}
	return c
}

// failureDerivatives returns F = P(γ ≤ x | t) and, relative to F, its first two
// derivatives by ln SNR and its first by ln t.
func (r Round) failureDerivatives(x, t float64) (cdf, slope, bend, drift float64) {
	law := r.failure(x, t)
	if law.CDF == 0 {
		return 0, 0, 0, 0
	}
	v := x / r.SNR / r.Own
	return law.CDF, -v * law.Density / law.CDF, v * ((1-v)*law.Density + law.Drift) / law.CDF, -law.Drift / law.CDF
}

// edge holds the derivatives by ln b, for the first round's b = (2^R − 1)/SNR,
// that the chain of Type I lacks: those of the first round's own outage and, if
// that round sees the common fade itself, those of the upper limit t = b.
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
	for l := 1; l < len(k.Rounds) && k.Rounds[0].Own == 0; l++ {
		cdf, slope, _, drift := k.Rounds[l].failureDerivatives(x, b)
		g.terms[l], g.growth[l], g.slopes[l] = g.terms[l-1]*cdf, g.growth[l-1]+drift, slope
	}
	return g
}

func (g edge) addCurvature(hessian dense.Matrix, weights []float64) {
	var later float64
	for l := len(g.terms) - 1; l >= 0; l-- {
		later += weights[l] * g.terms[l]
		hessian.Row(l + 1)[1] -= later * g.slopes[l]
		hessian.Row(1)[1] += weights[l] * g.terms[l] * g.growth[l]
	}
}
