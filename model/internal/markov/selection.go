package markov

import (
	"math"

	"harqlab/model/internal/dense"
)

// selectionOutage adds the outage of Type I to p, and its derivatives to x. It
// is the mean of the product of the rounds' probabilities of failure.
func (k link) selectionOutage(p []float64, x *expansion) error {
	s, depths := k.selectionScope()
	var failure interface {
		demand
		integrand
	} = hardFailure{realProduct{k}}
	if k.noise > 0 {
		failure = softFailure{realProduct{k}, depths}
	}
	c, err := k.newChain(failure, s)
	if err != nil {
		return err
	}
	return c.average(failure, p, x)
}

// selectionScope returns the scope of Type I, and for each round a bound on the
// depth of its failure, which is −ln of the probability.
func (k link) selectionScope() (scope, []float64) {
	// spare is in nats. It covers a short packet's failing only one time in five
	// at the amplitude called weak below, and the sum of the rounds' errors.
	const spare = 3
	tolerance, deepest := k.level.tolerance()+spare, k.level.deepest()
	// Below the amplitude flat, neither the factors nor the steps favour small
	// amplitudes, whose probability then falls as a^2m.
	depths, total, flat := k.arena.Vector(len(k.rounds)), tolerance, 1.0
	for l, r := range k.rounds {
		weak := r.amplitude(max(r.threshold, k.noise))
		if depths[l] = deepest; r.threshold >= 0 {
			depths[l] = min(deepest, k.depthBelow(weak)+spare)
		}
		// Failures are positively associated, so their depths add up to a bound.
		total, flat = min(total+depths[l], deepest), min(flat, weak, r.step.deviation())
	}
	lowest := max(k.lowest(total), flat*math.Exp(-tolerance/(2*k.law.Shape)))
	s := scope{bounds: span{lowest, k.highest(tolerance)}, depth: total, falling: k.rounds[0].threshold >= 0, information: math.Inf(1)}
	if !s.falling { // the credit exceeds the rate, and a weak round can fail by its noise alone
		s.bounds.hi = k.highest(total)
	}
	return s, depths
}

// realProduct is the part of an integrand that has one real product, which is
// the outage. That takes the first of the fewest columns that a matrix can have.
type realProduct struct{ link }

const realColumns = 4

var realReading = reading{value: []float64{2*realColumns - 1: 0, 0: 1}}

func (realProduct) columns() int        { return realColumns }
func (realProduct) reading(int) reading { return realReading }

func (f realProduct) zeros(g *grid) dense.Matrix { return f.arena.Zeros(len(g.nodes), 2*realColumns) }

// zeroSlopes returns room for the slopes by ln Nats and round l's ln SNR.
func (f realProduct) zeroSlopes(l int, g *grid) slopes {
	return slopes{2, [2]int{0, 1 + l}, [2]dense.Matrix{f.zeros(g), f.zeros(g)}, [3]dense.Matrix{f.zeros(g), f.zeros(g), f.zeros(g)}}
}

// setReal stores the real derivatives at node i.
func (s *slopes) setReal(i int, first [2]float64, second [3]float64) {
	for j, value := range first {
		s.first[j].Row(i)[0] = value
	}
	for j, value := range second {
		s.second[j].Row(i)[0] = value
	}
}

// hardFailure is Type I with long packets, where a round fails exactly if its
// amplitude is below a threshold.
type hardFailure struct{ realProduct }

func (f hardFailure) top(l int) (float64, bool) { return f.rounds[l].amplitude(f.nats), true }
func (hardFailure) load(int, span) float64      { return 0 }

func (f hardFailure) jointLoad(_, around span) float64 {
	for l := range f.rounds {
		if top, _ := f.top(l); top < around.lo {
			break // this round succeeds, and later ones do not count
		} else if top <= around.hi {
			return math.Inf(1)
		}
	}
	return 0
}

func (f hardFailure) factor(l int, g *grid) dense.Matrix {
	top, _ := f.top(l)
	m := f.zeros(g)
	for _, p := range g.panels {
		for i := p.first; i < p.first+p.size && p.kind != probe && g.nodes[i] <= top; i++ {
			m.Row(i)[0] = 1
		}
	}
	return m
}

// slopes differentiates an integral by its upper limit t, through the probe
// there. With θ = ln t² = ln(e^Nats − 1) − ln gain and the integrand h, the
// derivatives by θ are h·t/2 and (h·t + h′·t²)/4.
func (f hardFailure) slopes(l int, g *grid, _ dense.Matrix) slopes {
	top, _ := f.top(l)
	byRate := -f.nats / math.Expm1(-f.nats) // ∂θ/∂ln Nats
	byRateTwice := byRate - byRate*byRate*math.Exp(-f.nats)
	s := f.zeroSlopes(l, g)
	for _, p := range g.panels {
		if p.kind != probe || top < p.lo || top > p.hi {
			continue
		}
		for i, side := range [2]float64{-1, 1} {
			once, twice := top/4, top/8+side*top*top/(4*p.width())
			s.setReal(p.first+i, [2]float64{once * byRate, -once}, [3]float64{twice*byRate*byRate + once*byRateTwice, -twice * byRate, twice})
		}
		break
	}
	return s
}
