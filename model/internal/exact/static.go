package exact

import "math"

// staticOutage handles ρ = 1, where round l fails if the one exponential fade
// lies below a threshold.
func staticOutage(k Link, p []float64) {
	x := k.threshold()
	var best, sum float64
	for l, r := range k.Rounds {
		best, sum = max(best, r.SNR), sum+r.SNR
		fade := x / sum
		switch k.Combining {
		case Selection:
			fade = x / best
		case Incremental:
			fade = staticFade(k.Rounds[:l+1], k.Nats, x/best)
		}
		p[l] = -math.Expm1(-fade)
	}
}

// staticFade solves Σ ln(1 + SNR·t) = nats for t, given a t that is too large.
// The sum is convex in ln t, so Newton's method descends to the root without
// overshooting, in under ten steps.
func staticFade(rounds []Round, nats, t float64) float64 {
	const maxSteps = 100
	t = min(t, 1e3) // outage is 1 from here on
	for range maxSteps {
		excess, slope := -nats, 0.0
		for _, r := range rounds {
			excess += math.Log1p(r.SNR * t)
			slope += r.SNR * t / (1 + r.SNR*t)
		}
		if !(excess > 0) {
			break
		}
		t *= math.Exp(-excess / slope)
		if excess < 1e-9*slope {
			break
		}
	}
	return t
}
