package turbo

import (
	"github.com/mmcloughlin/avo/operand"

	"harqlab/tools/asmgen/simd"
)

// A sweep is what the forward sweep carries from window to window.
type sweep struct {
	constituent
	behind costs       // of the best routes from the start to the window
	least  simd.Vector // of the posteriors so far, as unsigned numbers: 0 after a tie

	damping simd.Vector // 0.75·2^15 less 1, so that halves round towards zero
	limit   func(extrinsic simd.Vector)
}

func (c constituent) forward() {
	c.Comment("Forward sweep.")
	left := c.Load(c.Param("k"), c.GP64())
	s := c.newSweep()
	if c.Roomy() {
		s.overlappedLoop()
	} else {
		s.plainLoop()
	}
	c.slide(1)
	c.SUBQ(operand.U8(window), left)
	c.JNZ(operand.LabelRef("forward"))
	if c.second {
		c.Store(c.Zeros(c.InRegister(s.least)).As32(), c.Return("tied"))
	}
}

// newSweep starts in the zero state. With few registers, the sweep lives in the
// second half of the scratch space.
func (c constituent) newSweep() sweep {
	keep := func(v int16, row int) simd.Vector {
		if c.Roomy() {
			return c.Copy(c.Ints(v))
		}
		home := c.row(c.scratch, window*states+row)
		c.Move(c.Copy(c.Ints(v)), home)
		return home
	}
	s := sweep{constituent: c, damping: c.Held(c.Ints(3<<13 - 1)), limit: c.limiter(maxExtrinsic)}
	for i := range s.behind {
		s.behind[i] = keep(int16(min(i, 1)*impossible), i)
	}
	if c.second {
		s.least = keep(1, states)
	}
	return s
}

// plainLoop recomputes a window, then goes through it.
func (s sweep) plainLoop() {
	s.Label("forward")
	s.recomputeWindow()
	a := s.loadCosts(s.behind)
	for i := range window {
		a = s.decodeStep(a, i)
	}
	s.moveCosts(s.normalized(a), s.behind)
}

// overlappedLoop recomputes the next window while it goes through the current
// one. The two recursions are independent, so each fills the other's stalls. The
// last turn reads a window of padding.
func (s sweep) overlappedLoop() {
	s.recomputeWindow()
	spare := operand.Mem{Base: s.GP64()}
	s.MOVQ(s.scratch.Base, spare.Base)
	s.Advance(spare, window*states*s.Bytes)
	s.Label("forward")
	a, b := s.behind, s.loadCosts(s.checkpointed(1))
	for i := range window {
		if back := window - 1 - i; back > 0 {
			b = s.step(window + back).retreat(b)
			s.moveCosts(b, s.costsAt(spare, back-1))
		}
		a = s.decodeStep(a, i)
	}
	s.moveCosts(s.normalized(a), s.behind)
	s.XCHGQ(s.scratch.Base, spare.Base)
}

// ahead addresses the costs from after step i of the window to the end.
func (s sweep) ahead(i int) costs {
	if i == window-1 {
		return s.checkpointed(0)
	}
	return s.costsAt(s.scratch, i)
}

func (s sweep) recomputeWindow() {
	b := s.loadCosts(s.ahead(window - 1))
	for i := window - 1; i > 0; i-- {
		b = s.step(i).retreat(b)
		s.moveCosts(b, s.ahead(i-1))
	}
}

// decodeStep handles step i of the window, and returns the costs a one step on.
func (s sweep) decodeStep(a costs, i int) costs {
	at := s.at(i)
	step := s.newStep(at(s.input), s.row(s.parity, i))
	a, posterior := step.advance(a, s.ahead(i))

	extrinsic := s.sub(posterior, step.g[1])
	s.DoInto(extrinsic, simd.MulFraction, extrinsic, s.damping)
	s.limit(extrinsic)
	s.Move(s.add(extrinsic, at(s.systematic)), at(s.output))
	if s.second {
		s.MOVL(s.Signs(posterior).As32(), s.decisions.Idx(s.bit(i), 4))
		s.noteTies(posterior)
	}
	if s.Prefetches() {
		s.prefetch(i + lookahead - window)
	}
	return a
}

func (s sweep) noteTies(posterior simd.Vector) {
	if s.Roomy() {
		s.DoInto(s.least, simd.MinUnsigned, posterior, s.least)
		return
	}
	s.DoInto(posterior, simd.MinUnsigned, posterior, s.least)
	s.Move(posterior, s.least)
}

func (s sweep) prefetch(i int) {
	at := s.at(i)
	for _, m := range []operand.Mem{at(s.input), at(s.systematic), s.row(s.parity, i), s.row(s.checkpoint, i)} {
		s.PREFETCHT0(m)
	}
}
