package exact

import (
	"fmt"
	"math"

	"harqlab/model/internal/memo"
	"harqlab/model/internal/outage"
	"harqlab/model/internal/quadrature"
	"harqlab/model/internal/special"
)

// fadeGrid is a quadrature rule for the common fade h = μ + w, whose density is
// part of the weights. Its nodes are in ascending order of power.
type fadeGrid []fade

type fade struct {
	// power is |h|², and cross is 2·Re(h·μ̄)/|μ|, or 0 with no line of sight.
	power, cross float64
	weight       float64
	// alive counts the leading rounds whose outage this node adds to.
	alive int
}

// maxFades caps a grid, to bound the time and memory far outside the documented domain.
const maxFades = 1 << 17

var errGrid = fmt.Errorf("%w: the exact outage needs too fine a grid at these powers and this rate", outage.ErrNoValue)

// coherent returns the power of the part of the round's gain that the common
// fade and the line of sight fix.
func (r *round) coherent(f fade) float64 {
	return max(0, r.shared*f.power+r.apart*(r.apart+r.common*f.cross))
}

// weakest and strongest bound the amplitude of that part, if |h| is u or more
// and if it is u or less.
func (r *round) weakest(u float64) float64   { return max(0, math.Abs(r.common)*u-r.apart) }
func (r *round) strongest(u float64) float64 { return math.Abs(r.common)*u + r.apart }

// aliveIn returns the leading nodes that add to the outage of round l.
func (g fadeGrid) aliveIn(l int) fadeGrid {
	for len(g) > 0 && g[len(g)-1].alive <= l {
		g = g[:len(g)-1]
	}
	return g
}

// leastStart is the share of its upper end below which an interval is extended
// down to 0, so that it does not start next to the singularity there.
const leastStart = 0.02

// fadeRange returns the powers of the common fade that count. Without a line of
// sight the outage falls as that power grows, so the upper end needs no depth.
func (e *evaluator) fadeRange() (low, high float64) {
	low, high = lowerQuantile(e.shape, e.sight, e.depth), upperQuantile(e.shape, 0, e.tail)
	if e.sight > 0 {
		high = upperQuantile(e.shape, e.sight, e.depth)
	}
	if low < leastStart*high {
		low = 0
	}
	return low, high
}

// allowance returns how unlikely, in nats, the rounds' own fades may be and still
// count, once the common fade has the power t.
func (e *evaluator) allowance(t float64) float64 {
	if e.sight > 0 {
		return e.depth
	}
	return min(e.depth, upperQuantile(e.shape, 0, e.tail)-t)
}

// surprise returns a lower bound on −ln P(γ ≤ snr), for |h| ≥ u.
func (r *round) surprise(u, snr float64) float64 {
	if gap := r.weakest(u) - math.Sqrt(snr/r.scale); gap > 0 {
		return gap * gap / r.own
	}
	return 0
}

// narrowing is the factor by which a large shape lowers the variance of a fade's
// amplitude, from ½ toward ¼.
func (k *packet) narrowing() float64 { return max(1, 2-1/k.shape) }

// rule returns a Gauss rule on (0, 1). If it starts at 0, it allows for the factor
// x^(shape−1) of every density there.
func (e *evaluator) rule(nodes float64, fromZero bool) quadrature.Rule {
	exponent := e.shape - max(1, math.Floor(e.shape))
	if !fromZero || exponent == 0 {
		return quadrature.Legendre(e.nodes(nodes))
	}
	return singularRules.Get(singularity{e.nodes(nodes), exponent})
}

type singularity struct {
	nodes    int
	exponent float64
}

// keptRules bounds the cache of singularRules, to about 1 MB.
const keptRules = 1024

// singularRules holds Gauss–Jacobi rules whose weights are divided by x^exponent,
// so that they apply to the whole integrand.
var singularRules = memo.New(keptRules, func(s singularity) quadrature.Rule {
	rule := quadrature.Jacobi(s.nodes, s.exponent, 0)
	weights := make([]float64, len(rule.Nodes))
	for i, x := range rule.Nodes {
		weights[i] = rule.Weights[i] / ((s.exponent + 1) * math.Pow(x, s.exponent))
	}
	return quadrature.Rule{Nodes: rule.Nodes, Weights: weights}
})

// addRing adds the fades of the power t, which stand for an interval dt of it.
// With a line of sight the phase of the fade counts too. coupling then bounds how
// strongly the rounds depend on it, as a multiple of how its own density does.
func (e *evaluator) addRing(t, dt, coupling float64, alive int) {
	switch {
	case e.rayleigh():
		e.fades = append(e.fades, fade{power: t, weight: dt * math.Exp(-t), alive: alive})
	case coupling == 0:
		law, z := special.NoncentralGammaOf(e.shape), 2*math.Sqrt(e.sight*t)
		meanCross := 2 * math.Sqrt(t) * (1 + law.LogBesselSlope(z))
		e.fades = append(e.fades, fade{t, meanCross, dt * math.Exp(law.LogDensity(e.sight, t)), alive})
	default:
		e.addPhases(t, dt, coupling, alive)
	}
}

// The rule over the phase has phaseBase + phaseWidths·√concentration nodes on the
// half circle, of which it keeps those that count.
const phaseBase, phaseWidths = 3, 3.3

// addPhases lays the midpoint rule over the angle θ between the fade and the line
// of sight, which is periodic. With N antennas, (t, θ) has the density
//
//	t^(N−1)·sin^(2N−2) θ·exp(−|h − μ|²) / (√π·Γ(N − ½)).
func (e *evaluator) addPhases(t, dt, coupling float64, alive int) {
	u, sight, others := math.Sqrt(t), math.Sqrt(e.sight), e.shape-1
	concentration := 2 * u * sight
	n := e.nodes(phaseBase + phaseWidths*math.Sqrt(e.narrowing()*concentration*(1+coupling)+2*others))
	step := math.Pi / float64(n)
	logGamma, _ := math.Lgamma(e.shape - 0.5)
	radial, before := -square(u-sight)-logGamma, math.Inf(-1)
	for i := range n {
		sin, cos := math.Sincos(step * (float64(i) + 0.5) / 2)
		logDensity := radial - 2*concentration*sin*sin
		if others > 0 {
			logDensity += others * math.Log(4*t*square(sin*cos))
		}
		if logDensity > -e.depth {
			e.fades = append(e.fades, fade{t, 2 * u * (1 - 2*sin*sin), dt * step / math.SqrtPi * math.Exp(logDensity), alive})
		} else if logDensity < before {
			return
		}
		before = logDensity
	}
}

// coupling returns the round's share of the coupling of [evaluator.addRing], if
// its factor changes as fast as any can: as e^−λ with its noncentrality λ.
func (r *round) coupling() float64 {
	if r.apart == 0 {
		return 0
	}
	return math.Abs(r.common) / (1 + r.common)
}
