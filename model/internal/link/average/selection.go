package average

import (
	"context"
	"math"
	"slices"

	"harqlab/model/internal/fading"
	"harqlab/model/internal/quadrature"
)

// Selection returns the outage after each round of Type I, for a link with the
// given error rate against ln SNR, and rounds of the given mean SNRs.
func Selection(ctx context.Context, w Waterfall, c fading.Channel, snr []float64) (Result, error) {
	if c.AsInPaper() {
		return Result{Rounds: overCommonFade(w, c.Correlation.(fading.Paper), snr)}, nil
	}
	// The failures crowd into the corner where all rounds are at the threshold,
	// the more so the more rounds and diversity there are.
	const usualCrowding = 4
	return overDirections(ctx, newEveryRound(w), c, snr, Diversity(c)/usualCrowding)
}

// panelEnds cuts a waterfall into the pieces in which it is integrated, as shares
// of its fall. The last holds the long foot.
var panelEnds = [panels + 1]float64{0, 0.5, 0.97, 1}

// everyRound is the [region] of Type I, where every round must fail by itself.
type everyRound struct {
	curve Waterfall
	// top, middle and foot are the SNRs at which the error rate starts to fall,
	// is halfway and stops.
	top, middle, foot float64
	// nodes is a quadrature rule across the waterfall.
	nodes []levelNode
}

type levelNode struct {
	level, weight float64
	// snr is e^level, and amplitude its root.
	snr, amplitude float64
}

// panelNodes is the size of each panel's rule. TestTypeIFollowsAWideWaterfall would
// notice one that is too small.
const panelNodes = 6

func newEveryRound(w Waterfall) *everyRound {
	e := &everyRound{curve: w, top: math.Exp(w.Quantile(0)), middle: math.Exp(w.Quantile(0.5)), foot: math.Exp(w.Quantile(1))}
	rule := quadrature.Legendre(panelNodes)
	for k := range panels {
		from, to := w.Quantile(panelEnds[k]), w.Quantile(panelEnds[k+1])
		for j, x := range rule.Nodes {
			level := from + x*(to-from)
			e.nodes = append(e.nodes, levelNode{level, rule.Weights[j] * (to - from), math.Exp(level), math.Exp(level / 2)})
		}
	}
	return e
}

// Crossing implements [Boundary] well enough to aim the tilts. A norm of high order
// stands in for the strongest round, to keep the aim smooth.
func (e *everyRound) Crossing(snr []float64) (factor, spread float64) {
	const order = 16
	best, sum := slices.Max(snr), 0.0
	for _, x := range snr {
		sum += math.Pow(x/best, order)
	}
	return e.middle / best / math.Pow(sum, 1.0/order), 1
}

// failure implements [region]. The link surely fails until the strongest round
// reaches the top of the waterfall. From there to the foot, the product of the
// rounds' error rates is averaged over the ray's density.
func (e *everyRound) failure(r *ray, snr []float64) (p, spread float64) {
	best := slices.Max(snr)
	var room [MaxRounds]float64
	lags := room[:0] // of the rounds that get into the waterfall, behind the strongest
	for _, x := range snr {
		if x*e.foot >= best*e.top {
			lags = append(lags, math.Log(best/x))
		}
	}
	allFail := func(level float64) float64 {
		p := 1.0
		for _, lag := range lags {
			p *= e.curve.At(level - lag)
		}
		return p
	}
	var exponents [panels * panelNodes]float64
	square, cross := r.square/best, r.cross/math.Sqrt(best)
	for j, n := range e.nodes {
		exponents[j] = r.order*n.level - square*n.snr + 2*cross*n.amplitude
	}
	var failing, total float64
	highest := slices.Max(exponents[:])
	for j, n := range e.nodes {
		density := n.weight * math.Exp(exponents[j]-highest)
		failing, total = failing+density*allFail(n.level), total+density
	}
	before, within := r.below(e.top/best), r.below(e.foot/best)
	p = before + (1-within)*math.Pow(e.curve.Floor(), float64(len(lags)))
	if total > 0 { // or else the waterfall is a step
		p += (within - before) * failing / total
	}
	return p, 1
}
