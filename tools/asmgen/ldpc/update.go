package ldpc

import (
	"cmp"
	"math/bits"
	"strconv"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"harqlab/tools/asmgen/simd"
)

// A row emits the update of one row's checks, unrolled over its edges.
//
// A vector of checks is one long chain of dependent instructions. So the loop
// reads the inputs of the next vector while it answers the current one, edge by
// edge, and each fills the other's stalls.
type row struct {
	*simd.Set
	posteriors, messages, own, places operand.Mem

	offset, reach, divisor simd.Vector // constants
	negate                 func(v, sign simd.Vector)

	// The current vector of checks.
	inputs []input
	least  simd.Vector
	// The two answers, with the sign of the product of all inputs.
	toLeast, toOthers simd.Vector
}

// An input is what the bits of an edge tell their checks. If registers are
// short, the magnitude is nil and computed twice. If they are shorter still, the
// value is nil too, and waits in the place of the message.
type input struct{ value, magnitude simd.Vector }

// A summary combines the inputs read so far, as updateCheck does.
type summary struct {
	parity, least simd.Vector
	rest          [2]simd.Vector
}

func update(s *simd.Set, degree int) {
	s.Kernel("update", strconv.Itoa(degree), "func(posteriors, messages, own [][32]int16, places []uint16)", func() {
		r := row{
			Set: s, posteriors: s.Slice("posteriors"), messages: s.Slice("messages"), own: s.Slice("own"), places: s.Slice("places"),
			offset: s.Held(s.Ints(coarseOffset)), reach: s.Ints(fineReach), divisor: s.Ints(1 << 15 / 256), negate: s.Negator(),
			inputs: make([]input, degree), least: s.Register(), toLeast: s.Register(), toOthers: s.Register(),
		}
		for i := range min(r.freeRegisters(), 2*degree) {
			if i < degree {
				r.inputs[i].value = s.Register()
			} else {
				r.inputs[i-degree].magnitude = s.Register()
			}
		}
		r.readNext(func(int) {})
		left := r.columnBytes()
		s.SUBQ(operand.I32(s.Bytes), left)
		s.Repeat(left, s.Bytes, func() { r.readNext(r.answer) })
		for e := range degree {
			r.answer(e)
		}
		r.renewSpares()
	})
}

// freeRegisters returns the number of vector registers that can hold inputs.
func (r row) freeRegisters() int {
	const work, constants = 11, 2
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

// message and posterior address an edge of the next vector of checks. The
// current vector's edges count from minus the degree.
func (r row) message(edge int) operand.Mem { return r.messages.Offset(edge * r.Bytes) }

func (r row) posterior(edge int) operand.Mem {
	place := r.GP64()
	r.MOVWQZX(r.places.Offset(2*edge), place)
	return r.posteriors.Idx(place, 2)
}

// readNext makes the next vector of checks the current one. It calls finish
// before it replaces an edge's input.
func (r row) readNext(finish func(edge int)) {
	sum := summary{parity: r.Copy(r.own)}
	sum.least = r.Abs(sum.parity)
	for e, in := range r.inputs {
		posterior := r.Copy(r.posterior(e))
		finish(e)
		q, magnitude := cmp.Or(in.value, posterior), cmp.Or(in.magnitude, r.Register())
		r.DoInto(q, simd.Sub, posterior, r.message(e))
		if in.value == nil {
			r.Move(q, r.message(e))
		}
		r.AbsInto(magnitude, q)
		sum.parity = r.Do(simd.Xor, sum.parity, q)
		if larger := r.Do(simd.Max, sum.least, magnitude); e < len(sum.rest) {
			sum.rest[e] = larger
		} else {
			sum.rest[e%2] = r.coarsePlus(r.Register(), sum.rest[e%2], larger)
		}
		sum.least = r.Do(simd.Min, sum.least, magnitude)
	}
	r.Move(sum.least, r.least)
	r.coarsePlus(r.toLeast, sum.rest[0], sum.rest[1])
	r.finePlus(r.toOthers, r.Do(simd.Min, r.least, r.toLeast), r.Do(simd.Max, r.least, r.toLeast))
	r.negate(r.toLeast, sum.parity)
	r.negate(r.toOthers, sum.parity)

	r.Advance(r.messages, len(r.inputs)*r.Bytes)
	r.Advance(r.own, r.Bytes)
	r.Advance(r.places, 2*len(r.inputs))
}

// answer writes an edge's new messages and posteriors.
func (r row) answer(edge int) {
	in, current := r.inputs[edge], edge-len(r.inputs)
	if in.value == nil {
		in.value = r.Copy(r.message(current))
	}
	if in.magnitude == nil {
		in.magnitude = r.Abs(in.value)
	}
	message := r.IfEqual(in.magnitude, r.least, r.toLeast, r.toOthers)
	r.negate(message, in.value)
	r.Move(message, r.message(current))
	r.Move(r.Do(simd.Add, in.value, message), r.posterior(current))
}

func (r row) coarsePlus(result, a, b simd.Vector) simd.Vector {
	r.DoInto(result, simd.Min, r.Do(simd.Excess, r.Do(simd.Mean, a, b), r.offset), r.Do(simd.Min, a, b))
	return result
}

func (r row) finePlus(result, low, high simd.Vector) {
	reach := r.InRegister(r.reach)
	near := r.Do(simd.Excess, reach, r.Do(simd.Sub, high, low))
	far := r.Do(simd.Excess, reach, r.Do(simd.Add, high, low))
	correction := r.Do(simd.Sub, r.Do(simd.Mul, near, near), r.Do(simd.Mul, far, far))
	r.DoInto(result, simd.Sub, low, r.Do(simd.MulFraction, correction, r.divisor))
}

// renewSpares repeats the first vector that each edge wrote after its last, and
// the last before the first.
func (r row) renewSpares() {
	beyond := r.columnBytes()
	r.ADDQ(r.posteriors.Base, beyond)
	for e := range r.inputs {
		first := r.posterior(e)
		after := first
		after.Base = beyond
		r.Move(r.Copy(first), after)
		r.Move(r.Copy(after.Offset(-r.Bytes)), first.Offset(-r.Bytes))
	}
}
