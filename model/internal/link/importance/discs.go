package importance

import (
	"math"
	"slices"

	"harqlab/model/internal/fading"
)

// The shares of probability that a proposal keeps for failures not yet seen. More
// wastes blocks; less risks a huge weight, and with it an interval that is too
// narrow, which TestIntervalsCoverTheExactOutage would notice.
const (
	// newRoundHedge is for the common fade, which a new round may need much deeper.
	newRoundHedge = 0.25
	// sharedHedge is divided among the fades, and grows up to maxHedge for each
	// when the pilot saw few failures.
	sharedHedge, maxHedge = 0.3, 0.4
)

// discs is the sampler for the paper's channel. Given the common fade, each round
// is one independent complex number, and so gets a [proposal] of free form. That
// takes fewer blocks than tilts do.
type discs struct {
	Sampler
	rounds    []round
	proposals []*proposal // of the common fade, and then of each round
}

// A round holds a mean SNR, which is 0 if it is silent, and the shares of its
// variance that come from the common fade and from its own.
type round struct {
	snr float64
	fading.Split
}

func newDiscs(sampler Sampler, c fading.Paper, snr []float64) *discs {
	s := &discs{Sampler: sampler, proposals: make([]*proposal, 1)}
	var strongest float64
	for i, mean := range snr {
		s.rounds, s.proposals = append(s.rounds, round{mean, c.Round(i)}), append(s.proposals, s.guess(mean))
		strongest = max(strongest, mean*c.Round(i).Shared)
	}
	s.proposals[0] = s.guess(strongest)
	return s
}

func (s *discs) guess(snr float64) *proposal { return newProposal(s.Critical / max(snr, s.Critical)) }

// estimate adapts the proposals to the last of the rounds, and finds its outage.
func (s *discs) estimate(l int) (Estimate, error) {
	rounds, proposals := s.rounds[:l+1], s.proposals[:l+2]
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
func (s *discs) adapt(rounds []round, proposals []*proposal) (t tally, err error) {
	proposals[0].hedge(newRoundHedge)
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
			p.hedge(min(sharedHedge/float64(len(proposals))+1/t.effective(), maxHedge))
		}
	}
	return t, nil
}

// drawn reports whether a round has a fade of its own that matters.
func drawn(r round) bool { return r.snr > 0 && r.Own > 0 }

func (s *discs) draw(rounds []round, proposals []*proposal) trial {
	t := trial{fades: make([]fade, len(proposals)), snr: make([]float64, len(rounds))}
	t.fades[0], t.weight = proposals[0].draw(s.Rand, 0, 1)
	for i, r := range rounds {
		f := fade{value: complex(math.Sqrt(r.Shared), 0) * t.fades[0].value}
		if drawn(r) {
			var weight float64
			f, weight = proposals[i+1].draw(s.Rand, f.value, r.Own)
			t.weight *= weight
		}
		t.fades[i+1], t.snr[i] = f, r.snr*f.power()
	}
	return t
}

// run sends so many blocks, adds them to the tally, and returns those that failed.
func (s *discs) run(rounds []round, proposals []*proposal, count int, t *tally) ([]trial, error) {
	trials := make([]trial, count)
	for i := range trials {
		trials[i] = s.draw(rounds, proposals)
	}
	t.trials += count
	return s.send(trials, t)
}
