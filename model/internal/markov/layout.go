package markov

import (
	"math"
	"slices"
)

// demand says what the factors of the rounds ask of a grid. A load is the phase,
// in radians, of the fastest wave that the nodes must follow across a span.
type demand interface {
	// top returns the amplitude above which round l does not count, and whether
	// its factor drops to 0 there at once.
	top(l int) (a float64, sharp bool)
	// load returns the load of round l's factor.
	load(l int, s span) float64
	// jointLoad returns the load of the product of all factors across s, if the
	// rounds' amplitudes move together and stay within around.
	jointLoad(s, around span) float64
}

// These constants trade the size of a grid against its accuracy, which
// TestEstimateIsCloseToChecked holds.
const (
	// A Gauss rule needs leastNodes, and one more for each radiansPerNode.
	// Interpolation needs twice as many of the latter.
	leastNodes     = 6
	radiansPerNode = 3.4
	// bellLoad is the load of a Gaussian bell for each standard deviation.
	bellLoad = 6.5
	// ratioLoad is the load of a power of a for each factor e in a, up to widestRatio.
	ratioLoad   = 10
	widestRatio = 3.001
	// A panel that would need more than mostNodes is split.
	mostNodes = 36
	// mostRise is the most by which ln π changes across a coarse panel. The
	// relative error of interpolation grows with its exponential.
	mostRise = 8
	// sharedGridFrom is the range of amplitudes, in deviations of a step, from
	// which the rounds share one grid that may have coarse panels.
	sharedGridFrom = 200
	// mostPanels stops a layout whose grid would not fit in memory.
	mostPanels = 1000
)

// newChain lays out the rounds' grids.
func (k link) newChain(d demand, s scope) (*chain, error) {
	y := layout{link: k, demand: d, floor: s.bounds.lo, wander: k.wander(), tops: k.arena.Vector(len(k.rounds))}
	// A round that succeeds ends the outages from then on, so its top limits the
	// other rounds too, unless they have an earlier outage to give.
	ceiling, narrowest := s.bounds.hi, memoryless
	for l, r := range k.rounds {
		top, _ := d.top(l)
		y.tops[l], ceiling = min(top, ceiling), min(ceiling, y.wander.above(top))
		for j := 0; j < l && l == s.from; j++ {
			y.tops[j] = min(y.tops[j], ceiling)
		}
		if r.step.own < narrowest.own {
			narrowest = r.step
		}
	}
	c := &chain{link: k, scope: s, grids: make([]*grid, len(k.rounds))}
	if top := slices.Max(y.tops); top-y.floor > sharedGridFrom*narrowest.deviation() {
		y.last, y.shared, y.precision = len(k.rounds)-1, true, 4/narrowest.own
		g := y.grid(top)
		for l := range c.grids {
			c.grids[l] = g
		}
		return c, y.err
	}
	for l := range k.rounds {
		y.from, y.last, y.precision = l, l, k.precision(l)
		c.grids[l] = y.grid(y.tops[l])
	}
	return c, y.err
}

// layout divides the amplitudes into panels, for the rounds from from to last.
type layout struct {
	link
	demand     demand
	from, last int
	// shared allows coarse panels.
	shared bool
	// No round counts below floor, and round l does not count above tops[l].
	floor  float64
	tops   []float64
	wander wander
	// precision is the largest of those rounds'.
	precision float64

	panels []panel
	err    error
}

// grid covers the amplitudes up to top. A panel ends wherever a factor drops to 0.
func (y *layout) grid(top float64) *grid {
	edges := make([]float64, 0, 4)
	for l := y.from; l <= y.last; l++ {
		if a, sharp := y.demand.top(l); sharp && a <= y.tops[l] {
			edges = append(edges, a)
		}
	}
	slices.Sort(edges)
	y.panels = make([]panel, 0, 2)
	lo := 0.0
	for _, a := range slices.Compact(edges) {
		y.cover(span{lo, a}, true)
		y.panels, lo = append(y.panels, y.probeAt(a)), a
	}
	if lo < top {
		y.cover(span{lo, top}, false)
	}
	return y.newGrid(y.panels)
}

// probeAt returns a probe that is narrow beside every feature of the integrand at a.
func (y *layout) probeAt(a float64) panel {
	const share, rounding = 1e-5, 1e-15
	half := max(share/(math.Sqrt(y.precision)+2*y.law.Shape/a), rounding*a)
	return panel{span: span{a - half, a + half}, kind: probe, size: 2}
}

// cover appends panels for s, splitting it until each part needs few enough nodes.
func (y *layout) cover(s span, sharp bool) {
	if s.hi <= y.floor || y.err != nil {
		return
	}
	if s.lo > 0 {
		s.lo = max(s.lo, y.floor)
	}
	kind, nodes := fine, y.fineNodes(s, sharp)
	if y.shared && nodes > mostNodes {
		kind, nodes = coarse, y.coarseNodes(s)
	}
	if nodes <= mostNodes {
		y.panels = append(y.panels, panel{span: s, kind: kind, size: int(math.Ceil(nodes * y.level.scale()))})
		return
	}
	middle := max(math.Sqrt(s.lo)*math.Sqrt(s.hi), s.hi/3)
	if s.lo == 0 {
		middle = max(middle, y.floor)
	}
	if len(y.panels) > mostPanels || !(middle > s.lo && middle < s.hi) || s.hi*s.hi == 0 {
		y.err = errRange
		return
	}
	y.cover(span{s.lo, middle}, sharp)
	y.cover(span{middle, s.hi}, sharp)
}

// fineNodes returns how many nodes s needs as a fine panel. Below a sharp edge
// the integrand need not be a bell, and can rise as steeply as π does.
func (y *layout) fineNodes(s span, sharp bool) float64 {
	if s.lo > 0 && s.hi > widestRatio*s.lo {
		return math.Inf(1)
	}
	var load, rise float64
	for l := y.from; l <= y.last; l++ {
		if s.lo < y.tops[l] {
			load = max(load, y.demand.load(l, s))
		}
	}
	if s.lo == 0 {
		// The rule's nodes shun 0 as m grows, and must still follow e^(−precision·a²/2).
		rise = y.precision * s.hi * s.hi / 2
		load += bellLoad*math.Sqrt(y.precision)*s.hi + rise*min(1, y.law.Shape/32)
		return leastNodes + load/radiansPerNode
	}
	load = math.Hypot(load, bellLoad*s.width()*math.Sqrt(y.precision+(2*y.law.Shape-1)/s.lo/s.hi)) + ratioLoad*math.Log(s.hi/s.lo)
	if sharp {
		rise = max(0, y.logDensity(s.hi)-y.logDensity(s.lo))
	}
	return leastNodes + math.Hypot(load/radiansPerNode, math.Sqrt(6*rise))
}

// coarseNodes returns how many nodes s needs as a coarse panel. That cannot lie
// near 0, where the steps leave features as narrow as themselves.
func (y *layout) coarseNodes(s span) float64 {
	around := y.wander.around(s)
	if s.hi > widestRatio*s.lo || !(around.lo > s.lo/2) {
		return math.Inf(1)
	}
	peak := y.logDensity(min(max(math.Sqrt(y.law.Shape-0.5), s.lo), s.hi))
	rise := peak - min(y.logDensity(s.lo), y.logDensity(s.hi))
	if rise > mostRise {
		return math.Inf(1)
	}
	load := y.demand.jointLoad(s, around) + rise + ratioLoad*math.Log(s.hi/s.lo)
	return 2 * (leastNodes + load/radiansPerNode)
}
