package average

import (
	"context"
	"math"
	"slices"
)

// A Boundary separates the SNRs at which a link fails from those at which it decodes.
type Boundary interface {
	// Crossing returns the factor, perhaps +Inf, that takes the SNRs of the
	// first rounds to the boundary. At the factor times exp(level·spread), the
	// error rate is that of the waterfall at the level.
	Crossing(snr []float64) (factor, spread float64)
}

// Incremental returns the outage after each round, for a link with the given
// boundary and waterfall across it.
//
// The fades of n rounds are a Gaussian vector. Along any direction its squared
// length has a gamma law, so the probability of ending short of the boundary is
// known in closed form. What remains is an average over directions, which are
// the points of a fixed lattice, bent towards the boundary by a few tilts.
func Incremental(ctx context.Context, b Boundary, w Waterfall, rounds []Round) ([]float64, error) {
	outage := make([]float64, len(rounds))
	p := 1.0
	for l, r := range rounds {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if r.SNR > 0 {
			p = min(p, newAverage(b, w, rounds[:l+1]).outage())
		}
		outage[l] = p
	}
	return outage, nil
}

// An average is the outage after one round, as an integral over directions.
type average struct {
	boundary  Boundary
	waterfall Waterfall
	rounds    []Round
	heard     []int // the rounds that are not silent
	tilts     []tilt
	snr       []float64 // scratch, for each round
}

func newAverage(b Boundary, w Waterfall, rounds []Round) *average {
	a := &average{boundary: b, waterfall: w, rounds: rounds, snr: make([]float64, len(rounds))}
	for i, r := range rounds {
		if r.SNR > 0 {
			a.heard = append(a.heard, i)
		}
	}
	return a
}

// reach returns the SNR at which the given rounds decode if all have the same.
func (a *average) reach(rounds []int) float64 {
	clear(a.snr)
	for _, i := range rounds {
		a.snr[i] = 1
	}
	factor, _ := a.boundary.Crossing(a.snr)
	return factor
}

// chooseTilts aims one tilt at the middle of the failure region, where the
// rounds are about equal, and one along each arm of it. An arm is a set of
// rounds that need far more SNR on their own, or cannot decode at all. The
// arms depend on the link alone, so that the outage is smooth in the powers.
func (a *average) chooseTilts(middle float64) {
	a.tilts = []tilt{a.newTilt(middle, nil, 0)}
	var arms [][]int
	for _, first := range a.heard {
		arm := []int{first}
		if a.reach(arm) < 4*float64(len(a.heard))*middle {
			continue
		}
		for _, i := range a.heard {
			if i != first && math.IsInf(a.reach(append(arm, i)), 1) {
				arm = append(arm, i)
			}
		}
		if slices.Sort(arm); !slices.ContainsFunc(arms, func(other []int) bool { return slices.Equal(arm, other) }) {
			arms = append(arms, arm)
			a.tilts = append(a.tilts, a.newTilt(middle, arm, a.reach(arm)/2))
		}
	}
}

// outage averages over the directions of every tilt, weighting each by its
// true density over the sum of the tilts' densities.
func (a *average) outage() float64 {
	middle := a.reach(a.heard)
	if math.IsInf(middle, 1) {
		return 1
	}
	a.chooseTilts(middle)
	clear(a.snr)
	n := len(a.heard)
	points := directions(n)
	var sum float64
	for k := range a.tilts {
		t := &a.tilts[k]
		for point := range slices.Chunk(points, n) {
			for j, snr := range t.apply(point) {
				a.snr[a.heard[j]] = snr
			}
			// The exponent of the true density at this point. The tilt's own is 1.
			exponent := max(1-t.penalty(a.snr), 1e-12)
			var density float64
			for m := range a.tilts {
				density += power(exponent/(exponent+a.tilts[m].penalty(a.snr)), n) / a.tilts[m].mass
			}
			sum += a.failure(exponent) / density
		}
	}
	return sum / float64(len(points)/n)
}

// failure returns the probability of failure given the direction of a.snr, at
// which the density has fallen by e^exponent.
func (a *average) failure(exponent float64) float64 {
	factor, spread := a.boundary.Crossing(a.snr)
	p := a.waterfall.Floor()
	for _, node := range a.waterfall.nodes {
		p += node.Weight * erlang(len(a.heard), exponent*factor*math.Exp(node.Level*spread))
	}
	return p
}

func power(x float64, n int) float64 {
	product := 1.0
	for range n {
		product *= x
	}
	return product
}

// erlang returns the probability that a sum of n unit exponentials is below x,
// with a small relative error in the lower tail too.
func erlang(n int, x float64) float64 {
	if x > 700 {
		return 1
	}
	term, head := math.Exp(-x), 0.0
	for k := 1; k <= n; k++ {
		head += term
		term *= x / float64(k)
	}
	if head < 0.999 {
		return 1 - head
	}
	var tail float64
	for k := n + 1; term > 1e-13*tail; k++ { // x < n here, so the terms fall geometrically
		tail += term
		term *= x / float64(k)
	}
	return tail
}
