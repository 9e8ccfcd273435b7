package metric

import (
	"math"

	"harqlab/internal/study/param"
	"harqlab/model"
)

// bounds lists the paper's steps from Λ(R) to the efficiency of IR.
var bounds = []*Metric{
	ofRate("lambda", "Λ", "Λ(R), the cost of the point's rate for ir", func(c rateCost) float64 { return c.value }),
	ofRate("lambda_low", "Λ_{low}", "Property 2's lower bound on Λ(R)", func(c rateCost) float64 { return c.low }),
	ofRate("lambda_high", "Λ_{high}", "Property 2's upper bound on Λ(R)", func(c rateCost) float64 { return c.high }),
	ofRate("surrogate_excess", "Λ_{high}/Λ_{high}(@{R}^{*})", "lambda_high over its value at Theorem 5's rate; both bounds are powers of the surrogate that the theorem minimises",
		func(c rateCost) float64 { return c.high / theoremRateCost(c.Problem).high }),
	formula(efficiency("ir_bound_low", "the paper's lower bound on the closed form's η for ir with L rounds"), func(p model.Problem) float64 {
		p.Scheme, p.Rate = model.CC, 0
		cc, err := model.ClosedForm(p)
		if err != nil {
			return math.NaN()
		}
		return max(efficiencyTimesCost(p)/theoremRateCost(p).high, cc.Design.Metrics(cc.Outage.Rounds).EnergyEfficiency)
	}),
	formula(efficiency("ir_bound_high", "the paper's upper bound on it"), func(p model.Problem) float64 {
		return efficiencyTimesCost(p) / theoremRateCost(p).low
	}),
}

// rateCost is Λ(R) and its bounds at one rate. Each is NaN where it has no value.
type rateCost struct {
	model.Problem
	low, value, high float64
}

func costOf(p model.Problem, rate float64) rateCost {
	low, value, high, err := model.Lambda(p.Rounds, p.MinGoodput, rate)
	return rateCost{p, orNaN(low, err), orNaN(value, err), orNaN(high, err)}
}

// theoremRateCost returns the cost of Theorem 5's rate.
func theoremRateCost(p model.Problem) rateCost {
	p.Scheme, p.Rate, p.Powers, p.Uniform = model.IR, 0, nil, false
	solution, err := model.ClosedForm(p)
	return costOf(p, orNaN(solution.Design.Rate, err))
}

// efficiencyTimesCost returns η·Λ = ψ·θ_L·T₀, where ψ = 2^(L/(1 − 2^−L) − 2)/(2^L − 1).
func efficiencyTimesCost(p model.Problem) float64 {
	rounds := float64(p.Rounds)
	psi := math.Exp2(rounds/(1-math.Exp2(-rounds))-2) / (math.Exp2(rounds) - 1)
	return psi * orNaN(model.Theta(p.Channel, p.Rounds)) * p.MinGoodput
}

func ofRate(name, symbol, help string, pick func(rateCost) float64) *Metric {
	return ofPaper(param.Quantity{Name: name, Title: "Cost of the rate", Symbol: symbol, Help: help}, func(p Point) float64 {
		return pick(costOf(p.Scenario.Problem(), p.Result.Design.Rate))
	})
}
