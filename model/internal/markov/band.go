package markov

import "math"

// band is a run of rounds whose outages come from one contour. Later rounds lie
// deeper in the tail, and need more tilt than early ones can bear.
type band struct {
	contour
	// It has a window for each of its rounds, from first on.
	first   int
	windows []window
	// The state after round l is divided by exp(logScales[l]), from round 0 on,
	// which keeps the numbers in range.
	logScales []float64
	// horizon is the information beyond which no window gives any weight.
	horizon float64
	// divergence is that of the tilted law from the true one, and magnification
	// is ln of the most by which errors in the terms are magnified.
	divergence, magnification float64
}

// These constants trade the number of frequencies against the accuracy, which
// TestEstimateIsCloseToChecked holds.
const (
	// mostMagnification limits a band's magnification, unless no tilt keeps to it.
	mostMagnification = 10
	// A band takes in an earlier round while that raises its cost by less than bandGrowth.
	bandGrowth = 1.6
	// horizonShare is how far the horizon lies beyond the threshold, as a share
	// of the distance at which the window's filter is negligible.
	horizonShare = 0.7
	// spreadFrom is the factor by which the spacing must be able to grow for
	// spreading the nodes to pay.
	spreadFrom = 4
)

// newBand returns the band that ends with the last of the tails, and starts no
// earlier than the round earliest.
func (k link) newBand(tails []tail, earliest int) (band, error) {
	last := len(tails) - 1
	candidates := make([]band, len(tails[last].tilts)-1)
	best, cost := 0, math.Inf(1)
	var chosen band
	for l := last; l >= earliest && !k.underflows(tails[l]); l-- {
		next, nextCost := 0, math.Inf(1)
		candidates = candidates[:min(len(candidates), len(tails[l].tilts)-1)]
		for j := 1; j < len(candidates); j++ {
			if c := k.include(&candidates[j], &tails[l], j); c < nextCost {
				next, nextCost = j, c
			}
		}
		if l == last {
			cost = nextCost
		} else if !(nextCost < bandGrowth*cost) {
			break
		}
		best, chosen = next, candidates[next]
		chosen.first = l
	}
	if best == 0 {
		return chosen, errRange
	}
	for l := range tails {
		chosen.logScales = append(chosen.logScales, tails[l].logScale(tails[last].tilts, best))
		if l >= chosen.first {
			w, _ := k.window(&tails[l], best)
			chosen.windows = append(chosen.windows, w)
		}
	}
	chosen.contour = k.spread(chosen.contour)
	return chosen, nil
}

func (k link) underflows(t tail) bool { return t.logOutage < -k.level.deepest()+10 }

// include widens the band b at tilt j to serve one more round, and returns its
// cost: the number of its nodes, with a penalty for magnification.
func (k link) include(b *band, t *tail, j int) float64 {
	if b.magnification = max(b.magnification, t.magnification(j)); !t.trusted(j) {
		b.magnification = math.Inf(1)
	}
	if !(b.magnification < 2*mostMagnification) {
		return math.Inf(1)
	}
	w, distance := k.window(t, j)
	b.tilt, b.period, b.top = t.tilts[j], max(b.period, t.period(j, k.level.tolerance()+2)), max(b.top, w.top())
	b.horizon, b.divergence = max(b.horizon, t.threshold+horizonShare*distance), max(b.divergence, t.divergence(j))
	if b.knee = max(b.knee, k.knee(t, j)); b.widest == 0 || math.Pi/distance < b.widest {
		b.widest = math.Pi / distance
	}
	return k.spread(b.contour).size() * (1 + b.magnification/30) * math.Exp(max(0, b.magnification-mostMagnification))
}

// spread returns the contour with equally spaced nodes, unless spreading them pays.
func (k link) spread(c contour) contour {
	if k.noise == 0 || c.widest*c.period < spreadFrom*2*math.Pi {
		c.widest = 0
	}
	return c
}
