package markov

import (
	"math"

	"harqlab/model/internal/dense"
)

// softFailure is Type I with short packets, where a round fails with the
// probability Q(ζ). The margin is ζ = (ln(1 + γ) − threshold)/√(V(γ)/n).
type softFailure struct {
	realProduct
	// depths bound −ln of each round's probability of failure.
	depths []float64
}

// margins returns the range of round l's margin outside which Q is 1, or is
// negligible beside the round's probability of failure.
func (f softFailure) margins(l int) (least, most float64) {
	return -math.Sqrt(2 * f.level.tolerance()), math.Sqrt(2 * (f.level.tolerance() + f.depths[l]))
}

// top uses V ≤ 1, and V ≤ 2·ln(1 + γ).
func (f softFailure) top(l int) (float64, bool) {
	_, most := f.margins(l)
	r, reach := f.rounds[l], most*math.Sqrt(f.noise)
	threshold := max(r.threshold, 0)
	return r.amplitude(threshold + min(reach, reach*(reach+math.Sqrt(reach*reach+2*threshold)))), false
}

// parts splits the margin into ζ = rising − threshold·falling.
func (f softFailure) parts(l int, a float64) (rising, falling float64) {
	falling = 1 / math.Sqrt(f.rounds[l].variance(a, f.noise))
	return f.rounds[l].information(a) * falling, falling
}

// load is that of a bell in the margin, unless Q is constant across s. Q is not
// analytic at 0, so the load is infinite there too unless it is constant.
func (f softFailure) load(l int, s span) float64 {
	threshold := f.rounds[l].threshold
	least, most := f.margins(l)
	risingHi, fallingHi := f.parts(l, s.hi)
	if threshold > 0 && risingHi-threshold*fallingHi < least || -threshold*fallingHi > most {
		return 0
	}
	if s.lo == 0 {
		return math.Inf(1)
	}
	risingLo, fallingLo := f.parts(l, s.lo)
	if risingLo-max(threshold*fallingLo, threshold*fallingHi) > most {
		return 0
	}
	return bellLoad * (risingHi - risingLo + math.Abs(threshold)*(fallingLo-fallingHi))
}

// jointLoad adds the rounds' loads in squares, as for a product of bells.
func (f softFailure) jointLoad(s, around span) (load float64) {
	for l := range f.rounds {
		if top, _ := f.top(l); top < around.lo {
			break // this round succeeds, and later ones do not count
		}
		load = math.Hypot(load, f.load(l, around))
	}
	if load > 0 && around.width() > 2*s.width() { // the load may sit anywhere in around
		return load
	}
	return load * s.width() / around.width()
}

func (f softFailure) factor(l int, g *grid) dense.Matrix {
	m := f.zeros(g)
	for i, a := range g.nodes {
		rising, falling := f.parts(l, a)
		m.Row(i)[0] = math.Erfc((rising-f.rounds[l].threshold*falling)/math.Sqrt2) / 2
	}
	return m
}

// slopes applies the chain rule to Q(ζ), with R for ln Nats and S for ln γ.
func (f softFailure) slopes(l int, g *grid, _ dense.Matrix) slopes {
	r, s := f.rounds[l], f.zeroSlopes(l, g)
	for i, a := range g.nodes {
		rising, falling := f.parts(l, a)
		margin, share := rising-r.threshold*falling, saturation(r.gain*a*a)
		bell := math.Exp(-margin*margin/2) / math.Sqrt(2*math.Pi)
		if bell == 0 {
			continue
		}
		widening := (1 - share) * (1 - share) / (2 - share) // ∂ln √V/∂S
		wideningS := -widening * share * (3 - share) / (2 - share)
		byR, byS := -f.nats*falling, share*falling-margin*widening
		bySS := share*falling*(1-share-widening) - byS*widening - margin*wideningS
		s.setReal(i, [2]float64{-bell * byR, -bell * byS},
			[3]float64{bell * byR * (margin*byR - 1), bell * byR * (margin*byS + widening), bell * (margin*byS*byS - bySS)})
	}
	return s
}
