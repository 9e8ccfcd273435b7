package average

import (
	"math"
	"slices"

	"harqlab/model/internal/fading"
	"harqlab/model/internal/quadrature"
	"harqlab/model/internal/special"
)

// overCommonFade is [Selection] on the paper's channel. Given the amplitude of the
// common fade, the rounds fail independently, so this is one integral over a product.
func overCommonFade(w Waterfall, c fading.Paper, snr []float64) []float64 {
	var edges [panels + 1]float64
	for i, share := range panelEnds {
		edges[i] = math.Exp(w.Quantile(share) / 2)
	}
	attempts := make([]attempt, len(snr))
	for i, mean := range snr {
		split := c.Round(i)
		attempts[i] = attempt{w, math.Sqrt(mean * split.Shared), math.Sqrt(mean * split.Own), edges}
	}
	outage, rule := make([]float64, len(snr)), quadrature.Legendre(8)
	var total float64
	cuts := commonCuts(attempts)
	for k, from := range cuts[:len(cuts)-1] {
		for j, x := range rule.Nodes {
			common := from + x*(cuts[k+1]-from)
			p := rule.Weights[j] * (cuts[k+1] - from) * 2 * common * math.Exp(-common*common)
			total += p
			for i := 0; i < len(attempts) && p > 0; i++ {
				p *= attempts[i].failure(common)
				outage[i] += p
			}
		}
	}
	for i := range outage {
		outage[i] /= total // so that certain failure is exactly 1
	}
	return outage
}

const (
	// panels is the number of pieces in which the waterfall is integrated.
	panels = 3
	// window is how far a fade strays from its mean, in root mean squares.
	window = 4.5
)

// An attempt is a round that is decoded alone. Its amplitude, the root of the
// SNR, is |shared·w + own·w′|.
type attempt struct {
	curve       Waterfall
	shared, own float64
	edges       [panels + 1]float64 // amplitudes, from the top of the waterfall to its foot
}

// commonCuts divides the amplitudes of the common fade into intervals on which
// every attempt's failure is smooth.
func commonCuts(attempts []attempt) []float64 {
	const last = 6 // the density is 3e-15 there
	cuts := []float64{0, 0.75, 1.5, 2.5, 4, last}
	for _, a := range attempts {
		for _, amplitude := range a.bends() {
			if amplitude > 0 && amplitude < last*a.shared {
				cuts = append(cuts, amplitude/a.shared)
			}
		}
	}
	slices.Sort(cuts)
	return slices.Compact(cuts)
}

// bends returns the mean amplitudes between which the attempt's failure is
// smooth. With no fade of its own to blur the curve, that is every point of it.
func (a *attempt) bends() []float64 {
	if a.own > 0 {
		return append(a.edges[:], a.edges[0]-3*a.own, a.edges[panels]+3*a.own)
	}
	amplitudes := make([]float64, len(a.curve.Levels))
	for i, level := range a.curve.Levels {
		amplitudes[i] = math.Exp(level / 2)
	}
	return amplitudes
}

// failure returns the probability that the attempt fails, given |w|.
func (a *attempt) failure(common float64) float64 {
	mean := a.shared * common
	switch {
	case mean+2*window*a.own < a.edges[0]:
		return 1
	case a.own <= 1e-6*mean:
		return a.curve.At(2 * math.Log(mean))
	}
	floor, rule, variance := a.curve.Floor(), quadrature.Legendre(16), a.own*a.own
	p := floor + (1-floor)*special.RicePower(mean*mean/variance, a.edges[0]*a.edges[0]/variance).CDF
	for k := range panels {
		from, to := max(a.edges[k], mean-window*a.own), min(a.edges[k+1], mean+window*a.own)
		for j := 0; from < to && j < len(rule.Nodes); j++ {
			r := from + rule.Nodes[j]*(to-from)
			bessel, _ := special.ScaledBessel(2 * r * mean / variance)
			density := 2 * r / variance * math.Exp(-(r-mean)*(r-mean)/variance) * bessel
			p += rule.Weights[j] * (to - from) * density * (a.curve.At(2*math.Log(r)) - floor)
		}
	}
	return min(p, 1)
}
