package param

// maxLinkBits is the longest transmission that any link takes.
const maxLinkBits = 1 << 19

var links = map[ID]Parameter{
	MCS: {
		Quantity: Quantity{Name: "mcs", Title: "MCS index", Help: "modulation and coding scheme; with prbs, sets tbs, modulation and coded_bits", Whole: true},
		Max:      28, Otherwise: "none", Unset: "none", Optional: true,
	},
	MCSTable: {
		Quantity: Quantity{Name: "mcs_table", Title: "MCS table", Help: "NR's table for mcs; 1 goes up to 64QAM, 2 up to 256QAM, and 3 has low rates", Whole: true},
		Min:      1, Max: 3, Default: "1", Optional: true,
	},
	PRBs: {
		Quantity: Quantity{Name: "prbs", Title: "Resource blocks", Help: "physical resource blocks of one round, each of 144 symbols; up to 110 on LTE", Whole: true},
		Min:      1, Max: 275, Otherwise: "none", Unset: "none", Optional: true,
	},
	TBS: {
		Quantity: Quantity{Name: "tbs", Title: "Transport block size", Unit: "bit", Help: "payload of a link's transport block, by default 13064 on NR", Whole: true},
		Min:      1, Max: maxLinkBits, Default: "12960",
	},
	Modulation: {
		Quantity: Quantity{Name: "modulation", Title: "Modulation", Help: "modulation of a link; only NR has 256qam"},
		Choices: []Choice{
			{Name: "qpsk", Label: "QPSK", Aliases: []string{"4QAM", "QAM4"}},
			{Name: "16qam", Label: "16QAM", Aliases: []string{"QAM16"}},
			{Name: "64qam", Label: "64QAM", Aliases: []string{"QAM64"}},
			{Name: "256qam", Label: "256QAM", Aliases: []string{"QAM256"}},
		},
		Default: "16qam",
	},
	CodedBits: {
		Quantity: Quantity{Name: "coded_bits", Title: "Coded bits per round", Help: "coded bits in one round of a link, by default 26128 on NR", Whole: true},
		Min:      1, Max: maxLinkBits, Default: "25920",
	},
	RV: {
		Quantity: Quantity{Name: "rv", Title: "Redundancy version", Help: "a link's redundancy versions of the ir scheme, repeated as needed", Whole: true},
		Max:      3, List: true, Default: "0,2,3,1",
	},
	Iterations: {
		Quantity: Quantity{Name: "iterations", Title: "Decoder iterations", Help: "most iterations of a link's decoder: up to 32 on LTE, and by default 20 on NR", Whole: true},
		Min:      1, Max: 64, Default: "6",
	},
}
