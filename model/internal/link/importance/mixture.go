package importance

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/fading"
	"harqlab/model/internal/inorder"
	"harqlab/model/internal/link/tilt"
)

// These trade wasted blocks against the risk of a huge weight, and with it an
// interval that is too narrow. TestIntervalsCoverTheOutageOnEveryChannel would
// notice either.
const (
	// rungs is the number of first guesses at the SNR at which equal rounds fail,
	// from Critical down by a factor of rungRatio each.
	rungs, rungRatio = 3, 3
	// retreat divides the mean SNRs after a pilot in which nothing failed.
	retreat = 2
	// trueShare of the draws come from the true law, which bounds the weights.
	// halfShare come from tilts of half the strength, and evenShare are divided
	// evenly among the tilts, whatever the pilots showed.
	trueShare, halfShare, evenShare = 0.05, 0.1, 0.15
	// maxMixturePilots exceeds maxPilots, since narrow fading lets each pilot move
	// the tilts only a little.
	maxMixturePilots = 16
)

// A mixture is the sampler for any channel. It draws from several tilts of the
// law of the SNRs, and fits them to the failures by expectation maximisation.
type mixture struct {
	Sampler
	truth *tilt.Law
	slots []int // of the rounds that are not silent
	// tilts are fitted, and claims holds the share of the outage that each explains.
	tilts  []*tilt.Law
	claims []float64
	// laws are drawn from, each with its share: the true law, then each tilt
	// followed by one of half its strength.
	laws   []*tilt.Law
	shares []float64
	sieve  sieve
	// Scratch: the variates, the SNRs that are heard, and each law's density.
	values, heard, densities []float64
}

// newMixture starts with a few tilts for equal rounds, and for each round one that
// leaves it strong, since a link may fail from that round alone at any SNR.
func newMixture(s Sampler, c fading.Channel, snr []float64) *mixture {
	m := &mixture{Sampler: s, truth: tilt.New(c, snr)}
	for slot, x := range snr {
		if x > 0 {
			m.slots = append(m.slots, slot)
		}
	}
	n := len(m.slots)
	m.values, m.heard = make([]float64, len(m.truth.Variates())), make([]float64, n)
	for rung := range rungs {
		m.tilts = append(m.tilts, m.truth.Towards(slices.Repeat([]float64{s.Critical / math.Pow(rungRatio, float64(rung))}, n)))
	}
	for i := 0; i < n && n > 1; i++ {
		limits := slices.Repeat([]float64{s.Critical / rungRatio / float64(n)}, n)
		limits[i] = math.Inf(1)
		m.tilts = append(m.tilts, m.truth.Towards(limits))
	}
	m.claims = make([]float64, len(m.tilts))
	for k := range rungs {
		m.claims[k] = 1.0 / rungs
	}
	m.mix()
	return m
}

// mix sets the laws and their shares from the tilts and their claims.
func (m *mixture) mix() {
	m.laws, m.shares = []*tilt.Law{m.truth}, []float64{trueShare}
	for k, t := range m.tilts {
		share := (1 - trueShare) * ((1-evenShare)*m.claims[k] + evenShare/float64(len(m.tilts)))
		m.laws = append(m.laws, t, m.truth.Between(t, 0.5))
		m.shares = append(m.shares, (1-halfShare)*share, halfShare*share)
	}
	m.densities = make([]float64, len(m.laws))
}

// estimate runs the pilots, and then finds the outage after the last round.
func (m *mixture) estimate() (Estimate, error) {
	var pilot tally
	for pilots := 0; pilots < minPilots || pilots < maxMixturePilots && pilot.effective() < adapted; pilots++ {
		pilot = tally{}
		failed, err := m.run(pilotTrials, &pilot)
		if err != nil {
			return Estimate{}, err
		}
		m.adapt(failed, pilot)
		m.sieve.learn(m.Strength, failed, pilot)
	}
	plain := pilot.mean() > common
	if plain {
		m.laws, m.shares, m.sieve = m.laws[:1], []float64{1}, sieve{}
	}
	var t tally
	for sent := 0; sent < m.Trials; sent += chunk {
		if _, err := m.run(min(chunk, m.Trials-sent), &t); err != nil {
			return Estimate{}, err
		}
	}
	if plain {
		return t.counted(), nil
	}
	return t.weighted(), nil
}

// run draws until so many trials have passed the sieve, and sends a block on each.
// It adds all draws to the tally, and returns the trials that failed.
func (m *mixture) run(count int, t *tally) ([]trial, error) {
	trials := make([]trial, 0, count)
	for snr := make([]float64, m.slots[len(m.slots)-1]+1); len(trials) < count; t.trials++ {
		weight := m.draw(snr)
		if chance := m.sieve.chance(snr, weight); m.Rand.Float64() < chance {
			trials = append(trials, trial{snr: slices.Clone(snr), weight: weight / chance})
		}
	}
	return m.send(trials, t)
}

// draw sets the SNRs of the rounds that are heard, and returns their weight: the
// true density over the mixture's.
func (m *mixture) draw(snr []float64) (weight float64) {
	k := 0
	for u := m.Rand.Float64(); k < len(m.laws)-1 && u >= m.shares[k]; k++ {
		u -= m.shares[k]
	}
	for i, v := range m.truth.Variates() {
		m.values[i] = v.Rand(m.Rand)
	}
	m.laws[k].Apply(m.heard, m.values)
	for i, slot := range m.slots {
		snr[slot] = m.heard[i]
	}
	return 1 / m.density()
}

// density returns that of the mixture at m.heard over the true one, and sets each
// law's part of it.
func (m *mixture) density() (sum float64) {
	for k, l := range m.laws {
		m.densities[k] = m.shares[k] * math.Exp(-l.Penalty(m.heard)-l.LogMass())
		sum += m.densities[k]
	}
	return sum
}

// adapt gives each tilt the mean SNRs of the failures that it explains.
func (m *mixture) adapt(failed []trial, pilot tally) {
	explained, sums := make([]tally, len(m.tilts)), make([][]float64, len(m.tilts))
	for k := range sums {
		sums[k] = make([]float64, len(m.heard))
	}
	for _, f := range failed {
		for i, slot := range m.slots {
			m.heard[i] = f.snr[slot]
		}
		m.density()
		tilted := inorder.Sum(m.densities[1:])
		for k := range m.tilts {
			if part := f.weight / pilot.sum * (m.densities[1+2*k] + m.densities[2+2*k]) / tilted; part > 0 {
				explained[k].add(part)
				floats.AddScaled(sums[k], part, m.heard)
			}
		}
	}
	var total float64
	for k, t := range m.tilts {
		// The present means count as one more failure, which steadies a tilt that
		// explains only a few.
		seen, means := explained[k].effective(), sums[k]
		for i := range means {
			if seen > 0 {
				means[i] = (seen*(means[i]/explained[k].sum) + t.Mean(i)) / (seen + 1)
			} else if means[i] = t.Mean(i); len(failed) == 0 {
				means[i] /= retreat
			}
		}
		m.tilts[k], total = t.WithMeans(means), total+explained[k].sum
	}
	for k := 0; k < len(m.claims) && total > 0; k++ {
		m.claims[k] = explained[k].sum / total
	}
	m.mix()
}
