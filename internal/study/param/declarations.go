package param

import (
	"harqlab/internal/study/catalog"
	"harqlab/model"
)

// The parameters, in the order of a table's columns.
const (
	Scheme ID = iota
	Rounds
	Channel
	Rho
	Doppler
	NakagamiM
	RicianK
	Antennas
	Gains
	Delay
	Objective
	MaxOutage
	MinGoodput
	MaxPower
	MaxAveragePower
	MaxLongTermPower
	MaxLength
	Rate
	Powers
	SNR
	Allocation
	Lengths
	Blocklength
	LogTerm
	CircuitPower
	AmplifierEfficiency
	Bandwidth
	PathLoss
	NoiseFigure
	Model
	Score
	ScoreChannel
	MCS
	MCSTable
	PRBs
	TBS
	Modulation
	CodedBits
	RV
	Iterations
	Samples
	Seed

	// Count is the number of parameters.
	Count
)

// Topic is a group of parameters in the help and in the reference.
type Topic string

// The topics.
const (
	Basics       Topic = "The paper's problem"
	Fading       Topic = "The channel"
	Goals        Topic = "Objective and limits"
	Packets      Topic = "Short packets and unequal rounds"
	Radio        Topic = "The radio, and watts"
	OutageModels Topic = "Outage models"
	Links        Topic = "Bit-level links"
)

// topic is a group of declarations.
type topic struct {
	name       Topic
	parameters map[ID]Parameter
}

var topics = []topic{
	{Basics, basics}, {Fading, fading}, {Goals, goals}, {Packets, packets}, {Radio, radio}, {OutageModels, outageModels}, {Links, links},
}

// Topics lists the topics, the simplest first.
func Topics() (names []Topic) {
	for _, t := range topics {
		names = append(names, t.name)
	}
	return names
}

var declarations = func() (all [Count]Parameter) {
	for _, t := range topics {
		for id, p := range t.parameters {
			p.Topic = t.name
			all[id] = p
		}
	}
	return all
}()

// Uniform is the [Allocation] with the same power in every round.
const Uniform = "uniform"

// MaxRounds is the most rounds that any model takes.
const MaxRounds = 64

// highestRate, in bit/s/Hz, and highestPower bound the domains far beyond any radio.
const highestRate, highestPower = 64, 1e30

var basics = map[ID]Parameter{
	Scheme: {
		Quantity: Quantity{Name: "scheme", Title: "Scheme", Help: "HARQ scheme"},
		Choices: []Choice{
			{Name: model.TypeI.String(), Label: "Type I", Aliases: []string{"Type I", "Type I HARQ", "HARQ Type I", "Type 1 HARQ", "HARQ Type 1", "HARQ-I"}},
			{Name: model.CC.String(), Label: "HARQ-CC", Aliases: []string{"HARQ-CC", "CC-HARQ", "chase", "chase combining"}},
			{Name: model.IR.String(), Label: "HARQ-IR", Aliases: []string{"HARQ-IR", "IR-HARQ", "incremental redundancy"}},
		},
		Otherwise: "required",
	},
	Rounds: {
		Quantity: Quantity{Name: "rounds", Title: "Maximum rounds", Symbol: "@{L}", Help: "most transmissions of one packet; each outage model has its own limit", Whole: true},
		Min:      1, Max: MaxRounds, Otherwise: "the number of powers, else required", Aliases: []string{"L"},
	},
	Rho: {
		Quantity: Quantity{Name: "rho", Title: "Time correlation", Symbol: "@{ρ}", Help: "time correlation of the complex gains; that of the powers is its square"},
		Max:      1, Default: "0.5", Aliases: []string{"ρ", "correlation"},
	},
	MaxOutage: {
		Quantity: Quantity{Name: "max_outage", Title: "Outage tolerance", Symbol: "@{ε}", Help: "highest outage allowed after the last round", Log: true},
		AboveMin: true, Max: 1, Default: "1", Aliases: []string{"ε", "eps", "epsilon"},
	},
	MinGoodput: {
		Quantity: Quantity{Name: "min_goodput", Title: "Minimum goodput", Symbol: "@{T}_{0}", Unit: "bit/s/Hz", Help: "lowest goodput allowed"},
		AboveMin: true, Max: highestRate, Otherwise: "none; the paper's problem needs it or the rate", Unset: "none", Aliases: []string{"T0"},
	},
	Rate: {
		Quantity: Quantity{Name: "rate", Title: "Rate", Symbol: "@{R}", Unit: "bit/s/Hz", Help: "fixes the rate"},
		AboveMin: true, Max: highestRate, Otherwise: optimised, Unset: optimised, Aliases: []string{"R"},
	},
	Powers: {
		Quantity: Quantity{
			Name: "powers", Title: "Power over noise", Watts: "Transmit power", Symbol: "@{P}", Log: true,
			Help: "fixes the powers: linear over unit noise, or in W with bandwidth",
		},
		Max: highestPower, List: true, Stem: "power", Open: true, Otherwise: optimised, Unset: optimised, Aliases: []string{"P"},
	},
	SNR: {
		Quantity: Quantity{Name: "snr_db", Title: "Transmit SNR", Symbol: "@{P}", Unit: "dB", Help: "fixes the powers, over the noise and before gains"},
		Min:      -300, Max: 300, List: true, Stem: "power_db", Open: true, Otherwise: optimised, Unset: optimised,
	},
	Allocation: {
		Quantity: Quantity{Name: "allocation", Title: "Power allocation", Help: "whether each round may have its own power"},
		Choices: []Choice{
			{Name: "optimal", Label: "optimal power"},
			{Name: Uniform, Label: "uniform power", Aliases: []string{"equal"}},
		},
		Default: "optimal",
	},
}

var outageModels = map[ID]Parameter{
	Model: {
		Quantity: Quantity{Name: "model", Title: "Model", Help: "outage model that chooses the design; a simulation needs given powers"},
		Choices:  modelChoices(), Default: catalog.Exact,
	},
	Score: {
		Quantity: Quantity{Name: "score", Title: "Scoring model", Help: "outage model that gives the reported metrics"},
		Choices:  modelChoices(), Otherwise: "the same as model",
	},
	ScoreChannel: {
		Quantity: Quantity{Name: "score_channel", Title: "Scoring channel", Help: "scores the design on this channel, with the same correlation between rounds 1 and 2"},
		Choices:  channels, Otherwise: "the same as channel", Optional: true,
	},
	Samples: {
		Quantity: Quantity{Name: "samples", Title: "Samples", Help: "samples of a simulation", Whole: true, Log: true},
		Min:      1, Max: 1e9, Otherwise: "chosen by the simulation",
	},
	Seed: {
		Quantity: Quantity{Name: "seed", Title: "Seed", Help: "seed of a simulation or link calibration", Whole: true},
		Max:      1e15, Default: "1",
	},
}

func modelChoices() (choices []Choice) {
	for _, m := range catalog.Models {
		choices = append(choices, Choice{Name: m.Name, Label: m.Label, Aliases: m.Aliases})
	}
	return choices
}
