package metric

import (
	"math"

	"harqlab/internal/study/param"
	"harqlab/internal/study/scenario"
	"harqlab/model"
)

var results = []*Metric{
	{
		Quantity: param.Quantity{Name: "rate", Title: "Rate", Symbol: "@{R}", Unit: "bit/s/Hz", Help: "the rate, given or optimised"},
		value: func(p Point, _ int) float64 {
			if p.Result.Outcome != scenario.OK {
				return p.Scenario.Settings[param.Rate].Float()
			}
			return p.Result.Design.Rate
		},
	},
	{
		Quantity: param.Quantity{Name: "energy_efficiency", Title: "Energy efficiency", Symbol: "@{η}", Unit: "bit/J", Help: "goodput over the consumed power, times any bandwidth"},
		value:    func(p Point, _ int) float64 { return p.metrics().EnergyEfficiency },
	},
	{
		Quantity: param.Quantity{Name: "spectral_efficiency", Title: "Spectral efficiency", Symbol: "@{ξ}", Unit: "bit/s/Hz", Help: "goodput over mean_length; also called throughput"},
		value:    func(p Point, _ int) float64 { return p.metrics().SpectralEfficiency },
	},
	{
		Quantity: param.Quantity{Name: "average_power", Title: "Average power over noise", Watts: "Average power", Help: "what a packet radiates in all its rounds, on average"},
		value:    func(p Point, _ int) float64 { return p.metrics().AveragePower },
	},
	{
		Quantity: param.Quantity{Name: "goodput", Title: "Goodput", Symbol: "@{T}_{g}", Unit: "bit/s/Hz", Help: "rate × (1 − outage)"},
		value:    func(p Point, _ int) float64 { return p.metrics().Goodput },
	},
	{
		Quantity: param.Quantity{Name: "outage", Title: "Outage probability", Symbol: "@{p}_{out}", Help: "probability of failure after the last round", Log: true},
		Low:      "outage_low", High: "outage_high",
		value: func(p Point, _ int) float64 { return last(p.Result.Outage.Rounds) },
	},
	{
		Quantity: param.Quantity{Name: "outage_low", Title: "Outage, low end", Help: "low end of a simulated outage's 95% interval", Log: true},
		value:    func(p Point, _ int) float64 { return last(p.Result.Outage.Low) },
	},
	{
		Quantity: param.Quantity{Name: "outage_high", Title: "Outage, high end", Help: "high end of that interval", Log: true},
		value:    func(p Point, _ int) float64 { return last(p.Result.Outage.High) },
	},
	{
		Quantity: param.Quantity{Name: "powers", Title: "Power over noise", Watts: "Transmit power", Symbol: "@{P}_{@{l}}", Help: "power of each round"},
		Kind:     PerRound, Stem: "power",
		value: power,
	},
	{
		Quantity: param.Quantity{Name: "powers_db", Title: "Power over noise", Symbol: "@{P}_{@{l}}", Unit: "dB", Help: "the same over the noise, in dB, as snr_db is; a silent round has none"},
		Kind:     PerRound, Stem: "power_db",
		value: func(p Point, l int) float64 { return overNoise(p, power(p, l)) },
	},
	{
		Quantity: param.Quantity{Name: "round_outage", Title: "Outage probability", Symbol: "@{p}_{out,@{l}}", Help: "probability of failure after each round", Log: true},
		Kind:     PerRound, Stem: "round_outage", Low: "round_outage_low", High: "round_outage_high",
		value: func(p Point, l int) float64 { return at(p.Result.Outage.Rounds, l) },
	},
	{
		Quantity: param.Quantity{Name: "round_outage_low", Title: "Outage, low end", Help: "low end of each round's 95% interval", Log: true},
		Kind:     PerRound, Stem: "round_outage_low",
		value: func(p Point, l int) float64 { return at(p.Result.Outage.Low, l) },
	},
	{
		Quantity: param.Quantity{Name: "round_outage_high", Title: "Outage, high end", Help: "high end of each round's 95% interval", Log: true},
		Kind:     PerRound, Stem: "round_outage_high",
		value: func(p Point, l int) float64 { return at(p.Result.Outage.High, l) },
	},
	{
		Quantity: param.Quantity{Name: "efficiency_gain", Title: "Energy efficiency gained", Unit: "%", Help: "100 × (η / baseline's η − 1)"},
		Kind:     Comparison,
		value:    func(p Point, _ int) float64 { return 100 * (efficiencyRatio(p) - 1) },
	},
	{
		Quantity: param.Quantity{Name: "efficiency_loss", Title: "Energy efficiency lost", Unit: "%", Help: "100 × (1 − η / baseline's η)"},
		Kind:     Comparison,
		value:    func(p Point, _ int) float64 { return 100 * (1 - efficiencyRatio(p)) },
	},
	{
		Quantity: param.Quantity{Name: "efficiency_difference", Title: "Energy efficiency gained", Unit: "bit/J", Help: "η − baseline's η"},
		Kind:     Comparison,
		value: func(p Point, _ int) float64 {
			return p.metrics().EnergyEfficiency - p.Baseline.Metrics().EnergyEfficiency
		},
	},
	{
		Quantity: param.Quantity{Name: "throughput_gain", Title: "Spectral efficiency gained", Unit: "%", Help: "100 × (ξ / baseline's ξ − 1)"},
		Kind:     Comparison,
		value: func(p Point, _ int) float64 {
			return 100 * (p.metrics().SpectralEfficiency/p.Baseline.Metrics().SpectralEfficiency - 1)
		},
	},
}

func efficiencyRatio(p Point) float64 {
	return p.metrics().EnergyEfficiency / p.Baseline.Metrics().EnergyEfficiency
}

// power returns that of round l, counted from 0. A point with no design still
// has the powers that it was given, which tell its row apart.
func power(p Point, l int) float64 {
	if p.Result.Outcome != scenario.OK {
		return given(p.Scenario.Problem().Powers, l)
	}
	return at(p.Result.Design.Powers, l)
}

// length is the same for the length.
func length(p Point, l int) float64 {
	if d := p.Result.Design; l < len(d.Powers) {
		return d.Length(l)
	}
	return given(p.Scenario.Problem().Lengths, l)
}

func given(list []float64, l int) float64 {
	if x := at(list, l); x != model.Optimised {
		return x
	}
	return math.NaN()
}

func at(list []float64, i int) float64 {
	if i < 0 || i >= len(list) {
		return math.NaN()
	}
	return list[i]
}

func last(list []float64) float64 { return at(list, len(list)-1) }

// Round numbers the rounds from 1. It is the x axis of every PerRound metric.
var Round = &Metric{
	Quantity: param.Quantity{Name: "round", Title: "Round", Symbol: "@{l}", Whole: true},
	Kind:     PerRound,
	value:    func(_ Point, l int) float64 { return float64(l + 1) },
}
