package montecarlo

import (
	"math"

	"harqlab/model"
)

// receiver decides the fate of a packet from the SNRs of its rounds.
type receiver struct {
	scheme model.Scheme
	design model.Design
}

// heard is what a receiver has of a packet: the information I in nats and its
// dispersion W, both per channel use of a round of length 1. For Type I they are
// those of the latest round alone.
type heard struct {
	information, dispersion float64
	// snr is the SNR behind them, for Type I and CC.
	snr float64
}

// hear adds round l, counted from 0, which had this SNR.
func (r receiver) hear(h heard, l int, snr float64) heard {
	if r.scheme == model.CC {
		snr += h.snr
	}
	if r.scheme != model.IR {
		h = heard{snr: snr}
	}
	b, q := r.design.Length(l), 1/(1+snr)
	h.information += b * math.Log1p(snr)
	h.dispersion += b * snr * q * (1 + q) // V = 1 − q²
	return h
}

// needed returns the information that decoding needs after round l: the rate in
// nats, less the logarithmic term. IR counts the channel uses of silent rounds too.
func (r receiver) needed(l int) float64 {
	nats := r.design.Rate * math.Ln2
	if !r.design.LogTerm {
		return nats
	}
	uses := r.design.Blocklength
	if r.scheme == model.IR {
		uses *= r.lengthUpTo(l)
	}
	return nats - math.Log(uses)/(2*r.design.Blocklength)
}

func (r receiver) lengthUpTo(l int) (total float64) {
	for k := range l + 1 {
		total += r.design.Length(k)
	}
	return total
}

// perUse returns 1/n, which is 0 at an infinite blocklength.
func (r receiver) perUse() float64 {
	if r.design.Blocklength == 0 {
		return 0
	}
	return 1 / r.design.Blocklength
}

// logFailure returns the logarithm of the probability that decoding fails.
func (r receiver) logFailure(h heard, needed float64) float64 {
	if variance := h.dispersion * r.perUse(); variance > 0 {
		return math.Log(math.Erfc((h.information-needed)/math.Sqrt(2*variance)) / 2)
	}
	if h.information > needed {
		return math.Inf(-1)
	}
	return 0
}
