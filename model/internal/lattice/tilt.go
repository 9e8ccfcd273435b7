package lattice

import "math"

// tilt is the channel's density times exp(−Σ λ_l·|h_l|²/2), which is Gaussian
// again and makes deep fades common. Under it h = factor·y, where y is standard
// normal but for the mean sight on its first axis.
type tilt struct {
	lambda vector
	factor triangle
	sight  vector
	// logMass is the logarithm of the mean of exp(−Σ λ_l·|h_l|²/2).
	logMass float64
	// logDet is that of the map from y to the innovations, on one axis.
	logDet float64
	// onSight takes the place of factor and sight on the first axis of [radial].
	onSight sightLaw
	// shift is the mean of each decoder's noise.
	shift vector
	// bend and stretch shape the innovations' lengths: see [split].
	bend, stretch vector
	// edge is about Σ λ_l·|h_l|² on the edge of failure, to start root searches.
	edge float64
}

// apply derives the tilted channel of the first rounds from t.lambda. With the
// channel's factor F, the innovations get the precision I + FᵀΛF = UᵀU, and the
// tilted factor is F·U⁻¹. Rotations build U without squaring anything, so it
// stays accurate at any SNR and when F is singular.
func (t *tilt) apply(g *gaussian, rounds int) {
	var u triangle
	for l := range rounds {
		u[l][l] = 1
		row, root := g.factor[l], math.Sqrt(t.lambda[l])
		for j := range l + 1 {
			row[j] *= root
		}
		for j := l; j >= 0; j-- {
			norm := math.Sqrt(u[j][j]*u[j][j] + row[j]*row[j])
			cos, sin := u[j][j]/norm, row[j]/norm
			for k := range j + 1 {
				u[j][k], row[k] = cos*u[j][k]+sin*row[k], cos*row[k]-sin*u[j][k]
			}
		}
	}
	divide := func(row vector, last int) vector { // row·U⁻¹
		for j := last; j >= 0; j-- {
			row[j] /= u[j][j]
			for k := range j {
				row[k] -= row[j] * u[j][k]
			}
		}
		return row
	}
	t.sight, t.logDet = divide(g.sight, rounds-1), 0
	for l := range rounds {
		t.factor[l] = divide(g.factor[l], l)
		t.logDet -= math.Log(u[l][l])
	}
	t.logMass = float64(g.processes)*t.logDet + (dot(&t.sight, &t.sight, rounds)-dot(&g.sight, &g.sight, rounds))/2
}

// moments describes each round's power |h_l|² under a tilt.
type moments struct {
	mean vector
	// elasticity is how fast ln mean falls as all ln λ rise together.
	elasticity vector
	// leverage, from 0 to 1, is the part of the round's precision that is due to
	// its own λ.
	leverage vector
	// centre is the mean of the gain along the line of sight.
	centre vector
}

func (t *tilt) moments(processes float64, rounds int) (m moments) {
	for l := range rounds {
		m.centre[l] = dot(&t.factor[l], &t.sight, l+1)
		for k := range l + 1 {
			covariance := dot(&t.factor[l], &t.factor[k], k+1)
			coupling := covariance * (processes*covariance + 2*m.centre[l]*m.centre[k])
			m.elasticity[l] += t.lambda[k] * coupling
			if k < l {
				m.elasticity[k] += t.lambda[l] * coupling
			} else {
				m.mean[l], m.leverage[l] = processes*covariance+m.centre[l]*m.centre[l], t.lambda[l]*covariance
			}
		}
	}
	for l := range rounds {
		m.elasticity[l] = math.Abs(m.elasticity[l]) / m.mean[l]
	}
	return m
}

// dot returns the dot product of the first n entries.
func dot(a, b *vector, n int) (sum float64) {
	for j, x := range a[:n] {
		sum += x * b[j]
	}
	return sum
}
