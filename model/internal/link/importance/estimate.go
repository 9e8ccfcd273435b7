package importance

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"harqlab/model/montecarlo"
)

// tailArea is what a 95% interval leaves out on either side.
const tailArea = 0.025

// An Estimate is a probability and its 95% interval.
type Estimate struct {
	Value, Low, High float64
	// Thin is true if the interval rests on few failures, or on a few weights
	// that dwarf the others, and so may be too narrow.
	Thin bool
}

// A tally sums up the weights of the trials that failed.
type tally struct {
	trials, failures int
	// The sum of the squares is kept as a norm, since the square of a weight
	// may underflow.
	sum, norm, largest float64
}

func (t *tally) add(weight float64) {
	t.failures++
	t.sum += weight
	t.norm = math.Hypot(t.norm, weight)
	t.largest = max(t.largest, weight)
}

func (t tally) mean() float64 { return t.sum / float64(t.trials) }

// effective returns the number of equal weights that would be as precise.
func (t tally) effective() float64 {
	if t.sum == 0 {
		return 0
	}
	return math.Pow(t.sum/t.norm, 2)
}

// counted returns the Clopper–Pearson interval, for weights that are all 1.
func (t tally) counted() Estimate {
	low, high := montecarlo.ClopperPearson(t.failures, t.trials)
	return Estimate{Value: float64(t.failures) / float64(t.trials), Low: low, High: high}
}

// weighted returns the interval of a gamma law with the mean and variance of the
// estimate. For its upper end, one more failure of the largest weight is added.
// With many failures this is the normal interval; with few it is wider, and skewed.
func (t tally) weighted() Estimate {
	const enough, uneven = 30, 20
	if t.sum == 0 {
		return Estimate{High: 1, Thin: true}
	}
	quantile := func(p, mean, variance float64) float64 { // in units of t.sum
		return mathext.GammaIncRegInv(mean*mean/variance, p) * variance / mean * t.mean()
	}
	extra := t.largest / t.sum
	variance := max(1/t.effective()-1/float64(t.trials), extra*extra)
	return Estimate{
		Value: t.mean(),
		Low:   quantile(tailArea, 1, variance),
		High:  quantile(1-tailArea, 1+extra, variance+extra*extra),
		Thin:  t.effective() < max(enough, float64(t.failures)/uneven),
	}
}
