package param

// The parameters.
const (
	Scheme ID = iota
	Rounds
	Rho
	Gains
	Delay
	MaxOutage
	MinGoodput
	Rate
	Powers
	SNR
	Allocation
	Model
	Score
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

// The outage models, as values of [Model] and [Score].
const (
	Asymptotic = "asymptotic"
	Exact      = "exact"
	LTE        = "lte"
	MonteCarlo = "monte-carlo"
	LTEDirect  = "lte-direct"
)

// Uniform is the [Allocation] with the same power in every round.
const Uniform = "uniform"

// MaxRounds is the most rounds that any model takes.
const MaxRounds = 64

// HighestRate is the top of the domain of [Rate], in bit/s/Hz.
const HighestRate = 64

// maxLinkBits is the longest transmission that the LTE link takes.
const maxLinkBits = 1 << 18

var outageModels = []Choice{
	{Name: Asymptotic, Label: "asymptotic", Aliases: []string{"closed form"}},
	{Name: Exact, Label: "exact"},
	{Name: LTE, Label: "LTE link"},
	{Name: MonteCarlo, Label: "Monte Carlo", Aliases: []string{"mc"}},
	{Name: LTEDirect, Label: "LTE, simulated"},
}

var declarations = [Count]Parameter{
	Scheme: {
		Quantity: Quantity{Name: "scheme", Title: "Scheme", Help: "HARQ scheme"},
		Choices: []Choice{
			{Name: "type1", Label: "Type I", Aliases: []string{"Type I", "Type I HARQ", "HARQ Type I", "Type 1 HARQ", "HARQ Type 1", "HARQ-I"}},
			{Name: "cc", Label: "HARQ-CC", Aliases: []string{"HARQ-CC", "CC-HARQ", "chase", "chase combining"}},
			{Name: "ir", Label: "HARQ-IR", Aliases: []string{"HARQ-IR", "IR-HARQ", "incremental redundancy"}},
		},
		Otherwise: "required",
	},
	Rounds: {
		Quantity: Quantity{Name: "rounds", Title: "Maximum rounds", Symbol: "@{L}", Help: "most transmissions of one packet; the exact model takes up to 32, and the LTE link 16", Whole: true},
		Min:      1, Max: MaxRounds, Otherwise: "the number of powers, else required", Aliases: []string{"L"},
	},
	Rho: {
		Quantity: Quantity{Name: "rho", Title: "Time correlation", Symbol: "@{ρ}", Help: "time correlation of the fading"},
		Max:      1, Default: "0.5", Aliases: []string{"ρ", "correlation"},
	},
	Gains: {
		Quantity: Quantity{Name: "gains", Title: "Mean channel gain", Symbol: "@{σ}^{2}", Help: "mean channel gain, linear"},
		AboveMin: true, Max: 1e30, List: true, Default: "1", Aliases: []string{"sigma", "sigma2"},
	},
	Delay: {
		Quantity: Quantity{Name: "delay", Title: "Delay", Symbol: "@{δ}", Help: "round l has correlation rho^(l+delay-1) with the common fade", Whole: true},
		Max:      1e6, Default: "0", Aliases: []string{"δ", "delta"},
	},
	MaxOutage: {
		Quantity: Quantity{Name: "max_outage", Title: "Outage tolerance", Symbol: "@{ε}", Help: "highest outage allowed after the last round", Log: true},
		AboveMin: true, Max: 1, Default: "1", Aliases: []string{"ε", "eps", "epsilon"},
	},
	MinGoodput: {
		Quantity: Quantity{Name: "min_goodput", Title: "Minimum goodput", Symbol: "@{T}_{0}", Unit: "bit/s/Hz", Help: "lowest goodput allowed"},
		AboveMin: true, Max: HighestRate, Otherwise: "required unless the rate is fixed", Unset: "none", Aliases: []string{"T0"},
	},
	Rate: {
		Quantity: Quantity{Name: "rate", Title: "Rate", Symbol: "@{R}", Unit: "bit/s/Hz", Help: "fixes the rate"},
		AboveMin: true, Max: HighestRate, Otherwise: "optimised", Unset: "optimised", Aliases: []string{"R"},
	},
	Powers: {
		Quantity: Quantity{Name: "powers", Title: "Power over noise", Symbol: "@{P}", Help: "fixes the powers, linear over unit noise", Log: true},
		Max:      1e30, List: true, Otherwise: "optimised", Unset: "optimised", Aliases: []string{"P"},
	},
	SNR: {
		Quantity: Quantity{Name: "snr_db", Title: "Transmit SNR", Symbol: "@{P}", Unit: "dB", Help: "fixes the powers, over unit noise"},
		Min:      -300, Max: 300, List: true, Otherwise: "optimised", Unset: "optimised",
	},
	Allocation: {
		Quantity: Quantity{Name: "allocation", Title: "Power allocation", Help: "whether each round may have its own power"},
		Choices: []Choice{
			{Name: "optimal", Label: "optimal power"},
			{Name: Uniform, Label: "uniform power", Aliases: []string{"equal"}},
		},
		Default: "optimal",
	},
	Model: {
		Quantity: Quantity{Name: "model", Title: "Model", Help: "outage model that chooses the design; the two simulations need given powers"},
		Choices:  outageModels, Default: Exact,
	},
	Score: {
		Quantity: Quantity{Name: "score", Title: "Scoring model", Help: "outage model that gives the reported metrics"},
		Choices:  outageModels, Otherwise: "the same as model",
	},
	TBS: {
		Quantity: Quantity{Name: "tbs", Title: "Transport block size", Unit: "bit", Help: "LTE transport block size", Whole: true},
		Min:      1, Max: maxLinkBits, Default: "12960",
	},
	Modulation: {
		Quantity: Quantity{Name: "modulation", Title: "Modulation", Help: "LTE modulation"},
		Choices: []Choice{
			{Name: "qpsk", Label: "QPSK", Aliases: []string{"4QAM", "QAM4"}},
			{Name: "16qam", Label: "16QAM", Aliases: []string{"QAM16"}},
			{Name: "64qam", Label: "64QAM", Aliases: []string{"QAM64"}},
		},
		Default: "16qam",
	},
	CodedBits: {
		Quantity: Quantity{Name: "coded_bits", Title: "Coded bits per round", Help: "LTE coded bits in one round", Whole: true},
		Min:      1, Max: maxLinkBits, Default: "25920",
	},
	RV: {
		Quantity: Quantity{Name: "rv", Title: "Redundancy version", Help: "LTE redundancy versions of the ir scheme, repeated as needed", Whole: true},
		Max:      3, List: true, Default: "0,2,3,1",
	},
	Iterations: {
		Quantity: Quantity{Name: "iterations", Title: "Turbo iterations", Help: "most iterations of the LTE turbo decoder", Whole: true},
		Min:      1, Max: 32, Default: "6",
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
