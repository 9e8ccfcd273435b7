package model

import (
	"errors"
	"math"

	"harqlab/model/internal/root"
)

// ClosedForm returns the paper's design, with its [Asymptotic] outage: the
// target outage of Theorem 1, the rate of Theorem 2 (Type I and CC) or
// Theorem 5 (IR) unless the problem fixes it, and the powers that reach that
// outage with the least average power. There is no closed form for uniform
// powers, and no value for several rounds at ρ = 1.
func ClosedForm(p Problem) (Solution, error) {
	if err := p.Validate(); err != nil {
		return Solution{}, err
	}
	if p.Uniform {
		return Solution{}, errors.New("there is no closed form for uniform powers")
	}
	rate, target, err := rateAndTarget(p)
	if err != nil {
		return Solution{}, err
	}
	steps, err := logPhiSteps(p.Scheme, p.Channel, p.Rounds, rate)
	if err != nil {
		return Solution{}, err
	}
	powers := closedFormPowers(steps, target)
	for _, power := range powers {
		if !positive(power) {
			return Solution{}, errors.New("a closed-form power lies outside the range of a float64")
		}
	}
	outage, err := asymptoticOutage(steps, powers)
	if err != nil {
		return Solution{}, err
	}
	outage.Rounds[p.Rounds-1] = target // equal but for rounding, which must not break p_L ≤ ε
	return Solution{Design: Design{Powers: powers, Rate: rate}, Outage: outage}, nil
}

// rateAndTarget returns R and the target outage α = min(ε, 2^−L, 1 − T₀/R).
//
// For many rounds R − T₀ is below the resolution of R, so the theorems are
// solved for α, with R = T₀/(1 − α). With y = R·ln 2 and m = 1 − 2^−R:
//
//	Theorem 2:  α·y = (1 − α)·m / (2^L − 1)
//	Theorem 5:  α·(y + m) = 2^(1−L)·m
func rateAndTarget(p Problem) (rate, target float64, err error) {
	tail := math.Ldexp(1, -p.Rounds)
	target = min(p.MaxOutage, tail)
	if p.Rate != 0 {
		return p.Rate, min(target, (p.Rate-p.MinGoodput)/p.Rate), nil
	}
	excess := func(alpha float64) float64 {
		y := p.MinGoodput / (1 - alpha) * math.Ln2
		share := -math.Expm1(-y) / y // m/y
		if p.Scheme == IR {
			return alpha*(1+share) - 2*tail*share
		}
		return alpha - (1-alpha)*share*tail/(1-tail)
	}
	if excess(target) > 0 {
		target, err = root.Bisect(excess, 0, target)
	}
	return p.MinGoodput / (1 - target), target, err
}

// closedFormPowers returns the powers with asymptotic outage α and the least
// average power. With r_l = φ_l/φ_(l−1) = exp(steps_l),
//
//	P_L = (r_L·∏_(k=2..L) (2·r_(k−1))^(2^(1−k)) / (2^(L−1)·α))^(1/(2 − 2^(1−L))),
//	P_l = √(2·r_l·P_(l+1)).
func closedFormPowers(steps []float64, target float64) []float64 {
	last := len(steps) - 1
	logPower := steps[last] - float64(last)*math.Ln2 - math.Log(target)
	for i, step := range steps[:last] {
		logPower += math.Ldexp(math.Ln2+step, -(i + 1))
	}
	logPower /= 2 - math.Ldexp(1, -last)

	powers := make([]float64, len(steps))
	powers[last] = math.Exp(logPower)
	for i := last - 1; i >= 0; i-- {
		logPower = (math.Ln2 + steps[i] + logPower) / 2
		powers[i] = math.Exp(logPower)
	}
	return powers
}
