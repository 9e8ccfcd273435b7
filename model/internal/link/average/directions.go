package average

import (
	"context"
	"math"
	"slices"

	"harqlab/model/internal/fading"
	"harqlab/model/internal/link/tilt"
)

// A region is the set of SNRs at which a link fails.
type region interface {
	// Its boundary serves to aim the tilts.
	Boundary
	// failure returns the probability of failure along the ray through the given
	// SNRs of the first rounds, and the spread of the waterfall on that ray.
	failure(r *ray, snr []float64) (p, spread float64)
}

// overDirections returns the probability of a region after each round, on any
// channel, for rounds of the given mean SNRs.
//
// The fades of the rounds are a Gaussian vector. Along any direction the law of
// its length is known, and with it the probability of ending inside the region.
// What remains is an average over directions, which are the points of a fixed
// lattice, bent towards the region by a few tilts.
//
// It takes roundEffort times the usual number of points for each round that is
// heard, and at least the usual number.
func overDirections(ctx context.Context, r region, c fading.Channel, snr []float64, roundEffort float64) (Result, error) {
	result := Result{Rounds: make([]float64, len(snr))}
	p := 1.0
	for l := range snr {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		if snr[l] > 0 {
			next, scatter, spread := newIntegral(r, c, snr[:l+1]).outage(roundEffort)
			p, result.Scatter, result.Spread = min(p, next), max(result.Scatter, scatter), spread
		}
		result.Rounds[l] = p
	}
	return result, nil
}

// An integral is the outage after one round, as an average over directions.
type integral struct {
	region  region
	channel fading.Channel
	truth   *tilt.Law
	tilts   []*tilt.Law
	scales  []float64 // for each tilt, its mass to the power −1/order
	slots   []int     // of the rounds that are not silent
	// Scratch: the SNRs of those rounds, and of all.
	heard, all []float64
	ray        ray
}

func newIntegral(r region, c fading.Channel, snr []float64) *integral {
	g := &integral{region: r, channel: c, truth: tilt.New(c, snr), all: make([]float64, len(snr))}
	for slot, x := range snr {
		if x > 0 {
			g.slots = append(g.slots, slot)
		}
	}
	g.heard = make([]float64, len(g.slots))
	return g
}

// withSilence returns the SNRs of all rounds, given those that are not silent.
func (g *integral) withSilence(snr []float64) []float64 {
	for i, slot := range g.slots {
		g.all[slot] = snr[i]
	}
	return g.all
}

// crossing returns the factor that takes the rounds that are not silent to the boundary.
func (g *integral) crossing(snr []float64) float64 {
	factor, _ := g.region.Crossing(g.withSilence(snr))
	return factor
}

// outage averages over the directions of every tilt. It also returns the scatter
// and the spread that [Result] describes.
func (g *integral) outage(roundEffort float64) (p, scatter, spread float64) {
	if !g.chooseTilts() {
		return 1, 0, 0
	}
	variates := g.truth.Variates()
	var values []float64
	inPaper := g.channel.AsInPaper()
	if inPaper {
		values = directions(len(g.slots))
	} else {
		g.adaptTilts()
		values = points(variates, latticeSize(len(variates), max(roundEffort*float64(len(g.slots)), 1)))
	}
	var failures, weights, norm, spreads float64
	for _, t := range g.tilts {
		for point := range slices.Chunk(values, len(variates)) {
			weight := g.look(t, point)
			chance, spread := g.region.failure(&g.ray, g.withSilence(g.heard))
			failure := weight * chance
			failures, weights, spreads = failures+failure, weights+weight, spreads+failure*spread*spread
			if !inPaper {
				norm = math.Hypot(norm, failure)
			}
		}
	}
	if !(failures > 0) {
		return 0, 0, 0
	}
	count := float64(len(values) / len(variates))
	if !inPaper {
		scatter = math.Sqrt(max(norm/failures*norm/failures-1/(count*float64(len(g.tilts))), 0))
	}
	return nearCertainty(failures/count, failures/weights), scatter, math.Sqrt(spreads / failures)
}

// nearCertainty chooses between two estimates of the outage. The plain one has a
// small relative error. The one whose weights were scaled to add up to 1 has a
// small relative error in the chance of success, and takes over smoothly as that
// falls from 1e-2 to 1e-3.
func nearCertainty(plain, scaled float64) float64 {
	const from, to = 0.99, 0.999
	x := min(max((scaled-from)/(to-from), 0), 1)
	share := x * x * (3 - 2*x)
	return (1-share)*plain + share*scaled
}

// look sets g.heard to the SNRs at a point of a tilt, and g.ray to the true law
// along the ray through them. It returns the ray's weight: the true density of its
// direction over the sum of the tilts' densities.
func (g *integral) look(t *tilt.Law, point []float64) (weight float64) {
	square, cross := t.Apply(g.heard, point)
	g.ray.set(t.Order(), max(square-t.Penalty(g.heard), leastSquare*square), cross)
	var density float64
	for k, other := range g.tilts {
		density += g.ray.tilted(other.Penalty(g.heard), g.scales[k])
	}
	return 1 / density
}
