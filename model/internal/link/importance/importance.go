// Package importance estimates the outage of any link under fading by adaptive
// importance sampling, so that a rare outage costs no more than a common one.
//
// For each round, pilot runs learn which fades make the link fail (the
// cross-entropy method). A fresh run then draws fades from that law, and weights
// each failure by the ratio of the densities. The estimate is unbiased whatever
// the pilots learned, and assumes nothing about where the link decodes.
package importance

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/link/average"
	"harqlab/model/internal/link/batch"
)

const (
	pilotTrials = 768
	minPilots   = 2
	maxPilots   = 8
	// adapted is the effective number of failures at which the pilots may stop.
	adapted = 60
	// common is the outage above which plain sampling does as well.
	common = 0.5
	// chunk bounds the trials in memory.
	chunk = 1 << 13
)

// A Sampler estimates outages.
type Sampler struct {
	// Send runs HARQ, and tries to decode after every round.
	Send batch.Sender
	// Critical is a guess of the SNR at which a round decodes alone. It affects
	// the variance only.
	Critical float64
	// Trials is the number of blocks behind each estimate, after the pilots.
	Trials int
	Rand   *rand.Rand
}

// Outage returns an estimate for each round.
func (s Sampler) Outage(rounds []average.Round) ([]Estimate, error) {
	var strongest float64
	for _, r := range rounds {
		strongest = max(strongest, r.SNR*r.Shared)
	}
	proposals := []*proposal{s.guess(strongest)} // of the common fade, and then of each round
	estimates := make([]Estimate, len(rounds))
	last := Estimate{Value: 1, Low: 1, High: 1}
	for l, r := range rounds {
		proposals = append(proposals, s.guess(r.SNR))
		if r.SNR > 0 {
			e, err := s.estimate(rounds[:l+1], proposals)
			if err != nil {
				return nil, err
			}
			// No round has a higher outage than the one before.
			e.Value = min(e.Value, last.Value)
			last = Estimate{e.Value, min(e.Low, e.Value), min(e.High, 1), e.Thin}
		}
		estimates[l] = last
	}
	return estimates, nil
}

func (s Sampler) guess(snr float64) *proposal { return newProposal(s.Critical / max(snr, s.Critical)) }

// estimate adapts the proposals to the last of the rounds, and finds its outage.
func (s Sampler) estimate(rounds []average.Round, proposals []*proposal) (Estimate, error) {
	pilot, err := s.adapt(rounds, proposals)
	if err != nil {
		return Estimate{}, err
	}
	plain := pilot.mean() > common
	if plain {
		proposals = slices.Repeat([]*proposal{truthful()}, len(proposals))
	}
	var t tally
	for t.trials < s.Trials {
		if _, err := s.run(rounds, proposals, min(chunk, s.Trials-t.trials), &t); err != nil {
			return Estimate{}, err
		}
	}
	if plain {
		return t.counted(), nil
	}
	return t.weighted(), nil
}

// adapt runs the pilots, and returns the tally of the last.
func (s Sampler) adapt(rounds []average.Round, proposals []*proposal) (t tally, err error) {
	proposals[0].hedge(0.25) // a new round may need a much deeper common fade
	for pilots := 0; pilots < minPilots || pilots < maxPilots && t.effective() < adapted; pilots++ {
		t = tally{}
		failed, err := s.run(rounds, proposals, pilotTrials, &t)
		if err != nil {
			return tally{}, err
		}
		fades, weights := make([]fade, len(failed)), make([]float64, len(failed))
		for k, p := range proposals {
			if t.sum == 0 || k > 0 && !drawn(rounds[k-1]) {
				continue
			}
			for i, f := range failed {
				fades[i], weights[i] = f.fades[k], f.weight/t.sum
			}
			p.adapt(fades, weights)
			p.hedge(min(0.3/float64(len(proposals))+1/t.effective(), 0.4))
		}
	}
	return t, nil
}

// drawn reports whether a round has a fade of its own that matters.
func drawn(r average.Round) bool { return r.SNR > 0 && r.Own > 0 }

// A trial is one draw of the channel.
type trial struct {
	fades  []fade // as the proposals
	snr    []float64
	weight float64
}

func (s Sampler) draw(rounds []average.Round, proposals []*proposal) trial {
	t := trial{fades: make([]fade, len(proposals)), snr: make([]float64, len(rounds))}
	t.fades[0], t.weight = proposals[0].draw(s.Rand, 0, 1)
	for i, r := range rounds {
		f := fade{value: complex(math.Sqrt(r.Shared), 0) * t.fades[0].value}
		if drawn(r) {
			var weight float64
			f, weight = proposals[i+1].draw(s.Rand, f.value, r.Own)
			t.weight *= weight
		}
		t.fades[i+1], t.snr[i] = f, r.SNR*f.power()
	}
	return t
}

// run sends so many blocks, adds them to the tally, and returns those that failed.
func (s Sampler) run(rounds []average.Round, proposals []*proposal, count int, t *tally) ([]trial, error) {
	trials, snr := make([]trial, count), make([][]float64, count)
	for i := range trials {
		trials[i] = s.draw(rounds, proposals)
	}
	// The link is faster when neighbours fare alike in the early rounds.
	early := max(len(rounds)-1, 1)
	slices.SortFunc(trials, func(a, b trial) int { return cmp.Compare(floats.Sum(a.snr[:early]), floats.Sum(b.snr[:early])) })
	for i := range trials {
		snr[i] = trials[i].snr
	}
	failures, err := s.Send(snr)
	if err != nil {
		return nil, err
	}
	t.trials += count
	var failed []trial
	for i, trial := range trials {
		if failures.Has(i) {
			t.add(trial.weight)
			failed = append(failed, trial)
		}
	}
	return failed, nil
}
