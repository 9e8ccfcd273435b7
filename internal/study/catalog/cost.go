package catalog

import (
	"cmp"
	"math"
	"time"

	"harqlab/model"
)

// The costs are round figures, fitted to within a factor of 10 to the CPU time of
// each model at 2 to 8 rounds and a rate of 2. They serve only to tell a run of
// seconds from one of hours or months.

func asymptoticCost(j Job) time.Duration {
	perRound := time.Microsecond / 5
	if j.Problem.Blocklength > 0 && j.Problem.Scheme == model.IR {
		perRound = time.Millisecond / 2
	} else if j.Problem.Blocklength > 0 {
		perRound = 20 * time.Microsecond
	}
	return times(j.Problem.Rounds, perRound)
}

func exactCost(j Job) time.Duration {
	p := j.Problem
	if onLattice(p) {
		return times(p.Rounds*p.Rounds*p.Rounds, time.Millisecond)
	}
	perRound, ifShort := 5*time.Microsecond, 10
	if p.Scheme == model.IR {
		perRound, ifShort = 60*time.Microsecond, 2
	}
	if p.Blocklength > 0 {
		perRound = times(ifShort, perRound)
	}
	if p.Channel.RicianK > 0 && p.Scheme != model.CC && p.Rounds > 1 {
		// The integral over the common fade gains a dimension, which antennas widen.
		perRound = times(int(8*math.Pow(antennas(p.Channel), 1.5)), perRound)
	}
	return times(p.Rounds, perRound)
}

// onLattice reports whether the exact model has only its lattice rule for a problem.
func onLattice(p model.Problem) bool {
	c := p.Channel
	return p.Scheme != model.CC && p.Rounds > 2 && (c.Process == model.Jakes || c.Process == model.Markov && c.RicianK > 0)
}

func monteCarloCost(j Job) time.Duration {
	const usualSamples = 100_000
	rounds, each := j.Problem.Rounds, 50*time.Nanosecond
	if j.Problem.Scheme == model.IR {
		each *= 3
	}
	return times(cmp.Or(j.Samples, usualSamples)*rounds*(rounds+1), each)
}

// SearchCost returns roughly the CPU time of a search under the model.
func (m *Model) SearchCost(j Job) time.Duration {
	p := j.Problem
	outages := 6 * p.Rounds
	if m.Name == Exact && onLattice(p) {
		outages = 6 // the search itself runs on a far cheaper estimate
	}
	// Mild fading has several optima, which the search looks for.
	const mildDiversity = 3.3
	if c := p.Channel; antennas(c)*cmp.Or(c.NakagamiM, 1)*(1+c.RicianK/2) > mildDiversity {
		outages *= 4
	}
	return times(outages, m.Cost(j))
}

func antennas(c model.Channel) float64 { return float64(max(c.Antennas, 1)) }

func times(n int, each time.Duration) time.Duration { return time.Duration(n) * each }
