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
	"math/rand/v2"
	"slices"

	"harqlab/model/internal/fading"
	"harqlab/model/internal/inorder"
	"harqlab/model/internal/link/batch"
)

// More pilots cost time, and give a narrower interval for the same trials.
// TestIntervalsCoverTheExactOutage would notice too few.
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
	// Critical is a guess of the SNR at which a round decodes alone, and
	// Strength one of how well rounds of the given SNRs decode together, as the
	// SNR of one round that is as good. Both affect the variance only.
	Critical float64
	Strength func(snr []float64) float64
	// Trials is the number of blocks behind each estimate, after the pilots.
	Trials int
	Rand   *rand.Rand
}

// Outage returns an estimate for each round, given its mean SNR.
func (s Sampler) Outage(c fading.Channel, snr []float64) ([]Estimate, error) {
	estimate := func(l int) (Estimate, error) { return newMixture(s, c, snr[:l+1]).estimate() }
	if c.AsInPaper() {
		estimate = newDiscs(s, c.Correlation.(fading.Paper), snr).estimate
	}
	estimates := make([]Estimate, len(snr))
	last := Estimate{Value: 1, Low: 1, High: 1}
	for l := range snr {
		if snr[l] > 0 {
			e, err := estimate(l)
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

// A trial is one draw of the channel.
type trial struct {
	snr    []float64 // of each round
	weight float64
	fades  []fade // behind the SNRs, if [discs] drew them
}

// send runs a block on each trial. It adds those that failed to the tally, and
// returns them.
func (s Sampler) send(trials []trial, t *tally) (failed []trial, err error) {
	// The link is faster when neighbours fare alike in the early rounds.
	early := max(len(trials[0].snr)-1, 1)
	slices.SortFunc(trials, func(a, b trial) int { return cmp.Compare(inorder.Sum(a.snr[:early]), inorder.Sum(b.snr[:early])) })
	snr := make([][]float64, len(trials))
	for i := range trials {
		snr[i] = trials[i].snr
	}
	failures, err := s.Send(snr)
	if err != nil {
		return nil, err
	}
	for i, trial := range trials {
		if failures.Has(i) {
			t.add(trial.weight)
			failed = append(failed, trial)
		}
	}
	return failed, nil
}
