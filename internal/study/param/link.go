package param

// maxLinkBits is the longest transmission that the LTE link takes.
const maxLinkBits = 1 << 18

var links = map[ID]Parameter{
	MCS: {
		Quantity: Quantity{Name: "mcs", Title: "MCS index", Help: "modulation and coding scheme; with prbs, sets tbs, modulation and coded_bits", Whole: true},
		Max:      28, Otherwise: "none", Unset: "none", Optional: true,
	},
	MCSTable: {
		Quantity: Quantity{Name: "mcs_table", Title: "MCS table", Help: "NR's table of modulation and coding schemes", Whole: true},
		Min:      1, Max: 3, Default: "1", Optional: true,
	},
	PRBs: {
		Quantity: Quantity{Name: "prbs", Title: "Resource blocks", Help: "physical resource blocks of one round", Whole: true},
		Min:      1, Max: 275, Otherwise: "none", Unset: "none", Optional: true,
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
}
