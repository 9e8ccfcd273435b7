package markov

import (
	"math"
	"slices"
)

// tail describes the lower tail of V, the information after one round, through
// Λ(c) = ln E[e^(−c·V)] on a ladder of tilts c that starts at 0. Chernoff's
// bound is F(v) = P(V ≤ v) ≤ e^(c·v + Λ(c)).
type tail struct {
	threshold float64
	// The cumulants can go on beyond the tilts that count for this round.
	tilts, cumulants []float64
	// means and deviations are those of V under each tilt but the first and last.
	means, deviations []float64
	// logOutage estimates ln F(threshold).
	logOutage float64
	edges     edges
}

const (
	// tiltRatio spaces the ladder. Even at an outage of 1e-280, some tilt
	// below the best has a bound within a factor e^8 of it.
	tiltRatio = 1.125
	// mostTilts ends the ladder, which then spans 16 decades.
	mostTilts = 320
	// A tilt that diverges by more than trustedDepth presses on the pilot's lowest
	// node, and seems narrower than it is.
	trustedDepth = 500
)

// tails runs a pilot up the ladder, until every round's bound has either passed
// well beyond its minimum or shown that the outage underflows.
func (k link) tails() ([]tail, error) {
	defer k.arena.Release(k.arena.Mark())
	p, tails, cumulants := k.newPilot(), make([]tail, len(k.rounds)), make([][]float64, len(k.rounds))
	for l := range cumulants {
		cumulants[l] = make([]float64, 1, 1+2*tiltsAtOnce)
	}
	// The first tilt is half of what the longest conceivable period would need.
	tolerance := k.level.tolerance()
	tilts, tilt := []float64{0}, tolerance/4/(k.nats+2*tolerance*k.noise+math.Sqrt(2*tolerance*k.noise*k.lengths().sum))
	for open := true; open; {
		if err := k.ctx.Err(); err != nil {
			return nil, err
		}
		if len(tilts) > mostTilts {
			return nil, errRange
		}
		for range tiltsAtOnce {
			tilts, tilt = append(tilts, tilt), tilt*tiltRatio
		}
		p.extend(cumulants, tilts[len(tilts)-tiltsAtOnce:])
		open = false
		for l, r := range k.rounds {
			tails[l] = tail{threshold: r.threshold, tilts: tilts, cumulants: cumulants[l]}
			open = !tails[l].trim(2*tolerance, -k.level.deepest()) || open
		}
	}
	for l := range tails {
		tails[l].describe()
		tails[l].edges = k.first(l + 1).cheapestEdges()
	}
	return tails, nil
}

// bound returns the logarithm of Chernoff's bound on the outage at tilt j.
func (t *tail) bound(j int) float64 { return t.tilts[j]*t.threshold + t.cumulants[j] }

// trim ends the ladder one tilt after the bound has risen by rise from its
// minimum or fallen below least, and reports whether that happened.
func (t *tail) trim(rise, least float64) bool {
	var minimum float64
	for j := range len(t.tilts) - 1 {
		if minimum = min(minimum, t.bound(j)); minimum < least || t.bound(j) > minimum+rise {
			t.tilts = t.tilts[:j+2]
			return true
		}
	}
	return false
}

// best returns the tilt with the least bound.
func (t *tail) best() (best int) {
	for j := range t.tilts {
		if t.bound(j) < t.bound(best) {
			best = j
		}
	}
	return best
}

// describe takes the moments from differences of Λ, and the outage from the
// saddle-point approximation.
func (t *tail) describe() {
	c, n := t.tilts, len(t.tilts)
	t.means, t.deviations = make([]float64, n), make([]float64, n)
	for j := 1; j < n-1; j++ {
		below, above := (t.cumulants[j]-t.cumulants[j-1])/(c[j]-c[j-1]), (t.cumulants[j+1]-t.cumulants[j])/(c[j+1]-c[j])
		variance := max(0, 2*(above-below)/(c[j+1]-c[j-1]))
		t.means[j], t.deviations[j] = -below-variance*(c[j]-c[j-1])/2, math.Sqrt(variance)
	}
	j := t.best()
	if t.logOutage = t.bound(j); j > 0 && t.deviations[j] > 0 {
		miss := min(math.Abs(t.means[j]-t.threshold)/t.deviations[j], (c[j]-c[j-1])*t.deviations[j])
		t.logOutage -= miss*miss/2 + math.Log1p(math.Sqrt(2*math.Pi)*c[j]*t.deviations[j])
	}
}

// trusted reports whether the pilot sees enough of the tail to plan for tilt j.
func (t *tail) trusted(j int) bool {
	return t.means[j] >= t.threshold || t.divergence(j) <= trustedDepth
}

// magnification returns ln of the factor by which the terms of an inversion at
// tilt j exceed the outage, as do their errors.
func (t *tail) magnification(j int) float64 { return t.bound(j) - t.logOutage }

// period returns the least period T at which aliasing at tilt j, which adds
// e^(∓cT)·F(threshold ± T), is below e^−tolerance of the outage. A period that
// reaches V = 0, where F is singular, must keep the copies of that point as far
// from the threshold as the point itself.
func (t *tail) period(j int, tolerance float64) float64 {
	sides := [2]float64{math.Inf(1), math.Inf(1)} // above and below the threshold
	for i, c := range t.tilts {
		if side := min(1, max(0, i-j)); i != j {
			sides[side] = min(sides[side], (tolerance+t.magnification(i))/math.Abs(c-t.tilts[j]))
		}
	}
	const near = 0.7
	period := slices.Max(sides[:])
	if period > near*math.Abs(t.threshold) {
		return max(period, 2*math.Abs(t.threshold))
	}
	return period
}

// detail returns the highest frequency in the distribution of V near the
// threshold, under tilt j. Around the mean of each tilt that distribution is
// about a bell, whose spectrum counts until it falls below e^−tolerance.
func (t *tail) detail(j int, tolerance float64) (frequency float64) {
	for i := 1; i < len(t.tilts)-1; i++ {
		distance := (t.means[i] - t.threshold) / t.threshold
		if i > j && math.Abs(distance) > 0.5 || !t.trusted(i) || t.deviations[i] == 0 {
			continue
		}
		height := t.cumulants[i] + (t.tilts[i]-t.tilts[j])*t.means[i] + t.tilts[j]*t.threshold - t.logOutage
		frequency = max(frequency, math.Sqrt(2*max(0, tolerance+height))/t.deviations[i])
	}
	return frequency
}

// divergence returns the Kullback–Leibler divergence of tilt j from the true law.
func (t *tail) divergence(j int) float64 { return max(0, -t.tilts[j]*t.means[j]-t.cumulants[j]) }

// logScale returns about ln of the norm of a chain's state after this round, at
// tilt j of a ladder: Λ plus half the divergence, as a state holds the roots.
func (t *tail) logScale(ladder []float64, j int) float64 {
	slope := (t.cumulants[j+1] - t.cumulants[j-1]) / (ladder[j+1] - ladder[j-1])
	return (t.cumulants[j] + ladder[j]*slope) / 2
}
