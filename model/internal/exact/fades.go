package exact

import (
	"math"

	"harqlab/model/internal/quadrature"
)

// fadeGrid is a quadrature rule for the power t of the common fade, whose
// density e^(−t) is part of the weights. Its panels are in ascending order.
type fadeGrid []fadeNode

type fadeNode struct {
	power, weight float64
	// alive counts the leading rounds whose outage this node adds to.
	alive int
}

// maxFades caps a grid. No link within the documented domain comes near it.
const maxFades = 1 << 14

func (g *fadeGrid) add(t, weight float64, alive int) {
	*g = append(*g, fadeNode{power: t, weight: weight * math.Exp(-t), alive: alive})
}

// aliveAt returns how many leading rounds can all have an SNR below x once the
// common fade has amplitude u, without fades that lie in the neglected tail.
func (k Link) aliveAt(u, x float64) int {
	surprise := u * u
	for l, r := range k.Rounds {
		if gap := u*math.Sqrt(r.Shared) - math.Sqrt(x/r.SNR); gap > 0 {
			surprise += gap * gap / r.Own
		}
		if surprise > tail {
			return l
		}
	}
	return len(k.Rounds)
}

// aliveIn returns the leading nodes that add to the outage of round l.
func (g fadeGrid) aliveIn(l int) fadeGrid {
	for len(g) > 0 && g[len(g)-1].alive <= l {
		g = g[:len(g)-1]
	}
	return g
}

// forSelection lays panels over the amplitude u = √t of the common fade. As a
// function of u, F_k steps from 1 to 0 at √(x/(SNR·Shared)), over a width of
// √(Own/Shared). A panel spans a few widths of the steps that it meets.
func (g *fadeGrid) forSelection(k Link, level Level) {
	const span = 6 // of a panel, in widths
	x := k.threshold()
	top := reach
	if first := k.Rounds[0]; first.Own == 0 {
		top = min(top, math.Sqrt(x/first.SNR))
	}
	*g = (*g)[:0]
	for u := 0.0; u < top && len(*g) < maxFades; {
		alive := k.aliveAt(u, x)
		if alive < 2 {
			break
		}
		sharpness, length := 1.0, top-u // sharpness is Σ 1/width²
		for _, r := range k.Rounds[:alive] {
			if r.Own == 0 {
				continue
			}
			ahead := (math.Sqrt(x/r.SNR)-reach*math.Sqrt(r.Own))/math.Sqrt(r.Shared) - u
			sharper := sharpness + r.Shared/r.Own
			if within := span / math.Sqrt(sharper); ahead > within {
				length = min(length, ahead) // stop short of the step
			} else {
				sharpness, length = sharper, min(length, within)
			}
		}
		rule := quadrature.Legendre(level.nodes(4 + 2*length*math.Sqrt(sharpness)))
		extent := length * (2*u + length)
		for i, node := range rule.Nodes {
			g.add(u*u+extent*node, extent*rule.Weights[i], alive)
		}
		u += length
	}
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
	for t := 0.0; t < top*(1-1e-9) && len(*g) < maxFades; {
		rounds := k.Rounds[:k.informativeAt(t)]
		if len(rounds) < 2 {
			break
		}
		offset := tail
		for _, r := range rounds {
			offset = min(offset, (1/r.SNR+r.Own)/r.Shared)
		}
		length, angle := math.Log1p((top-t)/(t+offset))/0.85, math.Inf(1)
		for angle > span { // ends, since the rate of turning is finite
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
