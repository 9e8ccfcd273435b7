package special

import "math"

const (
	// debyeRadius is the least √(ν² + z²) at which debyeTerms terms of Debye's
	// expansion of I_ν(z) have an error below 1e-15. The power series serves below it.
	debyeRadius = 30
	debyeTerms  = 14
)

// logBessel computes [NoncentralGamma.LogBessel] for the shape m with no table.
func logBessel(m, z float64) float64 {
	nu := m - 1
	r := math.Hypot(nu, z)
	if r < debyeRadius {
		sum, term := 1.0, 1.0
		for k := 1; k < len(reciprocal) && term > 1e-17*sum; k++ {
			term *= z * z / 4 * reciprocal[k] / (nu + float64(k))
			sum += term
		}
		return math.Log(sum) - z
	}
	// I_ν(z) = e^r·(z/(ν + r))^ν/√(2πr)·debyeSum.
	if nu < debyeRadius {
		logGamma, _ := math.Lgamma(m)
		return logGamma + nu*nu/(r+z) - nu*math.Log((nu+r)/2) + math.Log(debyeSum(nu, r)/math.Sqrt(2*math.Pi*r))
	}
	// Dividing by the same expansion at z = 0 cancels ln Γ(m), which is large.
	excess := z * z / (r + nu) // r − ν
	return -z*(nu+nu*nu/(r+z))/(r+nu) - nu*math.Log1p(excess/(2*nu)) + math.Log(debyeSum(nu, r)/debyeSum(nu, nu)*math.Sqrt(nu/r))
}

// debyeSum returns Σ_k u_k(ν/r)/ν^k, which stays finite at ν = 0.
func debyeSum(nu, r float64) (sum float64) {
	square := nu * nu / (r * r)
	for k := debyeTerms - 1; k >= 0; k-- {
		var term float64
		for j := k; j >= 0; j-- {
			term = term*square + debye[k][j]
		}
		sum = sum/r + term
	}
	return sum
}

// debye[k][j] is the coefficient of p^(k+2j) in Debye's polynomial u_k, from
// u_(k+1) = p²·(1 − p²)·u_k′/2 + ∫₀^p (1 − 5t²)·u_k dt/8.
var debye = func() (u [debyeTerms][debyeTerms]float64) {
	u[0][0] = 1
	for k := range debyeTerms - 1 {
		for j, c := range u[k][:k+1] {
			power := float64(k + 2*j)
			u[k+1][j] += c * (power/2 + 1/(8*(power+1)))
			u[k+1][j+1] -= c * (power/2 + 5/(8*(power+3)))
		}
	}
	return u
}()
