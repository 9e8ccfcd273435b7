package markov

import (
	"math"

	"harqlab/model/internal/fading"
)

// span is an interval of amplitudes.
type span struct{ lo, hi float64 }

func (s span) width() float64 { return s.hi - s.lo }

// logDensity returns ln π(a), where π = 2·a^(2m−1)·e^(−a²)/Γ(m) is the density
// of every round's amplitude.
func (k link) logDensity(a float64) float64 {
	return math.Ln2 + (2*k.law.Shape-1)*math.Log(a) - a*a - k.law.LogGamma
}

// depthBelow returns about −ln P(amplitude ≤ a), and not much less. It is
// Chernoff's exponent, with an allowance for the factor that this leaves out.
func (k link) depthBelow(a float64) float64 {
	m := k.law.Shape
	x := min(a*a/m, 1)
	exponent := m * (x - 1 - math.Log(x))
	return exponent + 1 + math.Log1p(exponent)/2
}

// quantileSteps is enough steps of Newton's method for three digits, from the
// starts below. Each step stays on the safe side of the quantile.
const quantileSteps = 4

// lowest returns an amplitude that has a probability under e^−depth below it,
// by Chernoff's bound: m·(X − 1 − ln X) = depth.
func (k link) lowest(depth float64) float64 {
	d := depth / k.law.Shape
	logX := -d - min(1, math.Sqrt(2*d))
	for range quantileSteps {
		excess := math.Expm1(logX)
		logX -= (excess - logX - d) / excess
	}
	return math.Sqrt(k.law.Shape) * math.Exp(logX/2)
}

// highest is the counterpart of lowest in the upper tail.
func (k link) highest(depth float64) float64 {
	d := depth / k.law.Shape
	x := 1 + d + math.Sqrt(2*d)
	x -= (x - 1 - math.Log(x) - d) * x / (x - 1)
	return math.Sqrt(k.law.Shape * x)
}

// step is the law of a round's amplitude a′ given the amplitude a some slots
// earlier or, since the chain is reversible, later. a′²/own is noncentral gamma
// with the noncentrality (rho·a)²/own.
type step struct {
	lag int
	// rho is the correlation over the lag, and own is 1 − rho².
	rho, own, logOwn float64
}

// memoryless is the step to a round that is independent of the one before.
var memoryless = step{own: 1}

func newStep(lag int, s fading.Split) step {
	return step{lag, math.Sqrt(s.Shared), s.Own, math.Log(s.Own)}
}

// deviation bounds the standard deviation of a′.
func (s step) deviation() float64 { return math.Sqrt(s.own / 2) }

// precision returns 1/variance of round l's amplitude, given its neighbours'.
func (k link) precision(l int) float64 {
	precision := 2 / k.rounds[l].step.own
	if l+1 < len(k.rounds) {
		precision += 2/k.rounds[l+1].step.own - 2
	}
	return precision
}

// centre returns about the mean of a′.
func (k link) centre(s step, a float64) float64 {
	return math.Sqrt(s.rho*s.rho*a*a + (k.law.Shape-0.5)*s.own)
}

// logCoupling returns the logarithm of the joint density of a and a′ over
// π(a)·π(a′). The caller supplies gap = a′ − rho·a, because when rho is near 1
// that is tiny, and must not be the difference of two rounded numbers.
func (k *link) logCoupling(s *step, a, next, gap float64) float64 {
	return next*next - k.law.Shape*s.logOwn - gap*gap/s.own + k.law.LogBessel(2*s.rho*a*next/s.own)
}

// gap returns next − rho·a.
func (s *step) gap(a, next float64) float64 { return next - a + a*s.own/(1+s.rho) }

// wander bounds how far the amplitude moves in the course of a packet.
type wander struct {
	// rho is the correlation of the first and the last round, drift is the most
	// that a² rises on average, and spread is the reach of the random part.
	rho, drift, spread float64
}

func (k link) wander() wander {
	rho, own := 1.0, 0.0
	for _, r := range k.rounds[1:] {
		rho, own = rho*r.step.rho, own+(1-own)*r.step.own
	}
	return wander{rho, k.law.Shape * own, math.Sqrt(own * (k.level.tolerance() + 4))}
}

// above bounds the amplitudes of all rounds, given that one is at most a.
func (w wander) above(a float64) float64 { return math.Sqrt(a*a+w.drift) + w.spread }

// around returns the amplitudes that other rounds can have while one is in s,
// and those from which s can be reached.
func (w wander) around(s span) span {
	lo := max(0, s.lo-w.spread) * w.rho
	return span{math.Sqrt(max(0, lo*lo-w.drift)), w.above(s.hi) / w.rho}
}
