package markov

import (
	"math"
	"slices"

	"harqlab/model/internal/dense"
)

// invertMild adds the outages of a band, which ends with the link's last round.
func (k link) invertMild(b *mildBand, p []float64, x *expansion) error {
	defer k.arena.Release(k.arena.Mark())
	c := &chain{link: k, grids: make([]*grid, len(k.rounds)), depth: k.level.deepest(), information: k.nats}
	for l, r := range k.rounds {
		c.grids[l] = k.newMildGrid(r, b.rules[l])
	}
	t := newTransform(waves{link: k, band: &b.band}, b.stretch(k.arena, 0, b.frequencies), x)
	return c.average(newMildTransform(t, b), p, x)
}

// newMildGrid returns a round's grid. With t = ln(1 + γ) and x = a², the density
// of t is t^(m−1)·(x/t)^(m−1)·e^(−x)·dx/dt/Γ(m), and the rule takes the first factor.
func (k link) newMildGrid(r round, rule mildRule) *grid {
	m, top := k.law.Shape, rule.top/r.length
	g := k.emptyGrid([]panel{{span: span{0, r.amplitude(rule.top)}, size: rule.size}})
	even, scale := evenRules.Get(evenKey{rule.size, m}), m*math.Log(top/r.gain)-math.Log(m)-k.law.LogGamma
	for i, share := range even.nodes {
		t := top * share
		snr := math.Expm1(t)
		logMass := scale + t - snr/r.gain + even.logWeights[i]
		if m != 1 {
			logMass += (m - 1) * math.Log(snr/t)
		}
		g.nodes[i], g.logRoots[i], g.roots[i] = math.Sqrt(snr/r.gain), logMass/2, math.Exp(logMass/2)
	}
	return g
}

// mildTransform is the integrand of a mild band. Its rounds have one reading,
// and those with the same rule have one factor.
type mildTransform struct {
	*transform
	factors []dense.Matrix
	shared  reading
}

func newMildTransform(t *transform, b *mildBand) *mildTransform {
	// Euler's window falls as the tail of a binomial distribution.
	heights, height, chance := t.arena.Ones(b.frequencies), 0.0, math.Ldexp(1, -b.taper)
	for n := range b.taper {
		height, chance = height+chance, chance*float64(b.taper-n)/float64(n+1)
		heights[len(heights)-1-n] = height
	}
	f := &mildTransform{t, make([]dense.Matrix, len(b.rules)), t.newReading(t.nats, 0, heights)}
	for l, rule := range b.rules {
		if same := slices.Index(b.rules, rule); same < l {
			f.factors[l] = f.factors[same]
			continue
		}
		f.factors[l] = t.arena.Matrix(rule.size, 2*t.columns())
		for i, share := range evenRules.Get(evenKey{rule.size, t.law.Shape}).nodes {
			t.stretch.wave(f.factors[l].Row(i), -b.tilt*rule.top*share, -rule.top*share)
		}
	}
	return f
}

func (f *mildTransform) factor(l int, _ *grid) dense.Matrix { return f.factors[l] }

func (f *mildTransform) reading(l int) reading {
	if l < f.band.first {
		return reading{}
	}
	return f.shared
}
