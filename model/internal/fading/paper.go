package fading

import "math"

// Paper is the correlation of Shi, Ma, Yang and Alouini. Round i has the gain
//
//	g_i = a_i·w + √(1 − a_i²)·w_i,  a_i = ρ^(i+δ),
//
// where the common fade w and the w_i are independent. Given w, the rounds are
// independent too. The channel is not stationary: rounds k ≠ l have the
// correlation a_k·a_l, so late rounds are nearly independent.
type Paper struct {
	Rho   float64
	Delay int
}

func (Paper) String() string { return string(PaperProcess) }

// Round returns a_i² and 1 − a_i².
func (p Paper) Round(i int) Split { return decay(p.Rho, float64(i)+float64(p.Delay)) }

// Common returns a_i, the correlation of round i with the common fade.
func (p Paper) Common(i int) float64 { return math.Sqrt(p.Round(i).Shared) }

// Between implements [Correlation].
func (p Paper) Between(k, l int) float64 {
	if k == l {
		return 1
	}
	return p.Common(k) * p.Common(l)
}

// learn runs a Kalman filter on the common fade. For each round it reports a_i,
// the round's variance given the earlier ones, and the weight of its innovation in
// the estimate of the common fade.
func (p Paper) learn(rounds int, visit func(i int, common, variance, weight float64)) {
	unknown := 1.0 // variance of the common fade, given the rounds so far
	logRho := math.Log(p.Rho)
	for i := range rounds {
		r := decayOf(logRho, float64(i)+float64(p.Delay))
		common, variance, weight := math.Sqrt(r.Shared), r.Own+r.Shared*unknown, 0.0
		if variance > 0 {
			weight = common * unknown / math.Sqrt(variance)
			unknown *= r.Own / variance
		}
		visit(i, common, variance, weight)
	}
}

func (p Paper) factor(rounds int) [][]float64 {
	f := triangle(rounds)
	p.learn(rounds, func(i int, _, variance, weight float64) {
		f[i][i] = math.Sqrt(variance)
		for k := i + 1; k < rounds; k++ {
			f[k][i] = p.Common(k) * weight
		}
	})
	return f
}

func (p Paper) innovations(rounds int) []Innovation {
	all := make([]Innovation, rounds)
	estimate := 0.0 // of the common fade, had every gain so far been 1
	p.learn(rounds, func(i int, common, variance, weight float64) {
		all[i] = newInnovation(variance, 1-common*estimate)
		estimate += weight * all[i].Sight
	})
	return all
}
