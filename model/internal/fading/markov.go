package fading

import "math"

// Markov is stationary Gauss–Markov fading: g_(i+1) = ρ·g_i + √(1 − ρ²)·w_i
// with independent w_i, so that rounds k and l have the correlation ρ^|k−l|.
type Markov struct{ Rho float64 }

func (Markov) String() string { return string(MarkovProcess) }

// Step returns ρ^(2·lag) and 1 − ρ^(2·lag), for two rounds lag slots apart.
func (m Markov) Step(lag int) Split { return decay(m.Rho, float64(lag)) }

// Between implements [Correlation].
func (m Markov) Between(k, l int) float64 { return math.Sqrt(m.Step(max(k-l, l-k)).Shared) }

func (m Markov) factor(rounds int) [][]float64 {
	f, fresh := triangle(rounds), math.Sqrt(m.Step(1).Own)
	for i, row := range f {
		row[0] = m.Between(i, 0)
		for j := 1; j <= i; j++ {
			row[j] = m.Between(i, j) * fresh
		}
	}
	return f
}

func (m Markov) innovations(rounds int) []Innovation {
	all, later := make([]Innovation, rounds), newInnovation(m.Step(1).Own, 1-m.Rho)
	for i := range all {
		all[i] = later
	}
	all[0] = newInnovation(1, 1)
	return all
}
