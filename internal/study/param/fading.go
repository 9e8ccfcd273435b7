package param

import "harqlab/model"

var channels = []Choice{
	{Name: string(model.Paper), Label: "paper's channel", Uses: []ID{Rho, Delay}},
	{Name: string(model.Markov), Label: "Gauss–Markov", Aliases: []string{"Gauss-Markov", "AR1"}, Uses: []ID{Rho}},
	{Name: string(model.Jakes), Label: "Jakes", Aliases: []string{"Clarke"}, Uses: []ID{Doppler}},
}

var fading = map[ID]Parameter{
	Channel: {
		Quantity: Quantity{Name: "channel", Title: "Channel", Help: "correlation in time; paper uses rho and delay, markov rho, and jakes doppler"},
		Choices:  channels, Default: string(model.Paper), Optional: true,
	},
	Doppler: {
		Quantity: Quantity{Name: "doppler", Title: "Normalised Doppler", Symbol: "@{f}_{D}@{T}", Help: "largest Doppler shift × time between rounds", Log: true},
		AboveMin: true, Max: 1e6, Otherwise: "required for jakes", Optional: true, Aliases: []string{"fdT"},
	},
	NakagamiM: {
		Quantity: Quantity{Name: "nakagami_m", Title: "Nakagami parameter", Symbol: "@{m}", Help: "shape of the gamma law of the power; 1 is Rayleigh"},
		Min:      0.5, Max: 50, Default: "1", Optional: true, Aliases: []string{"m", "nakagami"},
	},
	RicianK: {
		Quantity: Quantity{Name: "rician_k", Title: "Rician factor", Symbol: "@{K}", Help: "power of the line of sight over that of the scattered paths, linear"},
		Max:      1000, Default: "0", Optional: true, Aliases: []string{"K", "rician", "k_factor", "rice_k", "ricean_k"},
	},
	Antennas: {
		Quantity: Quantity{Name: "antennas", Title: "Receive antennas", Symbol: "@{N}", Help: "receive antennas, combined by maximum ratio", Whole: true},
		Min:      1, Max: 64, Default: "1", Optional: true,
	},
	Gains: {
		Quantity: Quantity{Name: "gains", Title: "Mean channel gain", Symbol: "@{σ}^{2}", Help: "mean channel gain at one antenna, linear"},
		AboveMin: true, Max: 1e30, List: true, Default: "1", Aliases: []string{"sigma2"},
	},
	Delay: {
		Quantity: Quantity{Name: "delay", Title: "Delay", Symbol: "@{δ}", Help: "round l has correlation rho^(l+delay-1) with the common fade", Whole: true},
		Max:      1e6, Default: "0", Aliases: []string{"δ", "delta"},
	},
}
