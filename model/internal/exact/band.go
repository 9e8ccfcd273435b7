package exact

import (
	"context"
	"math"
	"slices"

	"harqlab/model/internal/laplace"
)

// band is a run of rounds of IR whose outages are inverted on one contour. Each
// band costs a pass over all rounds up to its last, so bands are made as long as
// aliasing and rounding allow. See package laplace for the terms.
type band struct {
	// first and end delimit the rounds, as in a slice.
	first, end      int
	damping, period float64
}

const (
	// aliasRelief is by how many nats an alias may exceed what an integral leaves out.
	aliasRelief = 1.5
	// mostRounding is the logarithm of the largest ratio of the series' terms to
	// their sum. More of it makes fewer bands and more rounding error.
	mostRounding = 12
	// The damping may lie below the tilt by underDamping over the deviation, and by
	// the share underRate of the rate at which the tilted law's upper tail falls.
	// Either makes about as much rounding error as mostRounding allows.
	underDamping, underRate = 3.2, 0.55

	// A period of twice the threshold is as far as can be from the kink at 0. A
	// narrow law has no weight there, and takes a period of periodDeviations, which
	// needs fewer terms, if that is below narrowPeriod times the threshold.
	periodDeviations = 12
	narrowPeriod     = 0.7
	// A period that is too short grows by periodGrowth, up to longestPeriod times the threshold.
	periodGrowth  = 1.2
	longestPeriod = 100

	// At twice the threshold, the series has flatTerms whole terms and a taper of
	// taperOrder. To that come the frequencies up to detailFrequency over the
	// deviation of the tilted law. A taper has at least the order leastTaper.
	flatTerms       = 11
	taperOrder      = 22
	detailFrequency = 6
	leastTaper      = 6
	// A round's information ends in an edge near that of its mean SNR, as wide as its
	// length times the relative deviation of a fade. The series keeps edgeFrequency
	// over that width, or less in proportion if the edge lies below the threshold.
	edgeFrequency = 4
	// farDetail bounds how much less detail counts if it lies well below the threshold.
	farDetail = 2
	// mostTerms bounds the series, and with it the memory.
	mostTerms = 512
)

// alias returns how many nats below the outage its aliases must lie.
func (r resolution) alias() float64 { return r.tail - aliasRelief }

// needsInversion reports whether the outage is neither 1 nor below every float64.
func (s *saddle) needsInversion() bool {
	return s.logOutage < 0 && s.logOutage > math.Log(floor)-usualDepth
}

// deviation returns that of the tilted V, together with the pole's share.
func (s *saddle) deviation() float64 { return math.Sqrt(s.wide + s.noise + 1/square(s.tilt)) }

// rounding estimates the logarithm of the series' terms at a damping, over that at
// the saddle. It takes the tilted information to have a gamma law.
func (s *saddle) rounding(damping float64) float64 {
	change, shape := damping-s.tilt, square(s.information)/s.wide
	pushed := change * (s.information - (damping+s.tilt)*s.noise/2) / shape
	if pushed <= -1 {
		return math.Inf(1)
	}
	return change*s.nats - math.Log(damping/s.tilt) - shape*math.Log1p(pushed)
}

// bands plans the inversion of every round after the first. It leaves their
// saddles in the evaluator.
func (e *evaluator) bands(ctx context.Context) []band {
	e.saddles, e.plan = append(e.saddles[:0], saddle{}), e.plan[:0]
	for l := 1; l < len(e.rounds); l++ {
		e.saddles = append(e.saddles, e.findSaddle(e.rounds[:l+1], e.rounds[l].nats))
		if !e.saddles[l].needsInversion() {
			continue
		}
		if e.deepFadesPay(&e.saddles[l]) {
			e.measureTilt(ctx, l)
		}
		alone := e.bandOf(l)
		if n := len(e.plan); n == 0 || !e.join(&e.plan[n-1], alone) {
			e.plan = append(e.plan, alone)
		}
	}
	return e.plan
}

// bandOf returns the band of round l alone, with the shortest period that suits it.
func (e *evaluator) bandOf(l int) band {
	s, b := &e.saddles[l], band{first: l, end: l + 1}
	distance, least := e.distance(s.nats), s.tilt-min(underDamping/s.deviation(), underRate*s.information/s.wide)
	b.period = e.density * periodDeviations * s.deviation()
	for wide := false; ; b.period *= periodGrowth {
		if !wide && !(b.period < narrowPeriod*distance) {
			b.period, wide = 2*distance, true
		}
		b.damping = max((e.alias()+e.growth(l, b.period))/b.period, least)
		if e.suits(b, s) || !(b.period < longestPeriod*distance) {
			return b
		}
	}
}

// join extends a by b, if b follows it and one contour suits all their rounds. More
// damping and a longer period only shrink the alias from above.
func (e *evaluator) join(a *band, b band) bool {
	joined := band{a.first, b.end, max(a.damping, b.damping), max(a.period, b.period)}
	if a.end != b.first || slices.ContainsFunc(e.saddles[a.first:b.end], func(s saddle) bool { return !e.suits(joined, &s) }) {
		return false
	}
	*a = joined
	return true
}

// suits reports whether the rounding error and the alias from below are small.
// Chernoff's bound at any greater damping limits that alias.
func (e *evaluator) suits(b band, s *saddle) bool {
	if b.damping > s.tilt && s.spent+s.rounding(b.damping) > mostRounding {
		return false
	}
	if !e.short() && b.period >= s.nats {
		return true // V is never negative
	}
	for _, nats := range [...]float64{1.25 * e.alias(), 2 * e.alias()} {
		if s.rounding(b.damping+nats/b.period)-nats < -e.alias() {
			return true
		}
	}
	return false
}

// growth estimates by how many nats the outage of round l rises if its threshold
// rises by the period.
//
// Without a line of sight, the outage grows no faster than the power of the
// threshold that it follows now, except for a factor e^(shape·V) at high rates.
func (e *evaluator) growth(l int, period float64) float64 {
	s := &e.saddles[l]
	mean := s.information + 1/s.tilt
	shortest, _ := lengthRange(e.rounds[:l+1])
	exponential := min(s.tilt, e.shape/shortest)
	growth := (s.tilt-exponential)*mean*math.Log1p(period/mean) + exponential*period
	if e.sight > 0 {
		growth = max(growth, e.findSaddle(e.rounds[:l+1], s.nats+period).logOutage-s.logOutage)
	}
	return min(growth, -s.logOutage)
}

const (
	// A law with a shape plus a line of sight above narrowLaw has lower tails to cut off.
	// The deeper cut is a safeguard: the quantiles are loose enough that no test needs it.
	narrowLaw = 6
	// mostShift bounds how much further than the tilt the damping is taken to move the fades.
	mostShift = 2
)

// depthAt returns the depth that a round needs at a damping. Cutting off the lower
// tail of a fade makes an edge, which the damping amplifies and which lies too near
// the threshold for the taper. So the cut must also be in the tail of the tilted law.
func (e *evaluator) depthAt(s *saddle, damping float64) float64 {
	depth := e.tail - s.logOutage
	if e.shape+e.sight > narrowLaw {
		depth = max(depth, square(math.Sqrt(-s.logOutage)*min(damping/s.tilt, mostShift)+math.Sqrt(e.alias())))
	}
	if e.reachesDeepFades(s) {
		depth = max(depth, e.sight+e.tail)
	}
	return min(depth, fullDepth)
}

// contour returns the band's contour.
func (e *evaluator) contour(b band) laplace.Contour {
	var flat, order, edge float64
	for _, r := range e.rounds[:b.end] {
		edge = max(edge, edgeFrequency*math.Sqrt(max(1, e.sumSharpness(1)))*min(1/r.length, math.Log1p(r.scale*(e.shape+e.sight))/e.distance(r.nats)))
	}
	for l := b.first; l < b.end; l++ {
		s := &e.saddles[l]
		cycles := b.period / e.distance(s.nats) / 2
		detail := math.Sqrt(s.variance+s.noise) * max(1, min(s.nats/s.information, farDetail))
		flat = max(flat, flatTerms*cycles+max(detailFrequency/detail, edge)*b.period/(2*math.Pi))
		order = max(order, taperOrder*cycles*cycles, leastTaper)
	}
	return laplace.New(&e.arena, b.damping, b.period, e.nodes(min(flat, mostTerms)), e.nodes(order))
}
