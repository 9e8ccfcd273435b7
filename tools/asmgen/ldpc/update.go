package ldpc

import (
	"math/bits"
	"strconv"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"harqlab/tools/asmgen/simd"
)

// A row emits the update of one row's checks, unrolled over its edges.
type row struct {
	*simd.Set
	degree                            int
	posteriors, messages, own, places operand.Mem

	offset, reach, divisor simd.Vector // constants
	negate                 func(v, sign simd.Vector)
}

// An input is what the bits of an edge tell their checks.
type input struct {
	value     simd.Vector // in the place of the message if registers are short
	magnitude simd.Vector // nil if registers are short
}

// answers is what checks have to tell their bits. The signs of rest and all
// are those of the product of all inputs.
type answers struct{ least, rest, all simd.Vector }

func update(s *simd.Set, degree int) {
	s.Kernel("update", strconv.Itoa(degree), "func(posteriors, messages, own [][32]int16, places []uint16)", func() {
		r := row{
			s, degree, s.Slice("posteriors"), s.Slice("messages"), s.Slice("own"), s.Slice("places"),
			s.Held(s.Ints(coarseOffset)), s.Held(s.Ints(fineReach)), s.Held(s.Ints(1 << 15 / 256)), s.Negator(),
		}
		s.Repeat(r.columnBytes(), s.Bytes, func() {
			r.answer(r.gather())
			s.Advance(r.messages, degree*s.Bytes)
			s.Advance(r.own, s.Bytes)
			s.Advance(r.places, 2*degree)
		})
		r.renewSpares()
	})
}

// freeRegisters returns the number of vector registers that can hold inputs.
func (r row) freeRegisters() int {
	const work, constants = 8, 4
	if r.Roomy() {
		return r.Registers - work - constants
	}
	return r.Registers - work
}

func (r row) columnBytes() reg.Register {
	length := r.Len("own")
	r.SHLQ(operand.U8(bits.TrailingZeros(chunkBytes)), length)
	return length
}

func (r row) message(edge int) operand.Mem { return r.messages.Offset(edge * r.Bytes) }

func (r row) posterior(edge int) operand.Mem {
	place := r.GP64()
	r.MOVWQZX(r.places.Offset(2*edge), place)
	return r.posteriors.Idx(place, 2)
}

// gather reads the inputs of a vector of checks, and combines them.
func (r row) gather() ([]input, answers) {
	inputs, free := make([]input, r.degree), r.freeRegisters()
	parity := r.Copy(r.own)
	least := r.Abs(parity)
	var rest simd.Vector
	for e := range inputs {
		q := r.Do(simd.Sub, r.Copy(r.posterior(e)), r.message(e))
		magnitude := r.Abs(q)
		parity = r.Do(simd.Xor, parity, q)
		if larger := r.Do(simd.Max, least, magnitude); e == 0 {
			rest = larger
		} else {
			rest = r.coarsePlus(rest, larger)
		}
		least = r.Do(simd.Min, least, magnitude)

		inputs[e].value = q
		if e >= free {
			r.Move(q, r.message(e))
			inputs[e].value = r.message(e)
		} else if r.degree+e < free {
			inputs[e].magnitude = magnitude
		}
	}
	all := r.finePlus(r.Do(simd.Min, least, rest), r.Do(simd.Max, least, rest))
	r.negate(rest, parity)
	r.negate(all, parity)
	return inputs, answers{least, rest, all}
}

// answer writes the new messages and posteriors.
func (r row) answer(inputs []input, a answers) {
	for e, in := range inputs {
		q := r.InRegister(in.value)
		if in.magnitude == nil {
			in.magnitude = r.Abs(q)
		}
		message := r.IfEqual(in.magnitude, a.least, a.rest, a.all)
		r.negate(message, q)
		r.Move(message, r.message(e))
		r.Move(r.Do(simd.Add, q, message), r.posterior(e))
	}
}

func (r row) coarsePlus(a, b simd.Vector) simd.Vector {
	return r.Do(simd.Min, r.Do(simd.Min, a, b), r.Do(simd.Excess, r.Do(simd.Mean, a, b), r.offset))
}

func (r row) finePlus(low, high simd.Vector) simd.Vector {
	reach := r.InRegister(r.reach)
	near := r.Do(simd.Excess, reach, r.Do(simd.Sub, high, low))
	far := r.Do(simd.Excess, reach, r.Do(simd.Add, high, low))
	correction := r.Do(simd.Sub, r.Do(simd.Mul, near, near), r.Do(simd.Mul, far, far))
	return r.Do(simd.Sub, low, r.Do(simd.MulFraction, correction, r.divisor))
}

// renewSpares repeats the first vector that each edge wrote after its last, and
// the last before the first.
func (r row) renewSpares() {
	beyond := r.columnBytes()
	r.ADDQ(r.posteriors.Base, beyond)
	for e := range r.degree {
		first := r.posterior(e)
		after := first
		after.Base = beyond
		r.Move(r.Copy(first), after)
		r.Move(r.Copy(after.Offset(-r.Bytes)), first.Offset(-r.Bytes))
	}
}
