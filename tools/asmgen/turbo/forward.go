package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// A sweep is what the forward sweep carries from window to window.
type sweep struct {
	constituent
	behind costs // of the best paths from the start to the window
	least  Op    // of the posteriors so far, as unsigned numbers: 0 after a tie

	damping Op // 0.75·2^15 less 1, so that halves round towards zero
	limit   func(extrinsic Op)
}

func (c constituent) forward() {
	Comment("Forward sweep.")
	left := Load(Param("k"), GP64())
	s := c.newSweep()
	if c.wide {
		s.overlappedLoop()
	} else {
		s.plainLoop()
	}
	c.slide(1)
	SUBQ(U8(window), left)
	JNZ(LabelRef("forward"))
	if c.second {
		Store(c.zeros(c.load(s.least)), Return("tied"))
	}
}

// newSweep starts in the zero state. With few registers, the sweep lives in the
// second half of the scratch space.
func (c constituent) newSweep() sweep {
	keep := func(v int16, row int) Op {
		if c.wide {
			return c.load(constant(v))
		}
		home := c.row(c.scratch.Base, window*states+row)
		c.move(c.load(constant(v)), home)
		return home
	}
	s := sweep{constituent: c, damping: c.held(constant(3<<13 - 1)), limit: c.limiter(maxExtrinsic)}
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
	Label("forward")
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
	spare := Mem{Base: GP64()}
	LEAQ(s.costsAt(s.scratch, window)[0], spare.Base)
	Label("forward")
	a, b := s.behind, s.loadCosts(s.checkpointed(1))
	for i := range window {
		if back := window - 1 - i; back > 0 {
			b = s.step(window + back).retreat(b)
			s.moveCosts(b, s.costsAt(spare, back-1))
		}
		a = s.decodeStep(a, i)
	}
	s.moveCosts(s.normalized(a), s.behind)
	XCHGQ(s.scratch.Base, spare.Base)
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
	VPMULHRSW(s.damping, extrinsic, extrinsic)
	s.limit(extrinsic)
	s.move(s.add(extrinsic, at(s.systematic)), at(s.output))
	if s.second {
		MOVL(s.signs(posterior), Mem{Base: s.decisions, Index: s.bit(i), Scale: 4})
		s.noteTies(posterior)
	}
	s.prefetch(i + lookahead - window)
	return a
}

func (s sweep) noteTies(posterior Op) {
	if s.wide {
		VPMINUW(s.least, posterior, s.least)
		return
	}
	VPMINUW(s.least, posterior, posterior)
	s.move(posterior, s.least)
}

func (s sweep) prefetch(i int) {
	at := s.at(i)
	for _, m := range []Mem{at(s.input), at(s.systematic), s.row(s.parity, i), s.row(s.checkpoint, i)} {
		PREFETCHT0(m)
	}
}
