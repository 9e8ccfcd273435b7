package montecarlo

import (
	"math"
	"slices"

	"harqlab/model"
)

const (
	warnWide      = "the Monte Carlo interval of a round is wider than ±10%; use more samples"
	warnFew       = "the Monte Carlo interval of a round rests on fewer than 100 effective samples, and is unreliable; use more samples"
	warnNearOne   = "the Monte Carlo outage is so near 1 that goodput and the efficiencies are uncertain by more than 10%, or mere noise; use more samples"
	warnUnderflow = "the Monte Carlo outage of a round is below 1e-300, where it loses digits or becomes 0"
)

// widest is the relative half-width of an interval above which a result warns.
const widest = 0.1

// tally sums independent, unbiased estimates of one probability, each divided
// by exp(logScale) so that neither it nor its square underflows.
type tally struct {
	logScale            float64
	count, sum, squares float64
	// extraDraws is the number of channels behind each estimate, less one.
	extraDraws float64
}

func (t *tally) add(x float64) {
	t.count++
	t.sum += x
	t.squares += x * x
}

// addLog adds an estimate by its logarithm, and keeps the largest as the scale.
func (t *tally) addLog(logX float64) {
	if !math.IsInf(logX, -1) && (t.sum == 0 || logX > t.logScale) {
		shrink := math.Exp(min(t.logScale-logX, 0))
		t.logScale, t.sum, t.squares = logX, t.sum*shrink, t.squares*shrink*shrink
	}
	t.add(math.Exp(logX - t.logScale))
}

// estimate is a probability with its 95% interval.
type estimate struct {
	value, low, high float64
	warning          string
}

// certain is the outage while every round so far is silent.
var certain = estimate{value: 1, low: 1, high: 1}

// estimate returns the mean with the normal interval, widened by z²/n of the
// mean as Wilson's is. That term allows for outcomes too rare to have been
// drawn, and for rounding, when the samples are all alike.
func (t tally) estimate() estimate {
	const (
		z        = 1.959964
		smallest = 1e-300
	)
	if t.sum == 0 {
		return estimate{0, 0, 1, warnFew}
	}
	mean := math.Exp(t.logScale + math.Log(t.sum/t.count))
	effective := t.sum * t.sum / t.squares
	if effective < 10 {
		return estimate{min(mean, 1), 0, 1, warnFew}
	}
	relativeVariance := max(0, t.count/effective-1) / (t.count - 1)
	margin := z * math.Sqrt(relativeVariance+z*z/square(t.count*(1+t.extraDraws)))
	e := estimate{value: min(mean, 1), high: min(mean*(1+margin), 1)}
	e.low = e.value * max(0, 1-margin)
	switch {
	case mean < smallest:
		e.low, e.high, e.warning = 0, max(e.high, smallest), warnUnderflow
	case effective < 100:
		e.warning = warnFew
	case margin > widest:
		e.warning = warnWide
	}
	return e
}

// summarize joins the rounds' estimates, with each warning once.
func summarize(estimates []estimate) model.Outage {
	var out model.Outage
	for _, e := range estimates {
		out.Rounds = append(out.Rounds, e.value)
		out.Low = append(out.Low, e.low)
		out.High = append(out.High, e.high)
		if e.warning != "" && !slices.Contains(out.Warnings, e.warning) {
			out.Warnings = append(out.Warnings, e.warning)
		}
	}
	// The goodput is in proportion to 1 − p, which the interval must pin down too.
	if last := estimates[len(estimates)-1]; last.value > 0.5 && last.value-last.low > widest*(1-last.value) {
		out.Warnings = append(out.Warnings, warnNearOne)
	}
	return out
}
