package markov

import "math"

const (
	// mostFrequencies stops an inversion that would take minutes.
	mostFrequencies = 1 << 13
	// stateEntries bounds the complex entries that the states of all rounds have
	// together. A contour that needs more is taken in stretches.
	stateEntries = 1 << 17
)

// incrementalOutage adds the outage of IR to p, and its derivatives to x, by
// inverting the Laplace transform of the information V_l after each round.
func (k link) incrementalOutage(p []float64, x *expansion) error {
	if bands := k.mildBands(); bands != nil {
		for i, b := range bands {
			if err := k.first(len(b.rules)).invertMild(&bands[i], p, x); err != nil {
				return err
			}
		}
		return nil
	}
	certain := k.certainFailures()
	for l := range certain {
		p[l] = 1
	}
	if certain == len(p) {
		return nil
	}
	tails, err := k.tails()
	for last := len(p) - 1; last >= certain && err == nil; last-- {
		if k.underflows(tails[last]) {
			continue
		}
		var b band
		if b, err = k.newBand(tails[:last+1], certain); err == nil {
			err, last = k.first(last+1).invert(b, p, x), b.first
		}
	}
	return err
}

// certainFailures returns how many rounds fail whatever the fades and the noise are.
func (k link) certainFailures() int {
	const depth = 42 // makes the chance of success less than the rounding of 1
	top := k.highest(depth)
	var information, variance float64
	for l, r := range k.rounds {
		information, variance = information+r.information(top), variance+r.variance(top, k.noise)
		if information+math.Sqrt(2*depth*variance) > r.threshold {
			return l
		}
	}
	return len(k.rounds)
}

// invert adds the outages of a band, which ends with the link's last round.
// The grids must hold the tilted law, which lies deeper than the outage does.
func (k link) invert(b band, p []float64, x *expansion) error {
	defer k.arena.Release(k.arena.Mark())
	depth := k.level.tolerance() + b.magnification
	deep := math.Pow(math.Sqrt(b.divergence)+math.Sqrt(depth), 2)
	w := waves{k, &b, min(depth+b.divergence, deep)}
	// A round's noise outweighs its information only under a tilt above n.
	s := scope{span{k.lowest(deep), k.highest(depth)}, deep, b.first, b.tilt*k.noise <= 1, w.mostInformation()}
	if !s.falling {
		s.bounds.hi = k.ceiling(depth, deep)
	}
	c, err := k.newChain(w, s)
	if err != nil {
		return err
	}
	if !(b.size() < mostFrequencies) {
		return errRange
	}
	nodes := 0
	for _, g := range c.grids {
		nodes += len(g.nodes)
	}
	if err := c.connect(x != nil && len(x.weights) > 0); err != nil {
		return err
	}
	size, most := (int(b.size())+4)&^3, (stateEntries/nodes+4)&^3
	for first := 0; first < size && err == nil; first += most {
		mark := k.arena.Mark()
		err = c.average(newTransform(w, b.stretch(k.arena, first, min(most, size-first)), x), p, x)
		k.arena.Release(mark)
	}
	return err
}
