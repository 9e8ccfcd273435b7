package exact

import "math"

// As a function of the amplitude u of the common fade, the chance that a round
// fails is a step from 1 down to 0, which is sharp near ρ = 1. A panel of the rule
// spans stepsPerPanel widths of the steps that it meets, and has panelBase nodes
// and nodesPerWidth more for each width.
const (
	stepsPerPanel = 6
	panelBase     = 4
	nodesPerWidth = 1.85
	// A density that rises by many nats across a panel needs nodesPerRise times the
	// square root of that number.
	nodesPerRise = 2.4
	// panelGrowth bounds a panel's length over its distance from 0, where the
	// integrand may be singular.
	panelGrowth = 2
)

// layFades lays panels over the amplitude of the common fade, around the steps.
func (s *selector) layFades() {
	low, high := s.fadeRange()
	if first := s.rounds[0]; first.own == 0 {
		high = min(high, s.high/first.scale)
	}
	s.fades = s.fades[:0]
	for u, top := math.Sqrt(low), math.Sqrt(high); u < top && len(s.fades) < maxFades; {
		alive := s.aliveAt(u)
		if alive < 2 {
			return
		}
		length, sharpness := s.panel(u, top-u, alive)
		end := u + length
		rise := max(0, 2*length*((s.shape-1)/end+math.Sqrt(s.sight)-end)) // of the log density of the power
		nodes := panelBase + math.Sqrt(square(nodesPerWidth*length)*sharpness+square(nodesPerRise)*rise)
		rule, coupling := s.rule(nodes, u == 0), s.coupling(alive)
		for i, x := range rule.Nodes {
			if u == 0 { // the integrand is a function of the power
				s.addRing(length*length*x, length*length*rule.Weights[i], coupling, alive)
			} else {
				s.addRing(square(u+length*x), 2*(u+length*x)*length*rule.Weights[i], coupling, alive)
			}
		}
		if length == top-u {
			return
		}
		u += length
	}
}

// aliveAt returns how many leading rounds can all fail once the amplitude is u.
func (s *selector) aliveAt(u float64) int {
	left := s.allowance(u * u)
	for l := range s.rounds {
		if left -= s.rounds[l].surprise(u, s.high); left < 0 {
			return l
		}
	}
	return len(s.rounds)
}

func (s *selector) coupling(alive int) (sum float64) {
	for l := range alive {
		sum += s.rounds[l].coupling()
	}
	return sum
}

// panel returns the length of the panel that starts at u, and the sum of 1/width²
// over the fade's own density and the steps within it.
func (s *selector) panel(u, longest float64, alive int) (length, sharpness float64) {
	narrowing := s.narrowing()
	length, sharpness = min(longest, stepsPerPanel/math.Sqrt(narrowing)), narrowing
	if u > 0 {
		length = min(length, panelGrowth*u)
	}
	reach := math.Sqrt(upperQuantile(s.shape, 0, s.tail)) // of the amplitude of an own fade
	for l := range alive {
		r := &s.rounds[l]
		spread := r.own/narrowing + s.blur(r, u)
		if spread == 0 || r.shared == 0 {
			continue
		}
		ahead := (math.Sqrt(s.low/r.scale)-reach*math.Sqrt(r.own)-r.apart)/math.Abs(r.common) - u
		sharper := sharpness + r.shared/spread
		if within := stepsPerPanel / math.Sqrt(sharper); ahead > within {
			length = min(length, ahead) // stop short of the step
		} else {
			sharpness, length = sharper, min(length, within)
		}
	}
	return length, sharpness
}
