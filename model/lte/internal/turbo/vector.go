//go:build amd64 || arm64

package turbo

const (
	window    = 8  // steps between checkpoints; it divides every block size
	lookahead = 32 // steps beyond the window that the kernels may prefetch
)

// kernels is the assembly for one instruction set. Its arrays consist of rows,
// each one vector with an int16 for every lane of the group.
type kernels struct {
	lanes int
	// clip fills rows from stream, starting at the given lane, clipped to ±MaxSoft.
	clip func(rows []int16, stream []Soft, lane int)
	// first runs the first constituent decoder; output may be input. The last
	// checkpoint must hold the costs of termination.
	first func(output, input, systematic, parity, checkpoints, scratch []int16, k int)
	// second runs the second one in place, and decides as engine.iterate does.
	second func(exchange, systematic, parity, checkpoints, scratch []int16, k int, order []uint16, decisions []uint32) (tied uint32)
}

// vector is the engine in assembly. It computes what [portable] does, but to
// stay in the cache it stores the backward costs only at a checkpoint after each
// window of steps. It computes those in between again when it needs them.
type vector struct {
	kernels
	order       []uint16   // the interleaver, with lookahead entries of padding at both ends
	streams     [3][]int16 // d0, d1 and d2, without their tails
	exchange    []int16    // systematic plus the latest extrinsic value
	input       []int16    // of the first decoder: d0 at first, then exchange
	end         [2][]int16 // the costs of terminating each encoder
	checkpoints []int16    // the costs from the end of each window to the end of the block
	scratch     []int16    // the costs within two windows
}

func (ks kernels) newEngine(c *Code) engine {
	k := c.K()
	// The kernels read one window past the end, and discard what comes of it.
	rows := func(n int) []int16 { return make([]int16, n*ks.lanes, (n+window)*ks.lanes) }
	v := &vector{
		kernels:     ks,
		order:       make([]uint16, k+2*lookahead),
		streams:     [3][]int16{rows(k), rows(k), rows(k)},
		exchange:    rows(k),
		end:         [2][]int16{rows(states), rows(states)},
		checkpoints: rows(k / window * states),
		scratch:     rows(2 * window * states),
	}
	copy(v.order[lookahead:], c.pi)
	return v
}

func (v *vector) width() int { return v.lanes }

func (v *vector) load(d [3][]Soft, lane int) {
	for n := len(d) - 1; n >= 0; n-- {
		v.clip(v.streams[n], d[n][:len(d[n])-Tail], lane)
	}
	v.input = v.streams[0]
	for n, end := range v.end {
		for l := 0; l < v.lanes; l += quadLanes {
			for state, cost := range termination(d, n, lane+l) {
				cost.unpack(end[state*v.lanes+l:])
			}
		}
	}
}

func (v *vector) iterate(decisions []uint32) (tied uint32) {
	k := len(decisions)
	last := v.checkpoints[len(v.checkpoints)-states*v.lanes:]
	copy(last, v.end[0])
	v.first(v.exchange, v.input, v.streams[0], v.streams[1], v.checkpoints, v.scratch, k)
	v.input = v.exchange
	copy(last, v.end[1])
	return v.second(v.exchange, v.streams[0], v.streams[2], v.checkpoints, v.scratch, k, v.order, decisions)
}

// unpack writes q's lanes to the first four of v.
func (q quad) unpack(v []int16) {
	q = (q + tops) ^ tops
	v[3], v[2], v[1], v[0] = int16(q>>48), int16(q>>32), int16(q>>16), int16(q)
}
