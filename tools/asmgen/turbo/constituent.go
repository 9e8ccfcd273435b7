package turbo

import (
	"math/bits"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A constituent emits the max-log-MAP decoder of one encoder: a backward sweep that
// keeps the costs at the end of each window, then a forward sweep that
// recomputes each window's costs from there. Both are unrolled over a window.
type constituent struct {
	isa
	second bool // reads the block through the interleaver, and decides its bits

	// Indexed by the bit of the block. The first decoder moves them with the window.
	input, output, systematic, decisions operand.Mem
	// Pointing at the current window.
	parity, order, checkpoint operand.Mem
	// Room for two windows of costs.
	scratch operand.Mem
}

func (c constituent) emit() {
	field, signature := "first", "func(output, input, systematic, parity, checkpoints, scratch []int16, k int)"
	if c.second {
		field, signature = "second", "func(exchange, systematic, parity, checkpoints, scratch []int16, k int, order []uint16, decisions []uint32) (tied uint32)"
	}
	c.Kernel(field, "", signature, func() {
		if c.second {
			c.input, c.order, c.decisions = c.Slice("exchange"), c.Slice("order"), c.Slice("decisions")
			c.output = c.input
			c.Advance(c.order, 2*lookahead)
		} else {
			c.input, c.output = c.Slice("input"), c.Slice("output")
		}
		c.systematic, c.parity = c.Slice("systematic"), c.Slice("parity")
		c.checkpoint, c.scratch = c.Slice("checkpoints"), c.Slice("scratch")
		c.backward()
		c.forward()
	})
}

// cursors calls f with each pointer that follows the window, and its bytes per
// step, a power of two.
func (c constituent) cursors(f func(p operand.Mem, stride int)) {
	f(c.parity, c.Bytes)
	f(c.checkpoint, c.Bytes*states/window)
	if c.second {
		f(c.order, 2)
		return
	}
	for _, p := range []operand.Mem{c.input, c.output, c.systematic} {
		f(p, c.Bytes)
	}
}

func (c constituent) slide(windows int) {
	c.cursors(func(p operand.Mem, stride int) { c.Advance(p, windows*window*stride) })
}

// bit returns a register with the bit of the block that step i of the window reads.
func (c constituent) bit(i int) reg.Register {
	r := c.GP64()
	c.MOVWQZX(c.order.Offset(2*i), r)
	return r
}

// at returns the address, in an array indexed by bit, for step i of the window.
func (c constituent) at(i int) func(array operand.Mem) operand.Mem {
	if !c.second {
		return func(array operand.Mem) operand.Mem { return c.row(array, i) }
	}
	offset := c.bit(i)
	c.SHLQ(operand.U8(bits.TrailingZeros(uint(c.Bytes))), offset)
	return func(array operand.Mem) operand.Mem { return array.Idx(offset, 1) }
}

func (c constituent) step(i int) step { return c.newStep(c.at(i)(c.input), c.row(c.parity, i)) }

// checkpointed addresses the costs at the end of the n-th window from the current one.
func (c constituent) checkpointed(n int) costs { return c.costsAt(c.checkpoint, n) }

// backward fills the checkpoints from the last, which the caller has set, and
// leaves the cursors at the first window.
func (c constituent) backward() {
	c.Comment("Backward sweep, from the last window to the second.")
	left := c.Load(c.Param("k"), c.GP64())
	c.SUBQ(operand.U8(window), left)
	c.cursors(func(p operand.Mem, stride int) {
		offset := c.GP64()
		c.MOVQ(left, offset)
		c.SHLQ(operand.U8(bits.TrailingZeros(uint(stride))), offset)
		c.ADDQ(offset, p.Base)
	})
	carried := c.loadCosts(c.checkpointed(0))
	c.Label("backward")
	b := carried
	for i := window - 1; i >= 0; i-- {
		if c.Prefetches() {
			c.PREFETCHT0(c.at(i - lookahead)(c.input))
			c.PREFETCHT0(c.row(c.parity, i-lookahead))
			c.PREFETCHT0(c.row(c.checkpoint, i-lookahead))
		}
		b = c.step(i).retreat(b)
	}
	c.slide(-1)
	c.moveCosts(c.normalized(b), carried)
	c.moveCosts(carried, c.checkpointed(0))
	c.SUBQ(operand.U8(window), left)
	c.JNZ(operand.LabelRef("backward"))
}
