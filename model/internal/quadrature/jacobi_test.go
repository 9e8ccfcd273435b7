package quadrature

import (
	"math"
	"slices"
	"testing"
)

// A rule of n nodes gives the first 2n moments of the beta distribution exactly.
// The high moments rest on the smallest weights.
func TestJacobiHasTheMomentsOfTheBetaDistribution(t *testing.T) {
	exponents := []float64{-0.5, 0, 0.3, 7, 3199, 1e5}
	for _, n := range []int{1, 2, 7, 26, 100} {
		for _, a := range exponents {
			for _, b := range exponents {
				rule, want := Jacobi(n, a, b), 1.0
				if !slices.IsSorted(rule.Nodes) || rule.Nodes[0] <= 0 || rule.Nodes[n-1] >= 1 {
					t.Fatalf("Jacobi(%d, %g, %g) has the nodes %v", n, a, b, rule.Nodes)
				}
				for k := 0.0; k < float64(2*n) && want > 1e-250; k++ {
					var got float64
					for i, u := range rule.Nodes {
						got += rule.Weights[i] * math.Pow(u, k)
					}
					if !(math.Abs(got/want-1) < 2e-11) {
						t.Fatalf("Jacobi(%d, %g, %g): moment %g is %g, want %g", n, a, b, k, got, want)
					}
					want *= (a + 1 + k) / (a + b + 2 + k)
				}
			}
		}
	}
}
