// Package quadrature supplies Gauss–Legendre rules, each computed once.
//
// It does not use gonum's quad.Legendre, whose 26-point rule is wrong in
// v0.17.0: its weights on [0, 1] add up to 0.989.
package quadrature

import (
	"math"
	"sync"
)

// MaxNodes is the size of the largest rule.
const MaxNodes = 1024

// Rule approximates ∫₀¹ f by Σ Weights[i]·f(Nodes[i]), with the nodes in
// ascending order. It is shared: read only.
type Rule struct {
	Nodes, Weights []float64
}

var cache [MaxNodes + 1]struct {
	once sync.Once
	rule Rule
}

// Legendre returns the rule with n ≥ 1 nodes, or the largest if n > MaxNodes.
func Legendre(n int) Rule {
	n = min(n, MaxNodes)
	entry := &cache[n]
	entry.once.Do(func() { entry.rule = newRule(n) })
	return entry.rule
}

// newRule finds the zeros cos θ of the Legendre polynomial by Newton's method
// in θ. The first guess has two digits or more, so four steps reach them all.
func newRule(n int) Rule {
	r := Rule{make([]float64, n), make([]float64, n)}
	for i := range (n + 1) / 2 {
		theta, slope := math.Pi*(float64(i)+0.75)/(float64(n)+0.5), 0.0
		for range 4 {
			var value float64
			value, slope = legendre(n, theta)
			theta -= value / slope
		}
		sin, cos := math.Sincos(theta / 2)
		r.Nodes[i], r.Nodes[n-1-i] = sin*sin, cos*cos
		r.Weights[i], r.Weights[n-1-i] = 1/(slope*slope), 1/(slope*slope)
	}
	return r
}

// legendre returns P_n(cos θ) and its derivative by θ. The recurrence is in
// P_k − P_(k−1) and 1 − cos θ, which keeps its digits near θ = 0.
func legendre(n int, theta float64) (value, slope float64) {
	sin := math.Sin(theta / 2)
	gap, rise := 2*sin*sin, 0.0
	value = 1
	for k := range n {
		share := 1 / float64(k+1)
		rise = (1-share)*rise - (2-share)*gap*value
		value += rise
	}
	return value, float64(n) * (rise - gap*value) / math.Sin(theta)
}
