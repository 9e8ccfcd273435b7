package sqp

import "math"

const (
	// negligibleGain is a gain that may be lost in the noise of a model that is
	// rougher than [Noise]. It bounds what a converged descent leaves.
	negligibleGain = 1e-7
	// flatGain ends a descent along variables that hardly matter. Less buys
	// digits of those variables with more steps (search's TestOptimumIsAccurate).
	flatGain = 1e-11
	// mostNoisySteps ends one that follows the noise in its gradient.
	mostNoisySteps = 12
	// After a Newton step this short the error is about its square, and after a
	// quasi-Newton step a fraction of it (search's TestOptimumIsAccurate).
	lastExactStep, lastUpdatedStep = 1e-3, 1e-5
)

// statusAfter says whether the step that was just taken is the last.
func (s *Solver) statusAfter(st step) Status {
	last := lastUpdatedStep
	if s.accuracy == Exact {
		last = lastExactStep
	}
	if s.noisySteps++; st.gain > Noise {
		s.noisySteps = 0
	}
	switch {
	case st.share < 1 || !s.Feasible():
	case s.noisySteps > mostNoisySteps:
		return Converged
	case st.newton && st.length < last && st.gain < 10*last*last+negligibleGain:
		return Converged
	case st.gain < flatGain && s.radius > 1e-3:
		return Converged
	}
	return Running
}

// outdone reports whether the quadratic model puts the minimum above the cutoff,
// by more than the model can be wrong. That error grows with the step.
func (s *Solver) outdone(st step, cutoff float64) bool {
	// More caution finds optima that lie further from their start, with more
	// steps on those that lose (search's TestEveryPatternOfSilence).
	const caution = 1
	if st.damped || st.share < 1 || s.accuracy < Updated {
		return false
	}
	s.Forecast = s.Point.Values[0] + st.change
	gain := math.Abs(s.Forecast - s.Lagrangian(s.Point.Values))
	doubt := Noise + caution*gain*(1+2*st.length)
	if s.accuracy < Exact {
		doubt *= 3
	}
	return !st.bounded && s.Forecast-doubt > cutoff
}

// watchViolation counts the steps for which the violation has not fallen, and
// raises the penalties with each. A constraint whose multiplier is near 0 would
// otherwise be left broken at no cost. It reports whether to give up, which saves
// many steps on an infeasible problem (TestInfeasibleProblemStalls).
func (s *Solver) watchViolation() (stuck bool) {
	const patience, progress, far, firstPenalty, mostPenalty = 8, 0.9, 100 * Tolerance, 1e-3, 1e3
	switch violation := s.Point.Violation(); {
	case violation < far:
		s.lastViolation, s.stepsOutside, s.leastPenalty = math.Inf(1), 0, s.leastPenalty/10
	case violation < progress*s.lastViolation:
		s.lastViolation, s.stepsOutside = violation, 0
	default:
		s.stepsOutside++
		s.leastPenalty = min(max(10*s.leastPenalty, firstPenalty), mostPenalty)
	}
	return s.stepsOutside >= patience && s.Cornered()
}
