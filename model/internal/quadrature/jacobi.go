package quadrature

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/lapack/gonum"

	"harqlab/model/internal/memo"
)

// Jacobi returns the Gauss–Jacobi rule with 1 ≤ n ≤ MaxNodes nodes for the beta
// distribution whose density is proportional to u^a·(1 − u)^b, with a, b > −1:
//
//	Σ Weights[i]·f(Nodes[i]) ≈ ∫₀¹ u^a·(1 − u)^b·f(u) du / B(a + 1, b + 1).
//
// The weights add up to 1, so the exponents may be in the thousands, and each
// has a small relative error unless it is below 1e-300.
func Jacobi(n int, a, b float64) Rule { return jacobiRules.Get(jacobiKey{min(n, MaxNodes), a, b}) }

type jacobiKey struct {
	n    int
	a, b float64
}

// keptJacobiRules bounds the cache, to about 2 MB for rules of 64 nodes.
const keptJacobiRules = 2048

var jacobiRules = memo.New(keptJacobiRules, newJacobi)

// newJacobi follows Golub and Welsch: the nodes are the eigenvalues of the
// matrix of the three-term recurrence. A Newton step then restores the relative
// accuracy of the nodes near 0.
func newJacobi(key jacobiKey) Rule {
	if key.a > key.b { // nodes that crowd near 1 are found more accurately near 0
		rule := newJacobi(jacobiKey{key.n, key.b, key.a})
		slices.Reverse(rule.Nodes)
		slices.Reverse(rule.Weights)
		for i, u := range rule.Nodes {
			rule.Nodes[i] = 1 - u
		}
		return rule
	}
	r := newRecurrence(key)
	nodes, weights := make([]float64, key.n), make([]float64, key.n)
	copy(nodes, r.diagonal)
	copy(weights, r.beside[1:]) // as scratch space
	if !(gonum.Implementation{}).Dsterf(key.n, nodes, weights) {
		panic("quadrature: a Jacobi exponent is not a number above -1")
	}
	for i := range nodes {
		step, _ := r.at(nodes[i])
		if !math.IsNaN(step) {
			nodes[i] -= step
		}
		_, weights[i] = r.at(nodes[i])
	}
	return Rule{nodes, weights}
}

// recurrence defines orthonormal polynomials by p_0 = 1 and
// beside[k+1]·p_(k+1) = (u − diagonal[k])·p_k − beside[k]·p_(k−1).
type recurrence struct{ diagonal, beside []float64 }

// newRecurrence builds the coefficients from those of the beta distribution's
// continued fraction, which are all positive, so that nothing cancels.
func newRecurrence(key jacobiKey) recurrence {
	r := recurrence{make([]float64, key.n), make([]float64, key.n+1)}
	a, b := key.a, key.b
	even, odd := 0.0, (a+1)/(a+b+2)
	for i := range key.n {
		r.diagonal[i] = even + odd
		k := float64(i + 1)
		s := 2*k + a + b
		even = k * (k + b) / (s * (s + 1))
		r.beside[i+1] = math.Sqrt(odd * even)
		odd = (k + a + 1) * (k + a + b + 1) / ((s + 1) * (s + 2))
	}
	return r
}

// at returns Newton's step p_n/p_n′ at u, and the weight 1/Σ_(k<n) p_k² of a
// node there. Where the polynomials overflow, they are NaN and 0.
func (r recurrence) at(u float64) (step, weight float64) {
	var before, slopeBefore, slope, squares float64
	value := 1.0
	for k, centre := range r.diagonal {
		if squares += value * value; squares > 1e300 {
			return math.NaN(), 0
		}
		scale := 1 / r.beside[k+1]
		slope, slopeBefore = (value+(u-centre)*slope-r.beside[k]*slopeBefore)*scale, slope
		value, before = ((u-centre)*value-r.beside[k]*before)*scale, value
	}
	return value / slope, 1 / squares
}
