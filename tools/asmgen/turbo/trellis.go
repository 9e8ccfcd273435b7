package turbo

import (
	"github.com/mmcloughlin/avo/operand"

	"harqlab/tools/asmgen/simd"
)

// costs holds the cost of the best route for each state, in registers or in memory.
type costs [states]simd.Vector

// A step is one step of the trellis, as described at turbo's portable engine.
type step struct {
	isa
	g [4]simd.Vector // 0, x, y and x+y; an odd index means that the input bit is 1
}

// butterflies is the order of work. It frees the register of x+y early, which
// lets AVX2 do with its sixteen.
var butterflies = [...]int{0, 3, 1, 2}

// newStep loads the soft input bit x and the soft parity bit y.
func (s isa) newStep(x, y operand.Mem) step {
	u, p := s.Copy(x), s.Copy(y)
	return step{s, [4]simd.Vector{nil, u, p, s.add(u, p)}}
}

// extend returns cost + g[j].
func (s step) extend(cost simd.Vector, j int) simd.Vector {
	if j == 0 {
		return cost
	}
	return s.add(cost, s.g[j])
}

// retreat returns the costs one step before next.
func (s step) retreat(next costs) (b costs) {
	for _, j := range butterflies {
		b[2*j] = s.min(s.extend(next[j], j), s.extend(next[j+4], 3-j))
		b[2*j+1] = s.min(s.extend(next[j], 3-j), s.extend(next[j+4], j))
	}
	return b
}

// advance returns the costs one step after a. Given the costs b from there to
// the end, it also returns the cost of the best route with input 1 less that with
// input 0: the posterior.
func (s step) advance(a, b costs) (next costs, posterior simd.Vector) {
	var best [2]simd.Vector
	branch := func(from, to, j int) simd.Vector {
		cost := s.extend(a[from], j)
		total := s.add(cost, b[to])
		if u := j & 1; best[u] == nil {
			best[u] = total
		} else {
			best[u] = s.min(best[u], total)
		}
		return cost
	}
	for _, j := range butterflies {
		b[j], b[j+4] = s.Held(b[j]), s.Held(b[j+4])
		next[j] = s.min(branch(2*j, j, j), branch(2*j+1, j, 3-j))
		next[j+4] = s.min(branch(2*j, j+4, 3-j), branch(2*j+1, j+4, j))
	}
	return next, s.sub(best[1], best[0])
}

// normalized returns c less the cost of state 0.
func (s isa) normalized(c costs) (n costs) {
	for i := states - 1; i >= 0; i-- {
		n[i] = s.sub(c[i], c[0])
	}
	return n
}

func (s isa) loadCosts(from costs) (c costs) {
	for i := range c {
		c[i] = s.Copy(from[i])
	}
	return c
}

func (s isa) moveCosts(from, to costs) {
	for i := range from {
		s.Move(from[i], to[i])
	}
}

// costsAt addresses the n-th set of costs after m.
func (s isa) costsAt(m operand.Mem, n int) (c costs) {
	for i := range c {
		c[i] = m.Offset((n*states + i) * s.Bytes)
	}
	return c
}
