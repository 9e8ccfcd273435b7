package montecarlo

import (
	"context"
	"math"
	"math/rand/v2"

	"harqlab/model"
)

const (
	// leastBatches of particles give the interval, by their spread.
	leastBatches = 200
	// mostParticles in a batch bounds the memory. More samples add batches.
	mostParticles = 512
)

// filter estimates one outage by sequential Monte Carlo. A batch of particles,
// each a channel, grows round by round under the [aim]. After each round they are
// weighted by how well they lead to failure, and resampled by that weight. The
// product of the rounds' mean weights is an unbiased estimate, whose variance
// grows only in proportion to the rounds.
type filter struct {
	*aim
	proposals []*proposal
	// theta is IR's Chernoff parameter, by which its rounds are weighted.
	theta float64
	// typicalHeard is what IR has after each round, at the typical SNRs.
	typicalHeard []heard
	// lastSent is the last round that is not silent.
	lastSent int

	particles, spare []particle
	weights          []float64
}

type particle struct {
	state []float64
	heard heard
	// favour is the logarithm of the weight that it has had in advance, for
	// leading towards failure. The last round takes that back.
	favour float64
}

func newFilter(a *aim, size int) *filter {
	rounds, lastAttempt := len(a.snrs), a.attempts[len(a.attempts)-1]
	f := &filter{aim: a, lastSent: lastAttempt[len(lastAttempt)-1], weights: make([]float64, size)}
	for range size {
		f.particles = append(f.particles, particle{state: make([]float64, a.process.stateSize(rounds-1))})
		f.spare = append(f.spare, particle{state: make([]float64, a.process.stateSize(rounds-1))})
	}
	laws := make([]noncentral, rounds)
	var h heard
	for l := range laws {
		h = a.hear(h, l, a.typical[l])
		f.typicalHeard = append(f.typicalHeard, h)
		laws[l] = a.process.predict(f.particles[0].state, l)
		f.proposals = append(f.proposals, newProposal(laws[l], a.lambda[l]))
	}
	if a.scheme == model.IR && a.thetas[0] > 0 {
		f.tiltInformation(laws)
	}
	return f
}

// tiltInformation sets IR's θ and proposals. The aim's θ belongs to exponential
// tilts, and leaves a power law's mean information too high. For a round in deep
// Rayleigh fading with y nats, θ must grow by 1/y − 1/(eʸ − 1) to make up for it.
func (f *filter) tiltInformation(laws []noncentral) {
	var growth, information float64
	for _, l := range f.attempts[0] {
		y, depth := math.Log1p(f.typical[l]), laws[l].diffuse*laws[l].passedOn(f.lambda[l])
		growth += depth * (1 - y/f.typical[l])
		information += f.design.Length(l) * y
	}
	f.theta = f.thetas[0] + growth/information
	// A short packet may fail with this many standard deviations to spare.
	const spare = 6
	most := max(f.needed, 0) + spare*math.Sqrt(f.lengthUpTo(f.lastSent)*f.perUse())
	for _, l := range f.attempts[0] {
		k := f.lambda[l] / f.snrs[l] * (1 + f.typical[l]) * f.theta / f.thetas[0]
		f.proposals[l].followPowerLaw(f.aim, l, laws[l], k, max(math.Expm1(most/f.design.Length(l)), f.typical[l]))
	}
}

// run tallies batches of about so many particles in all.
func (f *filter) run(ctx context.Context, rng *rand.Rand, samples int) (tally, error) {
	t := tally{extraDraws: float64(len(f.particles) - 1)}
	for range (samples-1)/len(f.particles) + 1 {
		if err := ctx.Err(); err != nil {
			return t, err
		}
		t.addLog(f.batch(rng))
	}
	return t, nil
}

// batch returns the logarithm of one estimate.
func (f *filter) batch(rng *rand.Rand) float64 {
	for i := range f.particles {
		f.particles[i] = particle{state: f.particles[i].state}
		f.process.start(rng, f.particles[i].state)
	}
	logEstimate := f.logMass
	for l, proposal := range f.proposals[:f.lastSent+1] {
		for i := range f.particles {
			p := &f.particles[i]
			fade, logWeight := proposal.draw(rng, f.process, p.state, l)
			if f.snrs[l] > 0 {
				logWeight += f.judge(p, l, fade)
			}
			f.weights[i] = logWeight
		}
		largest, sum := exponentiate(f.weights)
		if math.IsInf(largest, -1) {
			return largest
		}
		logEstimate += largest + math.Log(sum/float64(len(f.weights)))
		if l < f.lastSent {
			f.resample(rng, sum, f.process.stateSize(l))
		}
	}
	return logEstimate
}

// judge lets a particle hear round l, and returns the logarithm of the weight
// that this earns. Over all rounds the weights multiply to its chance of failure.
func (f *filter) judge(p *particle, l int, fade float64) float64 {
	before := p.favour
	p.heard = f.hear(p.heard, l, f.snrs[l]*fade)
	switch {
	case f.scheme == model.TypeI || l == f.lastSent:
		return f.logFailure(p.heard, f.needed) - before
	case f.perUse() == 0 && p.heard.information > f.needed:
		return math.Inf(-1)
	case f.scheme == model.CC:
		p.favour -= f.lambda[l] * fade
	default:
		p.favour = f.saturated(f.chernoff(p.heard) - f.chernoff(f.typicalHeard[l]))
	}
	return p.favour - before
}

// chernoff returns the logarithm of IR's tilt.
func (f *filter) chernoff(h heard) float64 {
	return f.theta * (f.theta*h.dispersion*f.perUse()/2 - h.information)
}

// resample copies each particle in proportion to its weight, by evenly spaced
// picks with one random offset.
func (f *filter) resample(rng *rand.Rand, sum float64, stateSize int) {
	spacing := sum / float64(len(f.weights))
	from, rest := 0, spacing*(1-rng.Float64())-f.weights[0]
	for i := range f.spare {
		for rest > 0 && from < len(f.weights)-1 {
			from++
			rest -= f.weights[from]
		}
		state := f.spare[i].state
		copy(state[:stateSize], f.particles[from].state)
		f.spare[i] = f.particles[from]
		f.spare[i].state, rest = state, rest+spacing
	}
	f.particles, f.spare = f.spare, f.particles
}

// simulateParticles estimates the outage after each round in a run of its own.
func (m Model) simulateParticles(ctx context.Context, r receiver, channel process, snrs []float64) ([]estimate, error) {
	estimates, latest, sent := make([]estimate, len(snrs)), certain, false
	for l, snr := range snrs {
		sent = sent || snr > 0
		if snr > 0 || (sent && r.needed(l) != r.needed(l-1)) {
			f := newFilter(newAim(r, channel, snrs[:l+1]), min(max(m.Samples/leastBatches, 1), mostParticles))
			t, err := f.run(ctx, rand.New(rand.NewPCG(m.Seed, uint64(l))), m.Samples)
			if err != nil {
				return nil, err
			}
			latest = t.estimate()
		}
		estimates[l] = latest
	}
	return estimates, nil
}
