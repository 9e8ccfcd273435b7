package model

import (
	"errors"
	"fmt"
	"math"

	"harqlab/model/internal/fading"
	"harqlab/model/internal/volume"
)

// ClosedForm returns the paper's design, with its [Asymptotic] outage: the
// target outage of Theorem 1, the rate of Theorem 2 (Type I and CC) or
// Theorem 5 (IR) unless the problem fixes it, and the powers that reach that
// outage with the least average power. It extends them to every channel;
// docs/model.md has the derivation.
//
// There is no closed form for uniform powers or for another objective, cost or
// limit than the paper's, and no value for several rounds at ρ = 1.
func ClosedForm(p Problem) (Solution, error) {
	if err := p.Validate(); err != nil {
		return Solution{}, err
	}
	if p.Uniform {
		return Solution{}, errors.New("there is no closed form for uniform powers")
	}
	if !p.asInPaper() {
		return Solution{}, fading.Refusal("the closed form solves the paper's problem alone; search the asymptotic model for any other")
	}
	d, err := deepFades(p.Channel, p.Rounds)
	if err != nil {
		return Solution{}, err
	}
	rate, target, err := rateAndTarget(p, d.diversity)
	if err != nil {
		return Solution{}, err
	}
	steps, err := volume.Region{Combining: combinings[p.Scheme], Rounds: p.Rounds, Diversity: d.diversity, Nats: rate * math.Ln2}.LogSteps()
	if err != nil {
		return Solution{}, err
	}
	law, err := d.powerLaw(steps)
	if err != nil {
		return Solution{}, err
	}
	powers := law.cheapestPowers(target)
	for _, power := range powers {
		if !positive(power) {
			return Solution{}, errors.New("a closed-form power lies outside the range of a float64")
		}
	}
	outage, err := law.outage(powers)
	if err != nil {
		return Solution{}, err
	}
	outage.Rounds[p.Rounds-1] = target // equal but for rounding, which must not break p_L ≤ ε
	solution := Solution{Design: Design{Powers: powers, Rate: rate}, Outage: outage}
	if target == p.MaxOutage {
		solution.Active = append(solution.Active, LimitOutage)
	}
	if p.Rate == 0 || target == (p.Rate-p.MinGoodput)/p.Rate {
		solution.Active = append(solution.Active, LimitGoodput)
	}
	return solution, nil
}

// rateAndTarget returns R and the target outage α = min(ε, q^−L, 1 − T₀/R),
// where q = 1 + s for the diversity order s.
//
// For many rounds R − T₀ is below the resolution of R, so the best rate is
// found by its α, with R = T₀/(1 − α). That α is a fixed point of [bestTarget].
func rateAndTarget(p Problem, diversity float64) (rate, target float64, err error) {
	// Each step shrinks the error at least twofold, and usually by the factor α.
	const maxSteps, settled = 100, 1e-13
	target = min(p.MaxOutage, math.Pow(1+diversity, -float64(p.Rounds)))
	if p.Rate != 0 {
		return p.Rate, min(target, (p.Rate-p.MinGoodput)/p.Rate), nil
	}
	highest := target
	for range maxSteps {
		best, err := bestTarget(p, diversity, p.MinGoodput/(1-target)*math.Ln2)
		if err != nil {
			return 0, 0, err
		}
		previous := target
		if target = min(highest, best); math.Abs(target-previous) <= settled*target {
			return p.MinGoodput / (1 - target), target, nil
		}
	}
	return 0, 0, fmt.Errorf("the closed form's rate did not converge at minimum goodput %g", p.MinGoodput)
}

// bestTarget returns the α that meets the condition for the best rate at
// y = R·ln 2. The least average power is proportional to α^−e, with
// e = 1/(q^L − 1), and grows with the rate at the elasticity D. So α = e/(D + e).
// With m = 1 − 2^−R:
//
//	Type I and CC (Theorem 2):  D = y/m
//	IR with s = 1 (Theorem 5):  α = 2^(1−L)·m/(y + m), which minimises a bound
//	IR otherwise:               D = Σ_l q^−l·∂ ln(v_l/v_(l−1))/∂ ln R / (1 − q^−L)
func bestTarget(p Problem, diversity, y float64) (float64, error) {
	q := 1 + diversity
	tail, elasticity := math.Pow(q, -float64(p.Rounds)), -y/math.Expm1(-y)
	if p.Scheme == IR && diversity == 1 {
		return 2 * tail / (elasticity + 1), nil
	}
	if p.Scheme == IR {
		region := volume.Region{Combining: combinings[IR], Rounds: p.Rounds, Diversity: diversity, Nats: y}
		elasticity = 0
		for l, previous := 1, 0.0; l <= p.Rounds; l++ {
			whole, err := region.Elasticity(l)
			if err != nil {
				return 0, err
			}
			elasticity += math.Pow(q, -float64(l)) * (whole - previous) / (1 - tail)
			previous = whole
		}
	}
	e := tail / (1 - tail)
	return e / (elasticity + e), nil
}

// cheapestPowers returns the powers with asymptotic outage α and the least
// average power. At that optimum each round costs q = 1 + s times as much as the
// next, on average. So with r_l = φ_l/φ_(l−1),
//
//	P_l = (q·r_l·P_(l+1))^(1/q),
//	P_L = (r_L·Π_(l<L) (q·r_l)^(q^−l) / (q^(L−1)·α))^(1/(q − q^(1−L))).
func (law powerLaw) cheapestPowers(target float64) []float64 {
	q, last := 1+law.diversity, len(law.steps)-1
	logQ, weight := math.Log(q), 1.0
	logPower := law.steps[last] - float64(last)*logQ - math.Log(target)
	for _, step := range law.steps[:last] {
		weight /= q
		logPower += weight * (logQ + step)
	}
	logPower /= q - weight

	powers := make([]float64, last+1)
	powers[last] = math.Exp(logPower)
	for i := last - 1; i >= 0; i-- {
		logPower = (logQ + law.steps[i] + logPower) / q
		powers[i] = math.Exp(logPower)
	}
	return powers
}
