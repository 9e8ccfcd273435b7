package main

import (
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A constituent emits one max-log-MAP pass over a block: a backward sweep that
// keeps the costs at the end of each window, then a forward sweep that
// recomputes each window's costs from there.
type constituent struct {
	isa
	second bool // reads the block through the interleaver, and decides its bits

	// Indexed by the bit of the block. The first decoder moves them with the window.
	input, output, systematic, decisions reg.Register
	// Pointing at the current window.
	parity, order, checkpoint reg.Register
	scratch                   Mem
}

func (c constituent) emit(name string) {
	signature := "func(output, input, systematic, parity, checkpoints, scratch []int16, k int)"
	if c.second {
		signature = "func(output, systematic, parity, checkpoints, scratch []int16, k int, order []uint16, decisions []uint32) (tied uint32)"
	}
	TEXT(name+c.name, NOSPLIT, signature)
	Doc(name + c.name + " implements kernels." + name + ".")
	Pragma("noescape")
	c.output, c.systematic, c.parity = base("output"), base("systematic"), base("parity")
	c.checkpoint, c.scratch = base("checkpoints"), Mem{Base: base("scratch")}
	if c.second {
		c.input, c.order, c.decisions = c.output, base("order"), base("decisions")
		ADDQ(U8(2*lookahead), c.order)
	} else {
		c.input = base("input")
	}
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

func (c constituent) checkpointed() costs { return c.costsAt(Mem{Base: c.checkpoint}, 0) }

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
	carried := c.loadCosts(c.checkpointed())
	Label("backward")
	b := carried
	for i := window - 1; i >= 0; i-- {
		PREFETCHT0(c.at(i - lookahead)(c.input))
		PREFETCHT0(c.row(c.parity, i-lookahead))
		b = c.step(i).retreat(b)
	}
	c.slide(-1)
	c.moveCosts(c.normalized(b), carried)
	c.moveCosts(carried, c.checkpointed())
	SUBQ(U8(window), left)
	JNZ(LabelRef("backward"))
}

func (c constituent) forward() {
	Comment("Forward sweep.")
	carried, leastPosterior := c.costsAt(c.scratch, window-1), c.costsAt(c.scratch, window)[0]
	for i, cost := range carried {
		c.move(c.load(constant(int16(min(i, 1)*impossible))), cost)
	}
	if c.second {
		c.move(c.load(constant(1)), leastPosterior)
	}
	left := Load(Param("k"), GP64())
	Label("forward")
	ahead := c.recompute()
	a := c.loadCosts(carried)
	for i := range window {
		at := c.at(i)
		var posterior Op
		a, posterior = c.newStep(at(c.input), c.row(c.parity, i)).advance(a, ahead[i])
		c.passOn(posterior, at)
		if c.second {
			MOVL(c.signs(posterior), Mem{Base: c.decisions, Index: c.bit(i), Scale: 4})
			VPMINUW(leastPosterior, posterior, posterior)
			c.move(posterior, leastPosterior)
		}
		next := c.at(i + lookahead/2)
		PREFETCHT0(next(c.input))
		PREFETCHT0(next(c.systematic))
		PREFETCHT0(c.row(c.parity, i+lookahead/2))
		PREFETCHT0(c.row(c.checkpoint, i+lookahead/2))
	}
	c.moveCosts(c.normalized(a), carried)
	c.slide(1)
	SUBQ(U8(window), left)
	JNZ(LabelRef("forward"))
	if c.second {
		Store(c.zeros(c.load(leastPosterior)), Return("tied"))
	}
}

// recompute returns the costs from after each step of the window to the end.
func (c constituent) recompute() (ahead [window]costs) {
	ahead[window-1] = c.checkpointed()
	b := c.loadCosts(ahead[window-1])
	for i := window - 1; i > 0; i-- {
		b = c.step(i).retreat(b)
		ahead[i-1] = c.costsAt(c.scratch, i-1)
		c.moveCosts(b, ahead[i-1])
	}
	return ahead
}

// passOn stores the other decoder's input: systematic + 0.75·(posterior − input).
func (c constituent) passOn(posterior Op, at func(reg.Register) Mem) {
	extrinsic := c.sub(posterior, at(c.input))
	// Just under 0.75·2^15, so that halves round towards zero.
	VPMULHRSW(constant(3<<13-1), extrinsic, extrinsic)
	clamp(extrinsic, maxExtrinsic)
	c.move(c.add(extrinsic, at(c.systematic)), at(c.output))
}
