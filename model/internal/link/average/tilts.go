package average

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/link/tilt"
)

// The tilts decide the error of the average, but not its limit as the points grow
// in number. TestIncrementalFollowsAnEndlessArm and
// TestEveryChannelMatchesTheIdealCode would notice poor values of these.
const (
	// armRatio is how many times the total SNR of equal rounds a round must need
	// on its own to get a tilt of its own. Each tilt costs as much as the first.
	armRatio = 4
	// armDepth is the mean SNR of an arm's rounds, as a share of that at its end.
	armDepth = 0.5
	// centringSteps is the number of steps that bring a tilt's mean SNRs to the
	// boundary. Each raises them by less than 1 + maxCentring.
	centringSteps, maxCentring = 3, 4.0
)

// reach returns the SNR at which the given rounds decode if all have the same.
func (g *integral) reach(rounds ...int) float64 {
	clear(g.heard)
	for _, i := range rounds {
		g.heard[i] = 1
	}
	return g.crossing(g.heard)
}

// chooseTilts aims one tilt at the middle of the failure region, where the
// rounds are about equal, and one along each arm of it. It returns false if the
// rounds never decode.
func (g *integral) chooseTilts() bool {
	n := len(g.slots)
	middle := g.crossing(slices.Repeat([]float64{1}, n))
	if math.IsInf(middle, 1) {
		return false
	}
	for _, arm := range append([][]int{nil}, g.arms(middle)...) {
		limits := slices.Repeat([]float64{middle}, n)
		for _, i := range arm {
			limits[i] = armDepth * g.reach(arm...)
		}
		g.setTilts(append(g.tilts, g.aim(limits)))
	}
	return true
}

func (g *integral) setTilts(tilts []*tilt.Law) {
	g.tilts, g.scales = tilts, g.scales[:0]
	for _, t := range tilts {
		g.scales = append(g.scales, math.Exp(-t.LogMass()/t.Order()))
	}
}

// arms returns the sets of rounds that need far more SNR on their own than at the
// middle, or cannot decode at all. They depend on the link alone, so that the
// outage is smooth in the powers.
func (g *integral) arms(middle float64) (arms [][]int) {
	for first := range g.slots {
		if g.reach(first) < armRatio*float64(len(g.slots))*middle {
			continue
		}
		arm := []int{first}
		for i := range g.slots {
			if i != first && math.IsInf(g.reach(append(arm, i)...), 1) {
				arm = append(arm, i)
			}
		}
		if slices.Sort(arm); !slices.ContainsFunc(arms, func(other []int) bool { return slices.Equal(arm, other) }) {
			arms = append(arms, arm)
		}
	}
	return arms
}

// aim returns a tilt that holds each round's mean SNR to its limit. The paper's
// fading is wide enough for that rough aim. On other channels the limits are then
// scaled, to bring the mean SNRs to the boundary.
func (g *integral) aim(limits []float64) *tilt.Law {
	t := g.truth.Towards(limits)
	for step := 0; step < centringSteps && !g.channel.AsInPaper(); step++ {
		for i := range g.heard {
			g.heard[i] = t.Mean(i)
		}
		floats.Scale((1+1/maxCentring)/(1/g.crossing(g.heard)+1/maxCentring), limits)
		t = g.truth.Towards(limits)
	}
	return t
}

// adaptTilts gives each tilt the mean SNRs of the failures that it accounts for:
// the cross-entropy method, on fixed points and for a fixed number of steps, so
// that it is smooth in the powers. Narrower fading needs more steps.
func (g *integral) adaptTilts() {
	variates := g.truth.Variates()
	if len(variates) == 1 {
		return
	}
	values := points(variates, pilotSize)
	for range 2 + int(math.Log(Diversity(g.channel))) {
		next := slices.Clone(g.tilts)
		for k, t := range g.tilts {
			if means, found := g.failureMeans(t, values); found {
				next[k] = t.WithMeans(means)
			}
		}
		g.setTilts(next)
	}
}

// failureMeans returns the mean SNRs of the failures on the rays of a tilt, unless
// their probability underflows.
func (g *integral) failureMeans(t *tilt.Law, values []float64) (means []float64, found bool) {
	const leastTotal = 1e-250
	means = make([]float64, len(g.heard))
	var total float64
	for point := range slices.Chunk(values, len(t.Variates())) {
		weight := g.look(t, point)
		snr := g.withSilence(g.heard)
		biased, mean := g.ray.sizeBiased()
		chance, _ := g.region.failure(&g.ray, snr)
		biasedChance, _ := g.region.failure(&biased, snr)
		total += weight * chance
		floats.AddScaled(means, weight*mean*biasedChance, g.heard)
	}
	floats.Scale(1/total, means)
	return means, total > leastTotal && floats.Min(means) > 0
}
