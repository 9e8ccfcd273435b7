package quadrature

import (
	"math"
	"slices"
	"testing"
)

func TestLegendreIntegratesPolynomialsUpToItsDegree(t *testing.T) {
	sizes := []int{511, MaxNodes}
	for n := range 300 {
		sizes = append(sizes, n+1)
	}
	for _, n := range sizes {
		rule := Legendre(n)
		if len(rule.Nodes) != n || !slices.IsSorted(rule.Nodes) {
			t.Fatalf("Legendre(%d) has nodes %v", n, rule.Nodes)
		}
		for _, degree := range []float64{0, 1, float64(n), float64(2*n - 1)} {
			var sum float64
			for i, x := range rule.Nodes {
				sum += rule.Weights[i] * math.Pow(x, degree)
			}
			if got := sum * (degree + 1); !(math.Abs(got-1) < 2e-13) {
				t.Errorf("%d nodes give %.17g of the integral of x^%g", n, got, degree)
			}
		}
	}
}
