package exact

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/dense"
	"harqlab/model/internal/quadrature"
)

// horizon is the value of V beyond which a contour gives no weight.
const horizon = 1.6

// incrementalOutage inverts the transform of V = Σ ln(1 + γ_k)/Nats,
//
//	M_l(z) = ∫ e^(−t)·∏_(k≤l) m_k(z | t) dt,
//
// where m_k is the transform of round k given the power t of the common fade.
// Given t, V has a narrow peak when ρ is near 1, and fine detail near 0 when
// powers are unequal. Neither is left at V = 1 after the integral over t, so a
// few dozen values of z serve every link.
//
// If record is set, it returns one chain for each band.
func (e *Evaluator) incrementalOutage(ctx context.Context, k Link, level Level, p []float64, record bool) ([]part, error) {
	var chains []part
	for b := firstBand(level); b.first < len(p); {
		mark := e.arena.Mark()
		ch, err := e.incrementalBand(ctx, k, level, &b, p, record)
		if err != nil {
			return nil, err
		}
		if record && ch.first < len(ch.terms) {
			chains = append(chains, ch)
		} else {
			e.arena.Release(mark)
		}
	}
	return chains, nil
}

// incrementalBand is the counterpart of chaseBand.
func (e *Evaluator) incrementalBand(ctx context.Context, k Link, level Level, b *band, p []float64, record bool) (chain, error) {
	c := newContour(&e.arena, k, level, b.damping)
	e.fades.forIncremental(k, level, c)
	s := spectra{arena: &e.arena, contour: c, level: level, nats: k.Nats}
	ch := chain{arena: &e.arena, first: b.first, width: 2 * c.size()}
	if record {
		ch.rate = s.rateFactor(len(e.fades))
	}
	terms, sum := e.arena.Matrix(len(e.fades), ch.width), e.arena.Vector(ch.width)
	for i, node := range e.fades {
		floats.ScaleTo(terms.Row(i), node.weight, c.weights)
	}
	orders := []dense.Matrix{e.arena.Matrix(terms.Rows, ch.width), {}, {}}
	for l, r := range k.Rounds {
		if err := ctx.Err(); err != nil {
			return chain{}, err
		}
		fades := e.fades.aliveIn(l)
		before := terms
		if terms = terms.Slice(0, len(fades)); record {
			terms = e.arena.Matrix(len(fades), ch.width)
			orders[1], orders[2] = e.arena.Matrix(len(fades), ch.width), e.arena.Matrix(len(fades), ch.width)
			s.transform(orders, r, fades)
			dense.Relative(orders[1], orders[2], orders[0])
		} else {
			s.transform(orders[:1], r, fades)
		}
		dense.MulElements(terms, before, orders[0])
		if l >= b.first {
			dense.Mul(dense.RowOf(sum), dense.RowOf(e.arena.Ones(terms.Rows)), terms)
			cdf, density := c.invert(sum)
			if !b.admits(k, l, cdf, density) {
				return ch, nil
			}
			p[l] = cdf
		}
		if record {
			ch.add(terms.Data, factor{orders[1].Data, orders[2].Data})
		}
	}
	b.first = len(p)
	return ch, nil
}

// aliveIn returns the leading nodes that add to the outage of round l.
func (g fadeGrid) aliveIn(l int) fadeGrid {
	for len(g) > 0 && g[len(g)-1].alive <= l {
		g = g[:len(g)-1]
	}
	return g
}

// forIncremental lays panels over ln(t + offset), in which the information of a
// strongly correlated round is about linear. A panel spans a fixed angle of
// the fastest oscillation among the rounds that are still alive.
func (g *fadeGrid) forIncremental(k Link, level Level, c contour) {
	const span = 64 // of a panel, in radians
	frequency := c.bandwidth / k.Nats
	top := tail
	if first := k.Rounds[0]; first.Own == 0 {
		top = min(top, math.Expm1(horizon*k.Nats)/first.SNR)
	}
	*g = (*g)[:0]
	for t, panels := 0.0, 0; t < top*(1-1e-9) && panels < maxPanels; panels++ {
		rounds := k.Rounds[:k.informativeAt(t)]
		if len(rounds) < 2 {
			break
		}
		offset := tail
		for _, r := range rounds {
			offset = min(offset, (1/r.SNR+r.Own)/r.Shared)
		}
		length, angle := math.Log1p((top-t)/(t+offset))/0.85, math.Inf(1)
		for angle > span {
			length *= 0.85
			end := t + (t+offset)*math.Expm1(length)
			angle = length * (end + offset) * turning(rounds, frequency, end)
		}
		rule := quadrature.Legendre(level.nodes(9 + 0.3*angle))
		for i, node := range rule.Nodes {
			step := (t + offset) * math.Expm1(length*node)
			g.add(t+step, (t+offset+step)*length*rule.Weights[i], len(rounds))
		}
		t += (t + offset) * math.Expm1(length)
	}
}

// turning estimates |∂/∂t| of the logarithm of e^(−t)·∏ m_k(z | t) at the given
// frequency per nat, by linearising ln(1 + γ) about its conditional mean.
func turning(rounds []Round, frequency, t float64) float64 {
	rate := 1.0
	for _, r := range rounds {
		rate += r.Shared / math.Hypot((1/r.SNR+r.Shared*t)/frequency, r.Own)
	}
	return rate
}

// informativeAt returns how many leading rounds can keep V within the horizon
// once the common fade has power t.
func (k Link) informativeAt(t float64) int {
	u, left := math.Sqrt(t), horizon*k.Nats
	alive := k.aliveAt(u, math.Expm1(left))
	for l, r := range k.Rounds[:alive] {
		if weakest := u*math.Sqrt(r.Shared) - reach*math.Sqrt(r.Own); weakest > 0 {
			if left -= math.Log1p(r.SNR * weakest * weakest); left < 0 {
				return l
			}
		}
	}
	return alive
}
