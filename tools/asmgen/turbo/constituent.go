package main

import (
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A constituent emits one max-log-MAP pass over a block: a backward sweep that
// keeps the costs at the end of each window, then a forward sweep that
// recomputes each window's costs from there. Both are unrolled over a window.
type constituent struct {
	isa
	second bool // reads the block through the interleaver, and decides its bits

	// Indexed by the bit of the block. The first decoder moves them with the window.
	input, output, systematic, decisions reg.Register
	// Pointing at the current window.
	parity, order, checkpoint reg.Register
	// Room for two windows of costs.
	scratch Mem
}

func (c constituent) emit() {
	if c.second {
		c.function("second", "func(exchange, systematic, parity, checkpoints, scratch []int16, k int, order []uint16, decisions []uint32) (tied uint32)")
		c.input, c.order, c.decisions = base("exchange"), base("order"), base("decisions")
		c.output = c.input
		ADDQ(U8(2*lookahead), c.order)
	} else {
		c.function("first", "func(output, input, systematic, parity, checkpoints, scratch []int16, k int)")
		c.input, c.output = base("input"), base("output")
	}
	c.systematic, c.parity = base("systematic"), base("parity")
	c.checkpoint, c.scratch = base("checkpoints"), Mem{Base: base("scratch")}
	c.backward()
	c.forward()
	VZEROUPPER()
	RET()
}

// cursors calls f with each pointer that follows the window, and its bytes per step.
func (c constituent) cursors(f func(p reg.Register, stride int)) {
	f(c.parity, c.rowBytes)
	f(c.checkpoint, c.rowBytes*states/window)
	if c.second {
		f(c.order, 2)
		return
	}
	for _, p := range []reg.Register{c.input, c.output, c.systematic} {
		f(p, c.rowBytes)
	}
}

func (c constituent) slide(windows int) {
	c.cursors(func(p reg.Register, stride int) { ADDQ(I32(windows*window*stride), p) })
}

// bit returns a register with the bit of the block that step i of the window reads.
func (c constituent) bit(i int) reg.Register {
	r := GP64()
	MOVWQZX(Mem{Base: c.order, Disp: 2 * i}, r)
	return r
}

// at returns the address, in an array indexed by bit, for step i of the window.
func (c constituent) at(i int) func(array reg.Register) Mem {
	if !c.second {
		return func(array reg.Register) Mem { return c.row(array, i) }
	}
	offset := c.bit(i)
	SHLQ(U8(bits.TrailingZeros(uint(c.rowBytes))), offset)
	return func(array reg.Register) Mem { return Mem{Base: array, Index: offset, Scale: 1} }
}

func (c constituent) step(i int) step { return c.newStep(c.at(i)(c.input), c.row(c.parity, i)) }

// checkpointed addresses the costs at the end of the n-th window from the current one.
func (c constituent) checkpointed(n int) costs { return c.costsAt(Mem{Base: c.checkpoint}, n) }

// backward fills the checkpoints from the last, which the caller has set, and
// leaves the cursors at the first window.
func (c constituent) backward() {
	Comment("Backward sweep, from the last window to the second.")
	left := Load(Param("k"), GP64())
	SUBQ(U8(window), left)
	c.cursors(func(p reg.Register, stride int) {
		offset := GP64()
		IMUL3Q(U32(stride), left, offset)
		ADDQ(offset, p)
	})
	carried := c.loadCosts(c.checkpointed(0))
	Label("backward")
	b := carried
	for i := window - 1; i >= 0; i-- {
		PREFETCHT0(c.at(i - lookahead)(c.input))
		PREFETCHT0(c.row(c.parity, i-lookahead))
		PREFETCHT0(c.row(c.checkpoint, i-lookahead))
		b = c.step(i).retreat(b)
	}
	c.slide(-1)
	c.moveCosts(c.normalized(b), carried)
	c.moveCosts(carried, c.checkpointed(0))
	SUBQ(U8(window), left)
	JNZ(LabelRef("backward"))
}
