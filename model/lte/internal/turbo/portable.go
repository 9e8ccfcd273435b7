package turbo

// portable is the engine in plain Go, which defines what the others do. It decodes
// four lanes in a uint64.
//
// Max-log-MAP decoding looks for the likeliest route through the trellis. A
// route's cost is its negative log-likelihood, up to a constant: the sum of the
// soft bits at which it sends a 1. A bit's posterior is the least cost of a route
// on which the bit is 1, less that of one on which it is 0. Its extrinsic value is
// the posterior less the bit's own input, and is what the other decoder is told.
//
// With x the soft input bit of a step and y its soft parity bit, a branch costs
// one of g = (0, x, y, x+y). The step consists of four butterflies: for j from 0
// to 3, the branches from state 2j to j and from 2j+1 to j+4 cost g[j], and the
// two that cross cost g[3−j]. The input bit is 1 where the cost includes x.
type portable struct {
	orders     [2][]uint16 // the bit of the block that each encoder reads at each step
	systematic []quad
	input      []quad // systematic plus the latest extrinsic value
	posterior  []quad
	parity     [2][]quad
	end        [2]costs // of terminating each encoder
	ahead      []costs  // of the best route from after each step to the end
}

// costs holds the cost of the best route to, or from, each state.
type costs [states]quad

// zeroState is where both trellises start and end.
var zeroState = costs{0, far, far, far, far, far, far, far}

// far is the cost impossible in every lane.
const far = impossible * ones

func newPortable(c *Code) engine {
	k := c.K()
	natural := make([]uint16, k)
	for i := range natural {
		natural[i] = uint16(i)
	}
	return &portable{
		orders:     [2][]uint16{natural, c.pi},
		systematic: make([]quad, k),
		input:      make([]quad, k),
		posterior:  make([]quad, k),
		parity:     [2][]quad{make([]quad, k), make([]quad, k)},
		ahead:      make([]costs, k),
	}
}

func (*portable) width() int { return quadLanes }

func (p *portable) load(d [3][]Soft, lane int) {
	for n, dst := range [...][]quad{p.systematic, p.parity[0], p.parity[1]} {
		for i := range dst {
			dst[i] = clippedQuad(d[n][i][lane:])
		}
	}
	copy(p.input, p.systematic)
	p.end = [2]costs{termination(d, 0, lane), termination(d, 1, lane)}
}

// termination returns the costs of encoder n's tail, for four lanes from lane on.
func termination(d [3][]Soft, n, lane int) costs {
	b := zeroState
	for step := memory - 1; step >= 0; step-- {
		x, y := tailBits(d, n, step)
		next := b
		b.retreat(&next, clippedQuad(x[lane:]), clippedQuad(y[lane:]))
	}
	return b
}

func (p *portable) iterate(decisions []uint32) (tied uint32) {
	p.constituent(0)
	p.constituent(1)
	decided := ones
	for i, q := range p.posterior {
		decisions[i] = q.negative().mask()
		decided &= q.negative() | (-q).negative()
	}
	return ^decided.mask()
}

// constituent runs the max-log-MAP decoder of encoder n.
func (p *portable) constituent(n int) {
	order, parity, ahead := p.orders[n], p.parity[n], p.ahead
	ahead[len(order)-1] = p.end[n]
	for i := len(order) - 1; i > 0; i-- {
		ahead[i-1].retreat(&ahead[i], p.input[order[i]], parity[i])
	}
	behind := zeroState
	for i, bit := range order {
		x := p.input[bit]
		extrinsic := behind.advance(&ahead[i], x, parity[i])
		p.input[bit], p.posterior[bit] = p.systematic[bit]+extrinsic.damped(), x+extrinsic
	}
}

// retreat is the backward recursion: it sets b to the costs one step before next.
func (b *costs) retreat(next *costs, x, y quad) {
	b[0], b[1] = crossed(next[0], next[4], x+y)
	b[2], b[3] = crossed(next[1]+x, next[5]+x, y-x)
	b[5], b[4] = crossed(next[2]+x, next[6]+x, y-x)
	b[7], b[6] = crossed(next[3], next[7], x+y)
}

// advance is the forward recursion: it moves the costs a one step on. Given the
// costs b from there to the end, it returns the step's extrinsic value.
func (a *costs) advance(b *costs, x, y quad) quad {
	// The best routes through a pair of branches, leaving out the branch's own
	// cost. The digits are its input bit and its parity bit.
	t00, t11 := paired(a[0], a[1], b[0], b[4])
	u11, u00 := paired(a[6], a[7], b[3], b[7])
	t00, t11 = t00.min(u00), t11.min(u11)
	t10, t01 := paired(a[2], a[3], b[1], b[5])
	u01, u10 := paired(a[4], a[5], b[2], b[6])
	extrinsic := t10.min(u10).min(t11+y) - t00.min(t01.min(u01)+y)

	old := *a
	a[0], a[4] = crossed(old[0], old[1], x+y)
	a[1], a[5] = crossed(old[2]+x, old[3]+x, y-x)
	a[6], a[2] = crossed(old[4]+x, old[5]+x, y-x)
	a[7], a[3] = crossed(old[6], old[7], x+y)
	return extrinsic
}
