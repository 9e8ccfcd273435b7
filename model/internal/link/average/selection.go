package average

import (
	"context"
	"math"
	"slices"

	"harqlab/model/internal/fading"
	"harqlab/model/internal/link/waterfall"
)

// Selection returns the outage after each round of Type I, for a link with the
// given error rate against ln SNR, and rounds of the given mean SNRs.
func Selection(ctx context.Context, w Waterfall, c fading.Channel, snr []float64) (Result, error) {
	if c.AsInPaper() {
		return Result{Rounds: overCommonFade(w, c.Correlation.(fading.Paper), snr)}, nil
	}
	mean := w.mean()
	centred := Waterfall{Curve: w.Curve} // of which Across reads only the floor
	for _, node := range w.nodes {
		centred.nodes = append(centred.nodes, waterfall.Node{Level: node.Level - mean, Weight: node.Weight})
	}
	// The failures crowd into the corner where all rounds are at the threshold,
	// the more so the more rounds and diversity there are.
	const usualCrowding = 4
	b := bestRound{math.Exp(mean), w.normExponent(len(snr), Diversity(c))}
	return across(ctx, b, centred, c, snr, Diversity(c)/usualCrowding)
}

// bestRound is the boundary of Type I, where every round must fail by itself. If
// one round fails with the probability exp(−(γ/θ)^p), all do with the probability
// exp(−(‖γ‖_p/θ)^p). So the rounds act as one, whose SNR is their p-norm.
type bestRound struct{ threshold, p float64 }

// Crossing implements [Boundary].
func (b bestRound) Crossing(snr []float64) (factor, spread float64) {
	best, sum := slices.Max(snr), 0.0
	for _, x := range snr {
		sum += math.Exp(b.p * math.Log(x/best))
	}
	return b.threshold / best * math.Exp(-math.Log(sum)/b.p), 1
}

// normExponent returns the p with which [bestRound] is exact for this waterfall,
// whatever its form, over n independent rounds at high SNR. With s for the
// diversity of one round, that asks
//
//	Γ(1 + s/p)ⁿ/Γ(1 + n·s/p) = E[θ^s]ⁿ/E[θ^(n·s)].
func (w Waterfall) normExponent(rounds int, diversity float64) float64 {
	const (
		// maxMatched bounds the inflation at which the two sides are matched,
		// since the measured waterfall says little about its far tail.
		maxMatched = 2
		// Beyond these, the norm is the sum, or the maximum to rounding.
		leastP, mostP = 1.0, 1e8
		halvings      = 50
	)
	n, s := float64(max(rounds, 2)), diversity
	for i := 0; i < halvings && !(w.Inflation(n*s) <= maxMatched); i++ {
		s /= 2
	}
	want := w.Inflation(n*s) - n*w.Inflation(s)
	low, high := leastP, mostP
	for range halvings {
		p := math.Sqrt(low * high)
		all, _ := math.Lgamma(1 + n*s/p)
		one, _ := math.Lgamma(1 + s/p)
		if all-n*one > want {
			low = p
		} else {
			high = p
		}
	}
	return low
}
