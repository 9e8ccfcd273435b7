package montecarlo

import (
	"context"
	"math"
	"math/rand/v2"
)

// simulateTypeI estimates the outage of Type I in the paper's model: for every l,
// the probability that the SNR g_i is at most 1 in each of the first l rounds.
// Given the common fade w the rounds are independent, so a sample is a product of
// one unbiased factor for each round.
//
// A batch takes one fade from each of some equally likely strata. Batches are
// independent, and the interval comes from their spread.
func (m Model) simulateTypeI(ctx context.Context, rounds []round) ([]tally, error) {
	rng := rand.New(rand.NewPCG(m.Seed, 0))
	fades := newFadeSampler(rounds)
	strata := max(8, int(fades.head+fades.tail)) // each spans a factor of about e
	tallies := make([]tally, len(rounds))
	peaks := make([]float64, len(rounds)) // a round's outage at w = 0, its largest
	logScale := 0.0
	for i, r := range rounds {
		peaks[i] = -math.Expm1(-1 / r.own)
		logScale += math.Log(peaks[i])
		tallies[i].logScale = logScale
	}
	batch := make([]float64, len(rounds))
	for range (m.Samples-1)/strata + 1 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		clear(batch)
		for stratum := range strata {
			fade, weight := fades.quantile((float64(stratum) + rng.Float64()) / float64(strata))
			for i := 0; i < len(rounds) && weight > 0; i++ {
				weight *= rounds[i].outageGiven(fade, rng) / peaks[i]
				batch[i] += weight
			}
		}
		for i, sum := range batch {
			tallies[i].add(sum / float64(strata))
		}
	}
	return tallies, nil
}

// fadeSampler draws t = |w|² with a density proportional to 1/(t + deepest) up
// to 1, and to the true e^−t beyond. It thus visits every depth of fade that
// matters to some round, and its weights are bounded.
type fadeSampler struct {
	deepest    float64
	head, tail float64 // the masses below and above 1, before normalising
}

func newFadeSampler(rounds []round) fadeSampler {
	sensitivity := 1.0
	for _, r := range rounds {
		sensitivity += r.common / (1 + r.own)
	}
	deepest := 1 / sensitivity
	return fadeSampler{deepest: deepest, head: math.Log1p(sensitivity), tail: 1 / (1 + deepest)}
}

// quantile returns the fade at probability u, and its true density over the sampler's.
func (f fadeSampler) quantile(u float64) (fade, weight float64) {
	total := f.head + f.tail
	if mass := u * total; mass < f.head {
		fade = f.deepest * math.Expm1(mass)
		return fade, math.Exp(-fade) * (fade + f.deepest) * total
	}
	const leastTail = 0x1p-53 // u may have been rounded up to 1
	return 1 - math.Log(max(1-u, leastTail)*total/f.tail), total / (math.E * f.tail)
}

// outageGiven returns an unbiased estimate of P(g ≤ 1) given |w|² = fade. The
// round fails when w_i falls in a disc. The direction of w_i is drawn, twice at
// right angles, and its length is integrated: P(|w_i| > x) = exp(−x²).
func (r round) outageGiven(fade float64, rng *rand.Rand) float64 {
	if r.own == 0 {
		if r.common*fade <= 1 {
			return 1
		}
		return 0
	}
	d := disc{centre2: r.common * fade / r.own, radius2: 1 / r.own}
	sine := math.Sin(math.Pi / 4 * rng.Float64())
	return (d.alongLine(sine*sine) + d.alongLine(1-sine*sine)) / 2
}

// disc holds the squares of its centre's distance from 0 and of its radius.
type disc struct {
	centre2, radius2 float64
}

// alongLine returns a function of sin²φ whose mean over a uniform angle φ is
// the probability that CN(0, 1) falls in the disc. If the disc holds 0, the
// line has the direction φ. Otherwise it is aimed to pass radius·sin φ from the
// centre, so that it never misses, and half/middle is the Jacobian of the aim.
func (d disc) alongLine(sine2 float64) float64 {
	// The line meets the circle at the distances middle ± half from 0.
	gap := d.centre2 - d.radius2
	if gap <= 0 {
		middle2 := d.centre2 * (1 - sine2)
		middle, half := math.Sqrt(middle2), math.Sqrt(middle2-gap)
		return -(math.Expm1(-square(half-middle)) + math.Expm1(-square(half+middle))) / 2
	}
	half2 := d.radius2 * (1 - sine2)
	middle, half := math.Sqrt(half2+gap), math.Sqrt(half2)
	return -half / (2 * middle) * math.Exp(-square(gap/(middle+half))) * math.Expm1(-4*middle*half)
}

func square(x float64) float64 { return x * x }
