package turbo

// portable is the engine in plain Go. It decodes four lanes in a uint64.
//
// A path's cost is the sum of the soft bits at which it has a 1. With x the
// soft input bit and y the soft parity bit, let g = (0, x, y, x+y). Then states
// 2j and 2j+1 lead to states j and j+4 at the cost g[j] straight on, and g[3−j]
// across. The input bit is 1 where the cost includes x.
type portable struct {
	orders     [2][]uint16 // the bit of the block that each encoder reads at each step
	systematic []quad
	input      []quad // systematic plus the latest extrinsic value
	parity     [2][]quad
	end        [2]costs // of terminating each encoder
	ahead      []costs  // of the best path from after each step to the end
}

// costs holds a path cost for each state.
type costs [states]quad

// zeroState is where both trellises start and end.
var zeroState = costs{0, far, far, far, far, far, far, far}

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
	p.constituent(0, decisions)
	return p.constituent(1, decisions)
}

// constituent runs the max-log-MAP decoder of encoder n.
func (p *portable) constituent(n int, decisions []uint32) (tied uint32) {
	order, parity, ahead := p.orders[n], p.parity[n], p.ahead
	ahead[len(order)-1] = p.end[n]
	for i := len(order) - 1; i > 0; i-- {
		ahead[i-1].retreat(&ahead[i], p.input[order[i]], parity[i])
	}
	behind, decided := zeroState, ones
	for i, bit := range order {
		x := p.input[bit]
		posterior := behind.advance(&ahead[i], x, parity[i])
		p.input[bit] = p.systematic[bit] + (posterior - x).damped()
		decisions[bit] = posterior.negative().mask()
		decided &= posterior.negative() | (-posterior).negative()
	}
	return ^decided.mask()
}

// retreat sets b to the costs one step before next.
func (b *costs) retreat(next *costs, x, y quad) {
	b[0], b[1] = next[0].min(next[4]+x+y), next[4].min(next[0]+x+y)
	b[2], b[3] = (next[1] + x).min(next[5]+y), (next[1] + y).min(next[5]+x)
	b[4], b[5] = (next[2] + y).min(next[6]+x), (next[2] + x).min(next[6]+y)
	b[6], b[7] = next[7].min(next[3]+x+y), next[3].min(next[7]+x+y)
}

// advance moves a one step on. Given the costs b from there to the end, it
// returns the cost of the best path with input 1 less that with input 0.
func (a *costs) advance(b *costs, x, y quad) quad {
	a0, a1, a2, a3, a4, a5, a6, a7 := a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7]
	zero := (a0 + b[0]).min(a1 + b[4]).min((a7 + b[3]).min(a6 + b[7])).
		min((a3 + b[1]).min(a2+b[5]).min((a4 + b[2]).min(a5+b[6])) + y)
	one := (a2 + b[1]).min(a3 + b[5]).min((a5 + b[2]).min(a4 + b[6])).
		min((a1 + b[0]).min(a0+b[4]).min((a6 + b[3]).min(a7+b[7])) + y)
	a[0], a[4] = a0.min(a1+x+y), a1.min(a0+x+y)
	a[1], a[5] = (a2 + x).min(a3+y), (a2 + y).min(a3+x)
	a[2], a[6] = (a4 + y).min(a5+x), (a4 + x).min(a5+y)
	a[3], a[7] = a7.min(a6+x+y), a6.min(a7+x+y)
	return one + x - zero
}
