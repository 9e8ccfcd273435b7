package markov

import "math"

// window smooths the cut-off of the frequencies, as Q((ω − centre)/taper). In V
// that is a filter with a Gaussian envelope of width 1/taper, so the inversion
// does not feel what lies further from the threshold.
type window struct{ centre, taper float64 }

// windowTail is how many tapers above its centre a window is taken to be 0.
const windowTail = 6.5

func (w window) top() float64 { return w.centre + windowTail*w.taper }

func (w window) at(frequency float64) float64 {
	return math.Erfc((frequency-w.centre)/w.taper/math.Sqrt2) / 2
}

// flatTapers is how many tapers a window's centre lies above the distribution's
// own frequencies. TestEstimateIsCloseToChecked notices if it is too low.
const flatTapers = 5.5

// window returns the window for a round at tilt j, and the distance from the
// threshold at which its filter is negligible. That is the distance to the
// singular point V = 0, less what short rounds shift that point by. A short
// packet's threshold can be on the point, and its window then closes only where
// M, which falls as ω^−2m, is negligible.
func (k link) window(t *tail, j int) (w window, distance float64) {
	tolerance := k.level.tolerance()
	reach := math.Sqrt(2 * (tolerance + t.magnification(j)/2))
	distance = math.Abs(t.threshold) * (1 - t.edges.shift)
	if k.noise > 0 {
		distance = max(distance, reach*flatTapers/k.knee(t, j)*math.Exp(-tolerance/(2*k.law.Shape)))
	}
	w.taper = reach / distance
	w.centre = (flatTapers*w.taper + t.detail(j, tolerance) + t.edges.frequency) * k.level.scale()
	return w, distance
}

// edges says how a window deals with the upper edges of the rounds' information.
// Where γ is large, b·ln(1 + γ) falls off within b/√m, however wide its
// distribution is. The frequency resolves the edges of the longer rounds. Those
// of the shorter ones lie within shift times the rate of 0, where a window can
// hide them.
type edges struct{ shift, frequency float64 }

// cheapestEdges returns the edges that need the fewest frequencies.
func (k link) cheapestEdges() edges {
	const windowWidth = 80 // about a window's top times its distance
	cost := func(e edges) float64 { return windowWidth/(1-e.shift)/k.nats + e.frequency }
	best := k.edges(0)
	for _, shift := range [...]float64{0.3, 0.6} {
		if e := k.edges(shift); cost(e) < cost(best) {
			best = e
		}
	}
	return best
}

// edges returns the edges for a shift.
func (k link) edges(shift float64) edges {
	const (
		// Beyond bellShape a round's information is a bell, with no sharper edge.
		bellShape = 8
		// A window bears slightShift more than it is made for.
		slightShift = 0.1
	)
	top, shortest := k.highest(1), math.Inf(1)
	for _, r := range k.rounds {
		if r.length >= shortest {
			continue
		}
		var information float64
		for _, other := range k.rounds {
			if other.length <= r.length {
				information += other.information(top)
			}
		}
		if information > (shift+slightShift)*k.nats {
			shortest = r.length
		}
	}
	return edges{shift, 2 * math.Pi * math.Sqrt(min(k.law.Shape, bellShape)) / shortest}
}

// knee returns the frequency above which the noise of a short packet has damped
// every wave in M that spreading the nodes would alias.
func (k link) knee(t *tail, j int) float64 {
	if k.noise == 0 {
		return math.Inf(1)
	}
	tolerance := k.level.tolerance()
	return max(1/k.noise, 2*math.Sqrt(2*tolerance/(k.noise*k.lengths().most)), t.detail(j, tolerance))
}
