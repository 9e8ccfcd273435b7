package boundary

import (
	"math"

	"harqlab/model/internal/link/chain"
)

// jitter returns a level within the waterfall, or now and then well outside.
func (le *learner) jitter(sharpness float64) float64 {
	return le.rng.NormFloat64() * (1 + jitterTail*le.rng.ExpFloat64()) / sharpness
}

// evenRay returns a ray as fading gives it at high power.
func (le *learner) evenRay() []float64 {
	ray := make([]float64, len(le.Versions))
	for i := range ray {
		ray[i] = le.rng.ExpFloat64()
	}
	return ray
}

// anyRay returns a ray on which the link can decode. It may end early, have
// silent or very weak rounds, or have one that is up to 30 dB stronger.
func (le *learner) anyRay() []float64 {
	const maxDraws = 100
	for range maxDraws {
		ray := le.evenRay()
		rounds := 1 + max(le.rng.IntN(len(ray)), le.rng.IntN(len(ray)+1))
		skew := skews[le.rng.IntN(len(skews))]
		for i, x := range ray {
			ray[i] = 0
			if i < rounds && le.rng.IntN(silentOneIn) > 0 {
				ray[i] = math.Pow(x, skew)
			}
		}
		if le.rng.IntN(boostOneIn) == 0 {
			ray[le.rng.IntN(min(rounds, len(ray)))] *= math.Pow(maxBoost, le.rng.Float64())
		}
		if !le.Surface.NeverDecodes(ray) {
			return ray
		}
	}
	return le.evenRay()
}

// place returns the SNRs on a ray at a level above the surface.
func (le *learner) place(ray []float64, level float64) []float64 {
	factor, spread := le.Surface.Crossing(ray)
	factor = min(factor*math.Exp(level*spread), math.MaxFloat64)
	snr := make([]float64, len(ray))
	for i, x := range ray {
		snr[i] = min(x*factor, chain.Noiseless)
	}
	return snr
}

// anywhere returns the SNRs of so many blocks, each near the surface on a ray of its own.
func (le *learner) anywhere(r *regression, blocks int) (snr [][]float64) {
	for range blocks {
		snr = append(snr, le.place(le.anyRay(), le.jitter(r.sharpness())))
	}
	return snr
}

// whereInDoubt is like anywhere, but takes the most doubtful of a few rays, and
// scatters the blocks about the surface as widely as the doubt.
func (le *learner) whereInDoubt(r *regression, blocks int) (snr [][]float64) {
	for len(snr) < blocks {
		var chosen []float64
		var most float64
		for range 1 + le.rng.IntN(maxCandidates) {
			ray := le.anyRay()
			if doubt := r.doubt(le.place(ray, 0)); chosen == nil || doubt > most {
				chosen, most = ray, doubt
			}
		}
		for range max(le.Trials/exploredRays, 1) {
			level := le.jitter(r.sharpness()) * math.Sqrt(1+most)
			snr = append(snr, le.place(chosen, min(max(level, -maxScatter), maxScatter)))
		}
	}
	return snr
}
