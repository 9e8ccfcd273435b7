package metric

import (
	"math"

	"harqlab/internal/study/param"
	"harqlab/internal/study/scenario"
	"harqlab/model"
)

var formulas = []*Metric{
	formula(efficiency("limit", "the closed form's η as L → ∞ (Theorems 3 and 4); for ir, its upper bound (Theorem 6)"),
		func(p model.Problem) float64 {
			_, high, err := model.EfficiencyLimit(p.Scheme, p.Channel, p.MinGoodput)
			return orNaN(high, err)
		}, "Type I, @{L} → ∞", "HARQ-CC, @{L} → ∞", "HARQ-IR, upper bound"),
	formula(efficiency("limit_low", "the same, but for ir its lower bound"),
		func(p model.Problem) float64 {
			low, _, err := model.EfficiencyLimit(p.Scheme, p.Channel, p.MinGoodput)
			return orNaN(low, err)
		}, "Type I, @{L} → ∞", "HARQ-CC, @{L} → ∞", "HARQ-IR, lower bound"),
	formula(efficiency("ceiling", "the paper's ceiling on η with unit gains: 1/(4 ln 2) for type1, else κ∞/(4 ln 2)"),
		func(p model.Problem) float64 {
			paper, _ := model.Ceilings(p.Scheme)
			return paper
		}, "1/(4 ln 2)", "@{κ}_{∞}/(4 ln 2)", "@{κ}_{∞}/(4 ln 2)"),
	formula(efficiency("correlated_ceiling", "θ∞ × ceiling: the closed form's η as L → ∞ and T₀ → 0"),
		func(p model.Problem) float64 {
			paper, _ := model.Ceilings(p.Scheme)
			return paper * orNaN(model.Theta(p.Channel, model.ManyRounds))
		}, "@{θ}_{∞}/(4 ln 2)", "@{θ}_{∞}@{κ}_{∞}/(4 ln 2)", "@{θ}_{∞}@{κ}_{∞}/(4 ln 2)"),
	formula(efficiency("true_ceiling", "the ceiling on η under exact outage with unit gains: 1/(e ln 2) for type1, else 1/ln 2"),
		func(p model.Problem) float64 {
			_, exact := model.Ceilings(p.Scheme)
			return exact
		}, "1/(e ln 2)", "1/ln 2", "1/ln 2"),
	formula(param.Quantity{Name: "outage_knee", Title: "Outage knee", Symbol: "2^{−@{L}}", Help: "2^−L, the highest outage that the closed form chooses", Log: true},
		func(p model.Problem) float64 { return math.Ldexp(1, -p.Rounds) }),
	formula(param.Quantity{Name: "theta", Title: "Channel factor", Symbol: "@{θ}_{@{L}}", Help: "θ_L, by which the channel scales the closed form's η"},
		func(p model.Problem) float64 { return orNaN(model.Theta(p.Channel, p.Rounds)) }),
	formula(param.Quantity{Name: "theta_limit", Title: "Channel factor", Symbol: "@{θ}_{∞}", Help: "θ_L as L → ∞"},
		func(p model.Problem) float64 { return orNaN(model.Theta(p.Channel, model.ManyRounds)) }),
	formula(param.Quantity{Name: "kappa", Title: "Combining factor", Symbol: "@{κ}_{@{L}}", Help: "κ_L, from which cc's lead over type1 follows"},
		func(p model.Problem) float64 { return model.Kappa(p.Rounds) }),
	formula(param.Quantity{Name: "kappa_limit", Title: "Combining factor", Symbol: "@{κ}_{∞}", Help: "κ_L as L → ∞"},
		func(model.Problem) float64 { return model.Kappa(model.ManyRounds) }),
}

func efficiency(name, help string) param.Quantity {
	return param.Quantity{Name: name, Title: "Energy efficiency, " + name, Unit: "bit/J", Help: help}
}

// formula declares a function of the parameters alone. If it depends on the
// scheme, lines holds the legend's text for Type I, CC and IR.
func formula(q param.Quantity, f func(model.Problem) float64, lines ...string) *Metric {
	m := ofPaper(q, func(p Point) float64 { return f(p.Scenario.Problem()) })
	if lines != nil {
		m.lines = map[model.Scheme]string{model.TypeI: lines[0], model.CC: lines[1], model.IR: lines[2]}
	}
	return m
}

// ofPaper declares a formula that has a value only where the paper applies.
func ofPaper(q param.Quantity, f func(Point) float64) *Metric {
	return &Metric{Quantity: q, Kind: Formula, value: func(p Point, _ int) float64 {
		if !paperApplies(p.Scenario) {
			return math.NaN()
		}
		return f(p)
	}}
}

// paperApplies reports whether the paper's theorems cover a scenario: its own
// problem, in Rayleigh fading at one antenna, with any correlation. It goes by
// the parameters known to be harmless, so that a new one has no value at first.
func paperApplies(s *scenario.Scenario) bool {
	for id := range param.All() {
		if def := id.Def(); def.Optional && def.Topic != param.Links && id != param.Channel && id != param.Doppler && s.Uses(id) {
			return false
		}
	}
	return true
}

func orNaN(x float64, err error) float64 {
	if err != nil {
		return math.NaN()
	}
	return x
}
