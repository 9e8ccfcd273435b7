package markov

import (
	"math"
	"math/cmplx"
	"slices"

	"harqlab/model/internal/dense"
	"harqlab/model/internal/laplace"
)

// invertMild adds the outages of a band, which ends with the link's last round.
func (k link) invertMild(b *mildBand, p []float64, x *expansion) error {
	defer k.arena.Release(k.arena.Mark())
	return k.newMildChain(b).average(k.newMildTransform(b, x), p, x)
}

func (k link) newMildChain(b *mildBand) *chain {
	c := &chain{link: k, grids: make([]*grid, len(k.rounds)), scope: scope{depth: k.level.deepest(), information: mildInformation * k.nats}}
	for l, r := range k.rounds {
		c.grids[l] = k.newMildGrid(r, b.rules[l])
	}
	return c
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

func (k link) newMildTransform(b *mildBand, x *expansion) *mildTransform {
	euler := laplace.New(k.arena, b.tilt, b.period, b.frequencies-b.taper, b.taper)
	t := newTransform(waves{link: k, band: &b.band}, b.stretch(k.arena, 0, euler.Size()), x)
	scale := complex(math.Exp(b.tilt*k.nats), 0) // e^(z·rate), which alternates in sign
	for j := range euler.Size() {
		dense.Set(euler.Weights, j, scale*cmplx.Conj(dense.At(euler.Weights, j)))
		scale = -scale
	}
	f := &mildTransform{t, make([]dense.Matrix, len(b.rules)), t.newReading(euler.Weights)}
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
