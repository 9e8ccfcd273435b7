package boundary

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/inorder"
	"harqlab/model/internal/link/batch"
	"harqlab/model/internal/link/chain"
	"harqlab/model/internal/link/waterfall"
)

// A Plan says what to learn, and with what effort.
type Plan struct {
	// Versions holds the redundancy version of each round.
	Versions []int
	// Constellation is that of the link's modulation.
	Constellation Constellation
	// CodeRate is the first guess of need.
	CodeRate float64
	// Trials is about the number of blocks to fit the surface to. The waterfall
	// and the residual take nearly as many again.
	Trials int
	// Explore sends the blocks where the fit is least sure, in more and smaller
	// stages, and gives the surface its Arms.
	// A sharp waterfall needs that, since a block that falls off it says
	// only on which side the surface lies.
	Explore bool
}

// A Fit is what was learned.
type Fit struct {
	Surface Surface
	// Waterfall is the error rate across the surface, against the level of
	// [Surface.Crossing].
	Waterfall waterfall.Curve
	// Residual is the root mean square of the relative errors in outage that
	// the surface makes on rays that it was not fitted to.
	Residual float64
	// Fragile is true if some versions decode alone so narrowly that faint other
	// rounds, which add more noise than information, make them fail. No surface
	// describes that.
	Fragile bool
}

type learner struct {
	Plan
	Fit
	sender batch.Sender
	rng    *rand.Rand
}

// Learn runs the link to find its surface. The sender must decode after the
// last round only.
func Learn(ctx context.Context, p Plan, sender batch.Sender, rng *rand.Rand) (Fit, error) {
	le := learner{Plan: p, Fit: Fit{Surface: Surface{Slots: slots(p.Versions), Constellation: p.Constellation}}, sender: sender, rng: rng}
	if err := le.findHopeless(); err != nil {
		return Fit{}, err
	}
	if le.Surface.Hopeless[len(le.Surface.Hopeless)-1] {
		le.Waterfall = waterfall.Curve{Levels: []float64{0}, Rates: []float64{1}}
		return le.Fit, nil
	}
	if err := le.findFragile(); err != nil {
		return Fit{}, err
	}
	sharpness, err := le.fitSurface(ctx)
	if err == nil {
		err = le.measureWaterfall(sharpness)
	}
	if err == nil {
		err = le.measureResidual(sharpness)
	}
	return le.Fit, err
}

// findHopeless tries every set of versions with no noise. The outcome is then a
// matter of which bits were sent, not of chance.
func (le *learner) findHopeless() error {
	errors, err := le.send(len(le.Surface.Hopeless), 1, func(mask, _ int) []float64 { return le.noiseless(mask, 0) })
	for mask, n := range errors {
		le.Surface.Hopeless[mask] = n > 0
	}
	return err
}

// findFragile tries each version that decodes alone, beside faint other rounds.
func (le *learner) findFragile() error {
	errors, err := le.send(slices.Max(le.Surface.Slots)+1, batch.Lanes*len(faintSNRs), func(v, trial int) []float64 {
		return le.noiseless(1<<v, faintSNRs[trial%len(faintSNRs)]*le.Constellation.Half)
	})
	for v, n := range errors {
		le.Fragile = le.Fragile || n > 0 && !le.Surface.Hopeless[1<<v]
	}
	return err
}

// noiseless returns SNRs at which the versions in a bit mask have no noise.
func (le *learner) noiseless(mask int, others float64) []float64 {
	snr := make([]float64, len(le.Surface.Slots))
	for i, v := range le.Surface.Slots {
		snr[i] = max(chain.Noiseless*float64(mask>>v&1), others)
	}
	return snr
}

// fitSurface alternates between sending blocks near the surface and fitting it
// to all blocks so far, so that the trials close in on the waterfall.
func (le *learner) fitSurface(ctx context.Context) (sharpness float64, err error) {
	stages, aim := stageDivisors, le.anywhere
	if le.Explore {
		stages, aim = exploringDivisors, le.whereInDoubt
		le.Surface.addArms()
		le.Surface.LeastNeed = le.CodeRate / 2 // no code decodes with less than its rate
	}
	r := newRegression(&le.Surface, le.CodeRate)
	for _, part := range stages {
		snr := aim(r, le.Trials/part)
		failures, err := le.sender(snr)
		if err != nil {
			return 0, err
		}
		for i := range snr {
			r.add(snr[i], failures.Has(i))
		}
		if err := r.fit(ctx, priorFreedom*le.CodeRate); err != nil {
			return 0, err
		}
	}
	return r.sharpness(), nil
}

// send runs so many trials for each of several groups, and returns the number
// of errors in each group.
func (le *learner) send(groups, trials int, snr func(group, trial int) []float64) ([]int, error) {
	all := make([][]float64, groups*trials)
	for i := range all {
		all[i] = snr(i/trials, i%trials)
	}
	failures, err := le.sender(all)
	if err != nil {
		return nil, err
	}
	errors := make([]int, groups)
	for i := range all {
		if failures.Has(i) {
			errors[i/trials]++
		}
	}
	return errors, nil
}

// measureWaterfall looks across the surface on even rays, where most outages lie.
func (le *learner) measureWaterfall(sharpness float64) (err error) {
	reach, trials := waterfallReach/sharpness, le.Trials/waterfallDivisor
	le.Waterfall, err = waterfall.Measure(-reach, reach, trials, func(levels []float64) ([]int, error) {
		return le.send(len(levels), trials, func(i, _ int) []float64 { return le.place(le.evenRay(), levels[i]) })
	})
	if c := &le.Waterfall; err == nil && c.Floor() > 0 {
		// Failures this far out are the surface's errors, not a floor of the link.
		c.Levels, c.Rates = append(c.Levels, 2*reach), append(c.Rates, 0)
	}
	return err
}

// measureResidual finds the surface anew on fresh rays. An error of δ in ln SNR
// changes the outage by δ times the number of rounds that matter on the ray.
// Each ray is measured twice: the product of two independent measurements has
// the square of the error as its mean, free of their noise.
func (le *learner) measureResidual(sharpness float64) error {
	trials := le.Trials / (residualDivisor * residualRays)
	rays, levels := make([][]float64, residualRays), make([]float64, trials)
	for i := range rays {
		rays[i] = le.anyRay()
	}
	for i := range levels {
		levels[i] = residualJitter * le.jitter(sharpness)
	}
	errors, err := le.send(2*residualRays, trials, func(i, j int) []float64 { return le.place(rays[i/2], levels[j]) })
	if err != nil {
		return err
	}
	var sum float64
	for i, ray := range rays {
		_, spread := le.Surface.Crossing(ray)
		diversity := math.Pow(inorder.Sum(ray)/floats.Norm(ray, 2), 2)
		sum += le.shift(levels, errors[2*i]) * le.shift(levels, errors[2*i+1]) * math.Pow(spread*diversity, 2)
	}
	le.Residual = math.Sqrt(max(sum, 0) / residualRays)
	return nil
}

// shift returns how far the waterfall must move, within ±1, to expect so many
// errors in one trial at each level.
func (le *learner) shift(levels []float64, errors int) (shift float64) {
	const resolution = 1e-5
	for step := 0.5; step > resolution; step /= 2 {
		excess := -float64(errors)
		for _, level := range levels {
			excess += le.Waterfall.At(level - shift)
		}
		shift -= math.Copysign(step, excess)
	}
	return shift
}
