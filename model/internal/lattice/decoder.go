package lattice

import (
	"math"

	"harqlab/model/internal/outage"
)

// decoder is one attempt to decode, from the rounds first to end − 1. With the
// information I and the dispersion W of [outage.Packet], it fails if
//
//	I ≤ nats + Z·√(W/n),
//
// for a standard normal noise Z. A packet is in outage if all its decoders fail:
// Type I has one for each round, and IR one for all rounds.
type decoder struct {
	first, end int
	lengths    vector
	// nats is the rate less the credit of the logarithmic term, above 0.
	nats float64
	// perUse is 1/n, which is 0 at an infinite blocklength.
	perUse float64
	// even is the SNR that meets the rate if all rounds have it.
	even float64
}

// newDecoders returns those of the packet's first rounds.
func newDecoders(p outage.Packet, rounds int) []decoder {
	over := func(first, end int) decoder {
		d, total := decoder{first: first, end: end, nats: p.Nats - p.Rounds[end-1].Credit}, 0.0
		for l := first; l < end; l++ {
			d.lengths[l] = p.Rounds[l].Length
			total += d.lengths[l]
		}
		if p.Blocklength > 0 {
			d.perUse = 1 / p.Blocklength
		}
		d.even = math.Expm1(min(d.nats/total, 2*maxLogScale))
		return d
	}
	if p.Combining == outage.Incremental {
		return []decoder{over(0, rounds)}
	}
	all := make([]decoder, rounds)
	for l := range all {
		all[l] = over(l, l+1)
	}
	return all
}

// maxLogScale bounds the logarithm of a scale. A decoder that needs more fails
// for certain, to every digit.
const maxLogScale = 230

// scale returns the factor c by which all SNRs must be multiplied to put the
// decoder on the edge of failure. It fails at every smaller factor.
func (d *decoder) scale(snr *vector, noise, guess float64) float64 {
	const (
		// Halley's method cubes the error, so a step this short leaves about 1e-10.
		lastStep = 1e-3
		// Bisection alone would need under 64 steps.
		maxSteps = 100
		maxScale = 1e100
	)
	if d.end-d.first == 1 && d.perUse == 0 {
		return min(d.even/snr[d.first], maxScale)
	}
	// All steps are in ln c. The root lies between below and above, relative to c.
	c, below, above, reach := min(guess, maxScale), math.Inf(-1), math.Inf(1), 2.0
	for range maxSteps {
		excess, slope, curvature := d.excess(snr, noise, c)
		step := -2 * excess * slope / (2*slope*slope - excess*curvature)
		if excess > 0 {
			above = 0
		} else {
			below = 0
		}
		switch {
		case math.Abs(excess) < lastStep*slope:
			return c * exp(step)
		case excess < 0 && c >= maxScale:
			return maxScale
		case step > max(below, -reach) && step < min(above, reach):
		case math.IsInf(above-below, 1):
			step, reach = math.Copysign(reach, -excess), min(2*reach, maxLogScale)
		default:
			step = (below + above) / 2
		}
		step = min(step, 2*maxLogScale)
		c, below, above = c*exp(step), below-step, above-step
	}
	return math.NaN()
}

// excess returns I − Z·√(W/n) − nats at the SNRs times c, with its first two
// derivatives by ln c.
func (d *decoder) excess(snr *vector, noise, c float64) (excess, slope, curvature float64) {
	const beforeOverflow = 1e50
	var w, w1, w2 float64 // W and its derivatives
	product := 0.0        // Π (1 + γ) − 1, which lets rounds of one length share a logarithm
	for l := d.first; l < d.end; l++ {
		b, gamma := d.lengths[l], c*snr[l]
		q := 1 / (1 + gamma)
		rise := b * gamma * q
		slope += rise
		curvature += rise * q
		if d.perUse > 0 {
			w += rise * (1 + q)
			w1 += 2 * rise * q * q
			w2 += 2 * rise * q * q * (3*q - 2)
		}
		product += gamma + product*gamma
		if l+1 == d.end || d.lengths[l+1] != b || product > beforeOverflow {
			excess += b * log1p(product)
			product = 0
		}
	}
	if w > 0 {
		margin, growth := noise*math.Sqrt(w*d.perUse), w1/(2*w)
		excess -= margin
		slope -= margin * growth
		curvature -= margin * (w2/(2*w) - growth*growth)
	}
	return excess - d.nats, slope, curvature
}

// failure returns the chance that a short packet's one round fails at this SNR.
func (d *decoder) failure(snr float64) float64 {
	b, q := d.lengths[d.first], 1/(1+snr)
	return normal((d.nats - b*log1p(snr)) / math.Sqrt(b*snr*q*(1+q)*d.perUse))
}

// edge says how ln c, of [decoder.scale], depends on what it was given.
type edge struct {
	// share[l] is −∂/∂ln γ_l. The shares add up to 1.
	share vector
	// byLength[l] is ∂/∂ln b_l.
	byLength        vector
	byNats, byNoise float64
}

// differentiate fills e at the root c. It leaves out the lengths unless asked.
func (d *decoder) differentiate(e *edge, snr *vector, noise, c float64, byLengths bool) {
	var dispersion vector
	var w, marginPerW, total float64
	if d.perUse > 0 {
		for l := d.first; l < d.end; l++ {
			q := 1 / (1 + c*snr[l])
			dispersion[l] = d.lengths[l] * c * snr[l] * q * (1 + q)
			w += dispersion[l]
		}
		marginPerW = noise * math.Sqrt(d.perUse/w) / 2
	}
	for l := d.first; l < d.end; l++ {
		q := 1 / (1 + c*snr[l])
		e.share[l] = d.lengths[l] * c * snr[l] * q * (1 - 2*marginPerW*q*q)
		total += e.share[l]
	}
	e.byNats = 1 / total
	e.byNoise = math.Sqrt(w*d.perUse) * e.byNats
	for l := d.first; l < d.end; l++ {
		e.share[l] *= e.byNats
		if byLengths {
			e.byLength[l] = (marginPerW*dispersion[l] - d.lengths[l]*log1p(c*snr[l])) * e.byNats
		}
	}
}
