package montecarlo

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// simulateCombining estimates the outage of CC or IR in the paper's model, after
// each round in a run of its own. Round i delivers the share y_i of the message,
// and decoding fails while Σ y_i ≤ 1. Channels are drawn from the true density
// times exp(−θ·Σ y_i), which makes failure common, and each failure is weighted by
// the ratio of the densities, which that same condition bounds.
func (m Model) simulateCombining(ctx context.Context, c combiner, rounds []round) ([]tally, error) {
	thetas, err := bestThetas(ctx, c, rounds)
	if err != nil {
		return nil, err
	}
	tallies := make([]tally, len(rounds))
	for l, theta := range thetas {
		t, err := newTilt(ctx, c, rounds[:l+1], theta)
		if err != nil {
			return nil, err
		}
		if tallies[l], err = t.run(ctx, rand.New(rand.NewPCG(m.Seed, uint64(l))), m.Samples); err != nil {
			return nil, err
		}
	}
	return tallies, nil
}

// bestThetas returns, for each number of rounds, the θ of a geometric ladder
// with the least Chernoff bound e^θ·E[exp(−θ·Σ y_i)], which is also the largest
// weight. It is 0, for plain counting, where failure is not rare.
func bestThetas(ctx context.Context, c combiner, rounds []round) ([]float64, error) {
	thetas, logBounds := make([]float64, len(rounds)), make([]float64, len(rounds))
	n := float64(len(rounds))
	ratio := 1 + 1/(2+math.Sqrt(n)+c.nats()/2)
	// The best θ is at most its value at infinite SNR, n + R·ln 2.
	for theta := 0.5; theta < ratio*(n+c.nats()); theta *= ratio {
		t, err := newTilt(ctx, c, rounds, theta)
		if err != nil {
			return nil, err
		}
		for l, logBound := range t.logBounds {
			if logBound < logBounds[l] {
				thetas[l], logBounds[l] = theta, logBound
			}
		}
	}
	return thetas, nil
}

// tilt draws channels from the tilted density. Once each round has picked one
// term of [combiner.exponentials], with the decay λ_i, the channel is Gaussian,
// and that pick has a probability proportional to
//
//	∏ weight_i/(1 + λ_i·own_i) · 1/(1 + B),  B = Σ λ_i·common_i/(1 + λ_i·own_i).
//
// Only the last factor ties the rounds together. It is replaced by a sum of
// terms in B, one for each depth of the common fade; given the depth, the
// rounds pick independently. The sample's weight undoes the replacement.
type tilt struct {
	combiner
	theta     float64
	shapes    [][]shape  // by round and term
	depths    []term     // their sum at B is near 1/(1 + B)
	pickDepth picker     // given that all rounds are tilted
	pickShape [][]picker // by depth and round
	logBounds []float64  // by round: ln of the Chernoff bound
}

// shape is the law of a round's SNR g once it has picked a term with the decay λ:
// g = |slope·w + spread·(x + iy)|², for the common fade w and standard normal x
// and y.
type shape struct {
	mass          float64 // weight/(1 + λ·own): how likely the pick is at w = 0
	pull          float64 // its part of B, the decay that the tilt puts on |w|²
	slope, spread float64
}

func newTilt(ctx context.Context, c combiner, rounds []round, theta float64) (*tilt, error) {
	t := &tilt{combiner: c, theta: theta}
	terms := c.exponentials(theta)
	maxPull := 0.0
	for _, r := range rounds {
		shapes := make([]shape, len(terms))
		for k, term := range terms {
			shrink := 1 / (1 + term.decay*r.own)
			shapes[k] = shape{term.weight * shrink, term.decay * r.common * shrink, math.Sqrt(r.common) * shrink, math.Sqrt(r.own * shrink / 2)}
		}
		t.shapes = append(t.shapes, shapes)
		maxPull += shapes[0].pull
	}
	t.depths = fadeDepths(maxPull)
	return t, t.tabulate(ctx)
}

// fadeDepths returns terms whose sum is within 10% of 1/(1 + B) = ∫ e^(−t(1+B)) dt
// for 0 ≤ B ≤ maxPull, by a coarse trapezoid rule in ln t.
func fadeDepths(maxPull float64) []term {
	const step = 1.5
	var depths []term
	t := 2.5
	for ; t*(1+maxPull) > 0.3; t *= math.Exp(-step) {
		depths = append(depths, term{step * t * math.Exp(-t), t})
	}
	return append(depths, term{step * t * math.Exp(-t) / -math.Expm1(-step), t})
}

// tabulate fills in the pickers and the bounds.
func (t *tilt) tabulate(ctx context.Context) error {
	t.pickShape = make([][]picker, len(t.depths))
	logMasses := make([]float64, len(t.depths))
	for j, depth := range t.depths {
		logMasses[j] = math.Log(depth.weight)
	}
	for _, shapes := range t.shapes {
		if err := ctx.Err(); err != nil {
			return err
		}
		for j, depth := range t.depths {
			masses := make([]float64, len(shapes))
			for k, s := range shapes {
				masses[k] = s.mass * math.Exp(-depth.decay*s.pull)
			}
			p := newPicker(masses)
			t.pickShape[j] = append(t.pickShape[j], p)
			logMasses[j] += math.Log(p.total)
		}
		largest := slices.Max(logMasses)
		masses := make([]float64, len(logMasses))
		for j, logMass := range logMasses {
			masses[j] = math.Exp(logMass - largest)
		}
		t.pickDepth = newPicker(masses)
		t.logBounds = append(t.logBounds, t.theta+largest+math.Log(t.pickDepth.total))
	}
	return nil
}

// run estimates the outage after the last of the tilt's rounds.
func (t *tilt) run(ctx context.Context, rng *rand.Rand, samples int) (tally, error) {
	const checkEvery = 256
	result := tally{logScale: t.logBounds[len(t.logBounds)-1]}
	picked := make([]*shape, len(t.shapes))
	for i := range samples {
		if i%checkEvery == 0 && ctx.Err() != nil {
			return tally{}, ctx.Err()
		}
		result.add(t.sample(rng, picked))
	}
	return result, nil
}

// sample draws a channel. It returns 0 if the message is decoded, and otherwise
// the ratio of the true density to the sampled one, over the Chernoff bound.
func (t *tilt) sample(rng *rand.Rand, picked []*shape) float64 {
	pull := 0.0
	pickers := t.pickShape[t.pickDepth.pick(rng)]
	for i := range pickers {
		picked[i] = &t.shapes[i][pickers[i].pick(rng)]
		pull += picked[i].pull
	}
	w := math.Sqrt(rng.ExpFloat64() / (1 + pull)) // its phase does not matter
	total := 0.0
	for _, s := range picked {
		g := square(s.slope*w+s.spread*rng.NormFloat64()) + square(s.spread*rng.NormFloat64())
		if total = t.combine(total, g); total > 1 {
			return 0
		}
	}
	return math.Exp(t.theta*(t.progress(total)-1)) / ((1 + pull) * sumAt(t.depths, pull))
}
