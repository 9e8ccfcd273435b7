package param

import "harqlab/model"

var goals = map[ID]Parameter{
	Objective: {
		Quantity: Quantity{Name: "objective", Title: "Objective", Help: "the efficiency to maximise, or the outage or power to minimise"},
		Choices: []Choice{
			{Name: model.EnergyEfficiency.String(), Label: "best @{η}"},
			{Name: model.SpectralEfficiency.String(), Label: "best @{ξ}", Aliases: []string{"throughput"}},
			{Name: model.LeastOutage.String(), Label: "least outage"},
			{Name: model.LeastConsumedPower.String(), Label: "least power"},
		},
		Default: model.EnergyEfficiency.String(), Optional: true,
	},
	MaxPower:         powerLimit("max_power", "Peak power limit", "@{P}_{max}", "each round's power"),
	MaxAveragePower:  powerLimit("max_average_power", "Average power limit", "@{P}_{avg,max}", "average_power"),
	MaxLongTermPower: powerLimit("max_long_term_power", "Long-term power limit", "@{P}_{lt,max}", "long_term_power"),
	MaxLength: {
		Quantity: Quantity{Name: "max_length", Title: "Length limit", Symbol: "@{b}_{max}", Help: "limit on the sum of the lengths"},
		Min:      1, Max: highestLength * MaxRounds, Otherwise: "none", Unset: "none", Optional: true,
	},
}

func powerLimit(name, title, symbol, limited string) Parameter {
	return Parameter{
		Quantity: Quantity{Name: name, Title: title, Watts: title, Symbol: symbol, Help: "limit on " + limited, Log: true},
		AboveMin: true, Max: highestPower, Otherwise: "none", Unset: "none", Optional: true,
	}
}

// highestLength bounds the length of a round, relative to the first.
const highestLength = 1000

var packets = map[ID]Parameter{
	Lengths: {
		Quantity: Quantity{Name: "lengths", Title: "Relative length", Symbol: "@{b}", Help: "for ir, each round's length relative to the first; one number is for every later round"},
		AboveMin: true, Max: highestLength, List: true, Stem: "length", Open: true, Default: "1", Optional: true,
	},
	Blocklength: {
		Quantity: Quantity{Name: "blocklength", Title: "Blocklength", Symbol: "@{n}", Help: "complex channel uses of the first round, for the normal approximation", Log: true},
		Min:      1, Max: 1e12, Otherwise: "infinite", Unset: "infinite", Optional: true,
	},
	LogTerm: {
		Quantity: Quantity{Name: "log_term", Title: "Logarithmic term", Help: "whether the normal approximation has the term ln(uses)/(2n)"},
		Choices: []Choice{
			{Name: False, Label: "no log term", Aliases: []string{"no", "off"}},
			{Name: True, Label: "log term", Aliases: []string{"yes", "on"}},
		},
		Default: False, Optional: true,
	},
}

var radio = map[ID]Parameter{
	CircuitPower: {
		Quantity: Quantity{Name: "circuit_power", Title: "Circuit power", Watts: "Circuit power", Symbol: "@{P}_{c}", Help: "power spent in every slot that a packet takes, silent or not", Log: true},
		Max:      highestPower, Default: "0", Optional: true, Aliases: []string{"Pc"},
	},
	AmplifierEfficiency: {
		Quantity: Quantity{Name: "amplifier_efficiency", Title: "Amplifier efficiency", Symbol: "@{ζ}", Help: "radiated power over the amplifier's consumption"},
		AboveMin: true, Max: 1, Default: "1", Optional: true, Aliases: []string{"ζ", "zeta"},
	},
	Bandwidth: {
		Quantity: Quantity{Name: "bandwidth", Title: "Bandwidth", Symbol: "@{B}", Unit: "Hz", Help: "puts every power in W, over noise of −174 dBm/Hz, and the efficiency in true bit/J", Log: true},
		Min:      1e-3, Max: 1e15, Otherwise: "none: powers are over unit noise", Unset: "none", Optional: true,
	},
	PathLoss: {
		Quantity: Quantity{Name: "path_loss_db", Title: "Path loss", Unit: "dB", Help: "loss between the antennas; needs bandwidth"},
		Min:      -100, Max: 400, Default: "0", Optional: true,
	},
	NoiseFigure: {
		Quantity: Quantity{Name: "noise_figure_db", Title: "Noise figure", Unit: "dB", Help: "the receiver's noise above −174 dBm/Hz; needs bandwidth"},
		Min:      -100, Max: 100, Default: "0", Optional: true,
	},
}
