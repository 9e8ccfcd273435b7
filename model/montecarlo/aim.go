package montecarlo

import (
	"math"
	"slices"

	"harqlab/model"
)

// aim is the tilt exp(−Σ λ_l·X_l) under which the fades X_l of typical channels
// just fail. Any tilt gives an unbiased estimate, so this decides only the width
// of the interval, which TestPrecisionOnEveryChannel watches.
//
// Each attempt to decode gets a Chernoff parameter θ, and λ is the slope of
// θ·I − θ²·W/(2n) at the typical SNRs. Type I makes an attempt in each round, and
// CC and IR one in all.
type aim struct {
	receiver
	process process
	// snrs holds the mean SNR of each round, which is 0 if it is silent.
	snrs   []float64
	needed float64
	// attempts holds the rounds of each attempt.
	attempts [][]int
	thetas   []float64
	// typical holds the SNRs at which the slopes are taken.
	typical []float64

	lambda  []float64
	logMass float64
	// divergence is the nats by which the tilt moves the channel and the noise
	// (Kullback and Leibler's). The outage is roughly exp(−divergence).
	divergence float64
}

const (
	// aimSteps of Newton's method each move ln θ by at most longestAimStep.
	aimSteps, longestAimStep = 16, 2.0
	// aimMargin over θ is how far inside the region of failure the tilted mean
	// lies, for all attempts together.
	aimMargin = 0.5
	// leastDivergence is the fewest nats by which a tilt must move the channel.
	// Below it failure is common, and plain counting also measures success well.
	leastDivergence = 0.5
)

// newAim finds the tilt for the outage after the last of these rounds, and
// leaves the process looking ahead with it.
func newAim(r receiver, p process, snrs []float64) *aim {
	a := &aim{receiver: r, process: p, snrs: snrs, needed: r.needed(len(snrs) - 1), lambda: make([]float64, len(snrs))}
	for l, snr := range snrs {
		if snr > 0 && (r.scheme == model.TypeI || a.attempts == nil) {
			a.attempts = append(a.attempts, nil)
		}
		if last := len(a.attempts) - 1; snr > 0 {
			a.attempts[last] = append(a.attempts[last], l)
		}
	}
	a.guess()
	for range aimSteps {
		const nudge = 0.01
		here, beyond := a.misses(1), a.misses(math.Exp(nudge))
		for i := range a.thetas {
			step := here[i] * nudge / max(here[i]-beyond[i], math.SmallestNonzeroFloat64)
			a.thetas[i] *= math.Exp(max(-longestAimStep, min(step, longestAimStep)))
		}
		a.typical = a.tilt(1)
	}
	tilted := a.tilt(1)
	a.divergence = -a.logMass
	for l, snr := range snrs {
		if snr > 0 {
			a.divergence -= a.lambda[l] * tilted[l] / snr
		}
	}
	if !(a.divergence > leastDivergence) {
		clear(a.thetas)
		a.tilt(1)
	}
	for i, rounds := range a.attempts {
		a.divergence += square(a.thetas[i]) * a.gather(rounds, tilted).dispersion * a.perUse() / 2
	}
	return a
}

// saturated takes the logarithm of the factor by which Chernoff's bound makes a
// channel likelier to fail than the typical one. It lets that level off as a
// normal tail does, since nothing fails more often than always. Otherwise the rare
// deep fades under a strong line of sight would take all the samples.
func (a *aim) saturated(gain float64) float64 {
	if gain <= 0 || a.divergence <= 0 {
		return gain
	}
	gain = min(gain, 2*a.divergence)
	return gain - gain*gain/(4*a.divergence)
}

// guess starts from equal SNRs that just fail, and the θ of deep fades.
func (a *aim) guess() {
	a.typical = slices.Clone(a.snrs)
	for _, rounds := range a.attempts {
		length, nats := 1.0, max(a.needed, a.perUse())
		if a.scheme == model.IR {
			length = a.lengthUpTo(len(a.snrs) - 1)
		}
		for _, l := range rounds {
			a.typical[l] = min(a.snrs[l], math.Expm1(nats/length))
		}
		a.thetas = append(a.thetas, 1/(nats+a.perUse())+1/length)
	}
}

// tilt sets λ from each θ times the factor, and returns the mean SNRs under it.
func (a *aim) tilt(factor float64) []float64 {
	for i, rounds := range a.attempts {
		theta, combined := a.thetas[i]*factor, a.gather(rounds, a.typical).snr
		for _, l := range rounds {
			if a.scheme == model.IR {
				combined = a.typical[l]
			}
			// The dispersion takes at most this much of the slope, as it does where
			// the rate is far below the noise. That keeps λ rising with θ.
			const mostLost = 0.5
			q := 1 / (1 + combined)
			a.lambda[l] = theta * a.design.Length(l) * a.snrs[l] * q * (1 - min(theta*a.perUse()*q*q, mostLost))
		}
	}
	var means []float64
	a.logMass, means = a.process.lookAhead(a.lambda)
	for l := range means {
		means[l] *= a.snrs[l]
	}
	return means
}

func (a *aim) gather(rounds []int, snrs []float64) (h heard) {
	for _, l := range rounds {
		h = a.hear(h, l, snrs[l])
	}
	return h
}

// misses returns the logarithm of the ratio of the two sides of each attempt's
// saddle-point equation, I + margin/θ = needed + θ·W/n, at θ times the factor.
func (a *aim) misses(factor float64) (misses []float64) {
	snrs := a.tilt(factor)
	for i, rounds := range a.attempts {
		h, theta := a.gather(rounds, snrs), a.thetas[i]*factor
		left := h.information + aimMargin/float64(len(a.attempts))/theta + max(-a.needed, 0)
		misses = append(misses, math.Log(left/(max(a.needed, 0)+theta*h.dispersion*a.perUse())))
	}
	return misses
}
