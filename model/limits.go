package model

import (
	"fmt"
	"math"

	"harqlab/model/internal/fading"
	"harqlab/model/internal/volume"
)

// ManyRounds stands for L → ∞ in [Kappa] and [Theta]: round k enters them with
// the weight 2^−k, so later rounds change no digit of a float64.
const ManyRounds = 64

// Kappa returns κ_L = ∏_(k=1..L) k^(2^−k). In the closed form, CC is
// κ_L^(1/(1 − 2^−L)) times as efficient as Type I.
func Kappa(rounds int) float64 {
	var sum float64
	for k := rounds; k > 1; k-- {
		sum += math.Ldexp(math.Log(float64(k)), -k)
	}
	return math.Exp(sum)
}

// Theta returns the factor by which the channel scales the closed form's
// energy efficiency,
//
//	θ_L = (∏_(k=1..L) (σ_k²·ℓ(k, ρ)/ℓ(k−1, ρ))^(2^−k))^(1/(1 − 2^−L)).
//
// Here ℓ(k, ρ) is the determinant of the first k rounds' correlation matrix,
// under any [Process]. θ is 1 for independent rounds with unit gains. It has no
// value for several rounds at ρ = 1, nor beyond Rayleigh fading at one antenna.
func Theta(c Channel, rounds int) (float64, error) {
	if rounds < 1 {
		return 0, fmt.Errorf("%d rounds: need at least one", rounds)
	}
	d, err := deepFades(c, rounds)
	if err != nil {
		return 0, err
	}
	if d.channel.Law != fading.Rayleigh {
		return 0, fmt.Errorf("%w: the paper's limits are for Rayleigh fading at one antenna", ErrNoValue)
	}
	logGains := make([]float64, rounds)
	if err := d.addLogGains(logGains, 1); err != nil {
		return 0, err
	}
	return math.Exp(halvingMean(logGains)), nil
}

// halvingMean returns the mean of x_1, x_2, ... with the weights 2^−k.
func halvingMean(x []float64) float64 {
	var sum float64
	for i := len(x) - 1; i >= 0; i-- {
		sum = (sum + x[i]) / 2
	}
	return sum / (1 - math.Ldexp(1, -len(x)))
}

// EfficiencyLimit bounds the closed form's energy efficiency as L → ∞, in
// bit/J, for T₀ > 0 and a channel with one gain for all rounds. With
// u = T₀/(2^T₀ − 1), the limit is θ∞·u/4 for Type I (Theorem 3) and κ∞·θ∞·u/4
// for CC (Theorem 4), so that low = high. For IR (Theorem 6) it lies between
// max(θ∞·√(κ∞·u/ln 2)/4, CC's limit) and κ∞·θ∞·√(u/ln 2)/4.
func EfficiencyLimit(s Scheme, c Channel, minGoodput float64) (low, high float64, err error) {
	if len(c.Gains) > 1 || minGoodput == 0 {
		return 0, 0, fmt.Errorf("%w: the limit of many rounds needs a minimum goodput, and one gain for all rounds", ErrNoValue)
	}
	if err := (Problem{Scheme: s, Channel: c, Rounds: 1, MaxOutage: 1, MinGoodput: minGoodput}).Validate(); err != nil {
		return 0, 0, err
	}
	theta, err := Theta(c, ManyRounds)
	if err != nil {
		return 0, 0, err
	}
	kappa := Kappa(ManyRounds)
	u := minGoodput / math.Expm1(minGoodput*math.Ln2)
	cc := kappa * theta * u / 4
	switch s {
	case TypeI:
		return theta * u / 4, theta * u / 4, nil
	case CC:
		return cc, cc, nil
	}
	base := theta * math.Sqrt(u/math.Ln2) / 4
	return max(math.Sqrt(kappa)*base, cc), kappa * base, nil
}

// Ceilings returns two upper bounds on the energy efficiency with unit gains,
// in bit/J. The paper's, 1/(4·ln 2) for Type I and κ∞/(4·ln 2) otherwise, bound
// the asymptotic model alone. Under exact outage with independent rounds they
// are 1/(e·ln 2) for Type I and 1/ln 2 otherwise.
func Ceilings(s Scheme) (paper, exact float64) {
	if s == TypeI {
		return 1 / (4 * math.Ln2), 1 / (math.E * math.Ln2)
	}
	return Kappa(ManyRounds) / (4 * math.Ln2), 1 / math.Ln2
}

// Lambda returns the cost of a rate R > T₀ ≥ 0 for IR, with the bounds of
// Property 2 that lead to Theorem 5's rate:
//
//	Λ(R) = (1 − T₀/R)^(−1/(2^L − 1))·(∏_(k=1..L) (g_k/g_(k−1))^(2^−k))^(1/(1 − 2^−L)).
func Lambda(rounds int, minGoodput, rate float64) (low, value, high float64, err error) {
	if rounds < 1 || minGoodput < 0 || !(rate > minGoodput) {
		return 0, 0, 0, fmt.Errorf("%w: Λ(R) needs at least one round and a rate above the minimum goodput", ErrNoValue)
	}
	steps, err := volume.Region{Combining: combinings[IR], Rounds: rounds, Diversity: 1, Nats: rate * math.Ln2}.LogSteps()
	if err != nil {
		return 0, 0, 0, err
	}
	tail := math.Ldexp(1, -rounds)
	weight := 1 / (1 - tail)
	margin := rate - minGoodput
	value = math.Pow(margin/rate, -tail*weight) * math.Exp(halvingMean(steps))

	varpi := math.Pow(margin, -2*tail) * math.Expm1(rate*math.Ln2) * rate
	common := math.Pow(math.Ln2, (0.5-tail)*weight) * math.Pow(varpi, weight/2)
	return common * math.Pow(Kappa(rounds), -weight), value, common * math.Pow(Kappa(rounds-1), -weight/2), nil
}
