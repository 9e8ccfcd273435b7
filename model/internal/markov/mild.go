package markov

import "math"

// A mild packet is a long one of IR whose shape, correlation and rate are all
// moderate, as in most searches. Its bands follow from simple bounds with no
// pilot, and each round's grid is one rule in the round's information. That is
// some thirty times faster than the general route.

// A packet is mild only within these limits. Beyond mildLevel none is, so a
// check that keeps failing moves on to the general route.
const (
	mildShape            = 8
	mildTotalShape       = 64
	mildNodes            = 112
	mildLevel      level = 2
)

// These constants trade speed against accuracy, which
// TestEstimateIsCloseToChecked holds.
const (
	// mildGrowth is the most by which the growths of a band's rounds differ.
	mildGrowth = 10
	// mildHorizon is the horizon, as a multiple of the rate.
	mildHorizon = 1.62
	// A step's series is cut off at mildInformation times the rate. That leaves a
	// feature there, which must not lie too near the rate.
	mildInformation = 1.15
	// An [evenRule] needs one node for each mildRadiansPerNode.
	mildRadiansPerNode = 4.6
	// mildBellLoad takes the place of bellLoad, as the rule is not linear in a.
	mildBellLoad = 10
)

// mildBand is a band whose period is twice the rate. Its terms then alternate in
// sign, and Euler's summation is the best window.
type mildBand struct {
	band
	// Of its frequencies, the last taper have the heights of Euler's window.
	frequencies, taper int
	// rules has one for each round, from round 0 on.
	rules []mildRule
}

// mildRule is the size of an [evenRule] for a round's information, from 0 to top.
type mildRule struct {
	size int
	top  float64
}

// mildBands returns the bands of a mild packet from the last round down, or nil
// if the packet is not mild.
func (k link) mildBands() (bands []mildBand) {
	if k.noise > 0 || k.level > mildLevel || k.law.Shape > mildShape || k.law.Shape*float64(len(k.rounds)) > mildTotalShape {
		return nil
	}
	for count := len(k.rounds); count > 0; {
		growth, first := k.first(count).growth(), 0
		if growth > mildGrowth {
			for first = count - 1; first > 0 && k.first(first).growth() > growth-mildGrowth; {
				first--
			}
		}
		b, mild := k.first(count).newMildBand(first, growth)
		if !mild {
			return nil
		}
		bands, count = append(bands, b), first
	}
	return bands
}

// growth bounds ln(F(3y)/F(y)), where F is the distribution of the information
// after the last round and y is the rate. F grows no faster than at high SNR, and
// F(y) is at least the product of the rounds' chances to stay within their shares
// of y. By Jensen's inequality P(a² ≤ x) ≥ x^m·e^(−x·m/(m+1))/Γ(m + 1).
func (k link) growth() float64 {
	lengths := k.lengths()
	m, snr, depth := k.law.Shape, math.Expm1(k.nats/lengths.sum), 0.0
	for _, r := range k.rounds {
		x := min(snr/r.gain, m+1)
		depth += k.law.LogGamma + math.Log(m) - m*math.Log(x) + x*m/(m+1)
	}
	return min(depth, m*(float64(len(k.rounds))*math.Log(3)+2*k.nats/lengths.least))
}

// newMildBand plans the band from the round first to the link's last. Aliasing
// adds e^(growth − 2·damping) of the outage, where damping = tilt·rate.
func (k link) newMildBand(first int, growth float64) (b mildBand, mild bool) {
	m, damping := k.law.Shape, (k.level.tolerance()+growth)/2
	// More damping magnifies the window's errors, and so needs more frequencies.
	flat := 3 + damping/4 + 0.3*math.Sqrt(m*float64(len(k.rounds))) + k.edges(0).frequency*k.nats/math.Pi
	if !(flat <= mildNodes) {
		return b, false
	}
	b.taper = int((14 + damping/2) * k.level.scale())
	b.frequencies = (int(flat*k.level.scale()) + b.taper + 3) &^ 3
	// The last tenth of the taper is too low to ask anything of the grids.
	top := math.Pi * (float64(b.frequencies) - float64(b.taper)/10) / k.nats
	b.band = band{contour: contour{tilt: damping / k.nats, period: 2 * k.nats, top: top}, first: first, horizon: mildHorizon * k.nats}

	b.rules = make([]mildRule, len(k.rounds))
	highest := k.highest(k.level.tolerance() + 2)
	for l, r := range k.rounds {
		most := min(b.horizon, r.information(highest))
		// Beyond a few nats, most of the amplitudes crowd at the rule's upper end.
		bell := mildBellLoad * math.Sqrt(k.precision(l)*max(1, most/r.length/4)) * r.amplitude(most)
		nodes := leastNodes + math.Hypot(top*most, bell)/mildRadiansPerNode
		if !(nodes <= mildNodes*k.level.scale()) {
			return b, false
		}
		// Raising the level adds 4 nodes or more, so that no two levels share a rule.
		b.rules[l] = mildRule{(int(nodes)+4)&^3 + 4*int(k.level)*(1+int(nodes)/64), most}
	}
	return b, true
}
