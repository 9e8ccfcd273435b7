package exact

import (
	"math"

	"harqlab/model/internal/outage"
	"harqlab/model/internal/special"
)

// gammaAt returns the noncentral gamma law with the packet's shape at v.
func (k *packet) gammaAt(lambda, v float64) special.Point {
	switch {
	case k.shape != 1:
		return special.NoncentralGammaOf(k.shape).At(lambda, v)
	case lambda == 0 && v < math.Ln2: // the larger of the two follows from the smaller
		cdf := -math.Expm1(-v)
		return special.Point{CDF: cdf, Density: 1 - cdf}
	case lambda == 0:
		density := math.Exp(-v)
		return special.Point{CDF: 1 - density, Density: density}
	case k.sight == 0 || lambda < deepRice:
		return special.RicePower(lambda, v)
	}
	return special.NoncentralGammaOf(1).At(lambda, v)
}

// deepRice is a noncentrality below which [special.RicePower] cannot underflow early.
// Without a line of sight, what it drops beyond that is too small to count.
const deepRice = 300

// logSlopes returns the first two derivatives by ln v of the CDF at that point.
func (k *packet) logSlopes(point special.Point, v float64) (first, second float64) {
	return v * point.Density, v * ((k.shape-v)*point.Density + point.Drift)
}

// largestFade is a power of the common fade beyond which every CDF is 1. It keeps
// the laws from seeing an infinite threshold.
const largestFade = 1e9

// oneFade is the [snrSum] of so many leading rounds, if they all see one fade.
type oneFade struct {
	*packet
	count int
}

// firstRound is the [snrSum] of the first round alone. Unlike a [oneFade], it fits
// in an interface without an allocation.
type firstRound struct{ *packet }

func (k *packet) firstRound() firstRound { return firstRound{k} }

func (s firstRound) cdf(x float64, p []float64)             { oneFade{s.packet, 1}.cdf(x, p) }
func (s firstRound) differentiate(x float64, d derivatives) { oneFade{s.packet, 1}.differentiate(x, d) }

func (s oneFade) cdf(x float64, p []float64) {
	var sum float64
	for l, r := range s.rounds[:s.count] {
		sum += r.scale
		p[l] = s.gammaAt(s.sight, min(x/sum, largestFade)).CDF
	}
}

// differentiate sweeps from the last round to the first. Each second derivative is
// a sum over the later rounds, times the scales of its own two.
func (s oneFade) differentiate(x float64, d derivatives) {
	var sums, firsts, bends [maxRounds]float64
	var sum float64
	for l, r := range s.rounds[:s.count] {
		sum += r.scale
		v := min(x/sum, largestFade)
		first, second := s.logSlopes(s.gammaAt(s.sight, v), v)
		sums[l], firsts[l], bends[l] = sum, first, first+second
		for k, r := range s.rounds[:l+1] {
			d.gradient.Row(l)[snrVariable(k)] -= first * (r.scale / sum)
		}
	}
	for i, hessian := range d.hessians {
		var first, bend float64 // relative to the sum of the SNRs up to round k
		for k := s.count - 1; k >= 0; k-- {
			first, bend = first+d.weights[i][k]*firsts[k], bend+d.weights[i][k]*bends[k]
			row, share := hessian.Row(snrVariable(k)), s.rounds[k].scale/sums[k]
			row[snrVariable(k)] -= first * share
			for j, earlier := range s.rounds[:k+1] {
				row[snrVariable(j)] += bend * share * (earlier.scale / sums[k])
			}
			if k > 0 {
				before := sums[k-1] / sums[k]
				first, bend = first*before, bend*before*before
			}
		}
	}
}

// staticOutage handles Type I and IR at an infinite blocklength if all rounds see
// one fade. Each round then fails if that fade lies below a threshold.
func (k *packet) staticOutage(p []float64) {
	for l := range k.rounds {
		fade, _ := k.staticFade(k.rounds[:l+1])
		p[l] = k.gammaAt(k.sight, fade).CDF
	}
}

// differentiateStatic adds the gradient of [packet.staticOutage].
func (k *packet) differentiateStatic(d derivatives) {
	for l := range k.rounds {
		rounds, row := k.rounds[:l+1], d.gradient.Row(l)
		fade, best := k.staticFade(rounds)
		counted := rounds
		if k.combining == outage.Selection {
			counted = rounds[best : best+1]
		}
		_, slope := information(counted, fade)
		perNat := fade * k.gammaAt(k.sight, fade).Density / slope
		row[rateVariable] = perNat * k.nats
		for i := range rounds {
			if k.combining == outage.Selection && i != best {
				continue
			}
			nats, part := information(rounds[i:i+1], fade)
			row[snrVariable(i)] = -perNat * part
			if d.byLengths() && k.combining == outage.Incremental {
				row[d.lengthVariable(i)] = -perNat * nats
			}
		}
	}
}

// staticFade returns the least power of the fade at which the rounds are decoded,
// and the round that would need the least alone.
func (k *packet) staticFade(rounds []round) (fade float64, best int) {
	fade = largestFade
	for i, r := range rounds {
		least := k.least
		if r.length != rounds[0].length {
			least = math.Expm1(k.nats / r.length)
		}
		if alone := least / r.scale; alone < fade {
			fade, best = alone, i
		}
	}
	// The information is convex in ln fade, so Newton's method descends to the root
	// without overshooting, in about ten steps. After a step of lastStep the error
	// is its square.
	const maxSteps, lastStep = 100, 1e-9
	for i := 0; k.combining == outage.Incremental && i < maxSteps; i++ {
		nats, slope := information(rounds, fade)
		step := max(0, (nats-k.nats)/slope)
		if fade *= math.Exp(-step); step < lastStep {
			return fade, best
		}
	}
	if k.combining == outage.Incremental {
		return math.NaN(), best
	}
	return fade, best
}

// information returns Σ b·ln(1 + γ) if all rounds see the same fade, and its
// derivative by the logarithm of that fade.
func information(rounds []round, fade float64) (nats, slope float64) {
	for _, r := range rounds {
		snr := r.scale * fade
		nats += r.length * math.Log1p(snr)
		slope += r.length * snr / (1 + snr)
	}
	return nats, slope
}
