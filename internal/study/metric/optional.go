package metric

import (
	"math"

	"harqlab/internal/study/param"
	"harqlab/internal/study/scenario"
	"harqlab/model"
)

// optional lists the metrics that a table has only if its experiment names
// them, or uses a parameter that makes them matter.
var optional = []*Metric{
	ofMetrics(param.Quantity{Name: "mean_rounds", Title: "Mean number of rounds", Help: "mean number of rounds of a packet, silent ones too"},
		func(m model.Metrics) float64 { return m.MeanRounds }),
	ofMetrics(param.Quantity{Name: "mean_length", Title: "Mean length of a packet", Help: "mean total length of a packet, in first rounds"},
		func(m model.Metrics) float64 { return m.MeanLength }, param.Lengths),
	ofMetrics(param.Quantity{Name: "consumed_power", Title: "Consumed power over noise", Watts: "Consumed power", Help: "average_power / amplifier_efficiency + circuit_power × mean_length"},
		func(m model.Metrics) float64 { return m.ConsumedPower }, param.CircuitPower, param.AmplifierEfficiency, param.Objective),
	ofMetrics(param.Quantity{Name: "long_term_power", Title: "Long-term power over noise", Watts: "Long-term power", Help: "average_power / mean_length"},
		func(m model.Metrics) float64 { return m.LongTermPower }, param.MaxLongTermPower),
	ofMetrics(param.Quantity{Name: "energy_per_bit", Title: "Energy per bit", Unit: "J/bit", Help: "1 / energy_efficiency"},
		func(m model.Metrics) float64 { return 1 / m.EnergyEfficiency }, param.Bandwidth),
	{
		Quantity: param.Quantity{Name: "average_power_db", Title: "Average power over noise", Unit: "dB", Help: "average_power over the noise, in dB"},
		Kind:     Optional,
		value:    func(p Point, _ int) float64 { return overNoise(p, p.metrics().AveragePower) },
	},
	{
		Quantity: param.Quantity{Name: "average_power_dbm", Title: "Average power", Unit: "dBm", Help: "average_power in dBm; needs bandwidth"},
		Kind:     Optional, with: []param.ID{param.Bandwidth},
		value: func(p Point, _ int) float64 { return inDBm(p, p.metrics().AveragePower) },
	},
	{
		Quantity: param.Quantity{Name: "ebn0_db", Title: "Received", Symbol: "@{E}_{b}/@{N}_{0}", Unit: "dB", Help: "energy of a delivered bit at one receive antenna, over the noise density"},
		Kind:     Optional,
		value:    func(p Point, _ int) float64 { return decibels(receivedEnergy(p) / p.metrics().Goodput) },
	},
	{
		Quantity: param.Quantity{Name: "outage_ratio", Title: "Outage over its tolerance", Symbol: "@{p}_{out}/@{ε}", Help: "outage / max_outage; above 1 the design misses its target"},
		Kind:     Optional,
		value:    func(p Point, _ int) float64 { return last(p.Result.Outage.Rounds) / p.Scenario.Problem().MaxOutage },
	},
	{
		Quantity: param.Quantity{Name: "outage_error", Title: "Relative error of the outage", Help: "the exact model's estimate of its largest relative error in any round", Log: true},
		Kind:     Optional, with: []param.ID{param.Channel, param.ScoreChannel},
		value: func(p Point, _ int) float64 { return statedError(p.Result) },
	},
	{
		Quantity: param.Quantity{Name: "powers_dbm", Title: "Transmit power", Symbol: "@{P}_{@{l}}", Unit: "dBm", Help: "power of each round in dBm; needs bandwidth"},
		Kind:     PerRound, Stem: "power_dbm", with: []param.ID{param.Bandwidth},
		value: func(p Point, l int) float64 { return inDBm(p, power(p, l)) },
	},
	{
		Quantity: param.Quantity{Name: "lengths", Title: "Relative length", Symbol: "@{b}_{@{l}}", Help: "length of each round, relative to the first"},
		Kind:     PerRound, Stem: "length", with: []param.ID{param.Lengths},
		value: length,
	},
}

func ofMetrics(q param.Quantity, pick func(model.Metrics) float64, with ...param.ID) *Metric {
	return &Metric{Quantity: q, Kind: Optional, with: with, value: func(p Point, _ int) float64 { return pick(p.metrics()) }}
}

func decibels(ratio float64) float64 { return 10 * math.Log10(ratio) }

func overNoise(p Point, power float64) float64 { return decibels(power / p.Scenario.Noise()) }

func inDBm(p Point, watts float64) float64 {
	const milliwatt = 1e-3
	if !p.Scenario.InWatts() {
		return math.NaN()
	}
	return decibels(watts / milliwatt)
}

// receivedEnergy returns Σ p_(l−1)·b_l·P_l·σ_l²: the average power of the design
// as one antenna hears it, over the noise.
func receivedEnergy(p Point) float64 {
	heard, channel := p.Result.Design, p.Scenario.Problem().Channel
	heard.Powers = nil
	for l, power := range p.Result.Design.Powers {
		heard.Powers = append(heard.Powers, power*channel.Gain(l))
	}
	return heard.Metrics(p.Result.Outage.Rounds).AveragePower
}

// statedError gives two digits of a model's error, and no less than a floor.
// Below that the estimate is rounding noise, which differs between processors.
func statedError(r *scenario.Result) float64 {
	const floor = 1e-8
	if r.Outage.Error == 0 {
		return math.NaN()
	}
	return max(floor, param.Round(r.Outage.Error, 2))
}
