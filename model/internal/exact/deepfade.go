package exact

import (
	"context"
	"math"
	"slices"

	"harqlab/model/internal/laplace"
)

// Beside a line of sight, a complete fade has a bounded cost in probability, and at
// a high SNR it takes away much information. A strong tilt may then favour it over
// the slight fades that the saddle describes, and the series would lose its digits
// to terms that cancel. For such rounds the tilt is measured on the transform itself.
// TestDeepFadesBesideALineOfSight holds the constants.
const (
	// Below the SNR deepSNR, a fade's cost and its loss balance in one way only.
	deepSNR = 4
	// Once the rules must follow a fade by the share deepShare of the line of sight's
	// amplitude, they follow it all the way.
	deepShare = 0.55
	// A complete fade counts if it pays at up to deepMargin times the tilt.
	deepMargin = 1.3
	// The tilt falls by tiltStep at a time, at most tiltSteps times.
	tiltStep, tiltSteps = 0.9, 30
	// leastSlack is what remains of mostRounding for damping above the measured tilt.
	leastSlack = 1
)

// reachesDeepFades reports whether the tilted law of the fades may have no tail to cut.
func (e *evaluator) reachesDeepFades(s *saddle) bool {
	return e.sight > 0 && deepShare*math.Sqrt(e.sight) < math.Sqrt(min(-s.logOutage, usualDepth))+math.Sqrt(e.tail) && slices.Max(s.snrs) > deepSNR
}

// deepFadesPay reports whether the tilt would favour a complete fade of some round.
func (e *evaluator) deepFadesPay(s *saddle) bool {
	for k := 0; e.reachesDeepFades(s) && k < len(s.snrs); k++ {
		r, snr := &e.rounds[k], s.snrs[k]
		cost := e.sight - square(max(0, math.Sqrt(e.sight)-math.Sqrt(snr/r.scale)))
		if snr > deepSNR && cost < (deepMargin*s.tilt*r.length-e.shape+1)*math.Log1p(snr) {
			return true
		}
	}
	return false
}

// measureTilt lowers the tilt of round l for as long as the first term of the series
// falls, and widens its saddle.
func (e *evaluator) measureTilt(ctx context.Context, l int) {
	s := &e.saddles[l]
	least := e.firstTerm(ctx, l, s.tilt)
	for range tiltSteps {
		term := e.firstTerm(ctx, l, tiltStep*s.tilt)
		if !(term < least) {
			break
		}
		s.tilt, least = tiltStep*s.tilt, term
	}
	s.wide = square(s.information)
	s.spent = max(0, min(math.Log(least*s.tilt)-s.logOutage, mostRounding-leastSlack))
}

// firstTerm returns e^(damping·threshold)·M_l(damping)/damping. It is NaN after an
// error, which the inversion proper then meets again.
func (e *evaluator) firstTerm(ctx context.Context, l int, damping float64) float64 {
	defer e.arena.Release(e.arena.Mark())
	contour, p := laplace.Real(&e.arena, damping), e.arena.Zeros(1, l+1).Data
	if e.addBand(ctx, band{first: l, end: l + 1, damping: damping}, contour, p) != nil {
		return math.NaN()
	}
	return p[l]
}
