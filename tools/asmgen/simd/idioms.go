package simd

import (
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// This file holds the operations that each set does in a way of its own. Unless
// a comment says otherwise, the elements are 16-bit integers and the arguments
// are registers.

// Abs returns a new register with the magnitudes of v.
func (s *Set) Abs(v Vector) Vector {
	result := s.Register()
	s.AbsInto(result, v)
	return result
}

// AbsInto sets an existing register to the magnitudes of v.
func (s *Set) AbsInto(result, v Vector) {
	if s.Name == neon {
		s.neonInto(result, "abs.8h", v)
	} else {
		s.VPABSW(v, result)
	}
}

// IfEqual returns yes where a equals b, and no elsewhere.
func (s *Set) IfEqual(a, b, yes, no Vector) Vector {
	result := s.Register()
	switch s.Name {
	case avx512:
		equal := s.K()
		s.VPCMPEQW(a, b, equal)
		// avo's own VPBLENDMW takes the result for an input too, and so keeps it alive.
		operands := []operand.Op{yes, no, equal, result}
		s.Instruction(&ir.Instruction{Opcode: "VPBLENDMW", Operands: operands, Inputs: operands[:3:3], Outputs: []operand.Op{result}})
	case avx2:
		s.VPCMPEQW(a, b, result)
		s.VPBLENDVB(result, yes, no, result)
	case neon:
		s.neonInto(result, "cmeq.8h", a, b)
		s.neonInto(result, "bsl.16b", yes, no)
	}
	return result
}

// Negator returns a function that negates a register in place wherever sign is
// below zero. It loads the constant that the function needs, so call it before
// a loop.
func (s *Set) Negator() func(v, sign Vector) {
	switch s.Name {
	case avx512:
		zero := s.Copy(s.Ints(0))
		return func(v, sign Vector) {
			negative := s.K()
			s.VPMOVW2M(sign, negative)
			s.VPSUBW(v, zero, negative, v)
		}
	case avx2:
		return func(v, sign Vector) {
			odd := s.Register() // since VPSIGNW clears v where the sign is zero
			s.VPOR(s.Ints(1), sign, odd)
			s.VPSIGNW(odd, v, v)
		}
	}
	return func(v, sign Vector) {
		negative := s.neon("cmltz.8h", sign)
		s.DoInto(v, Sub, s.Do(Xor, v, negative), negative)
	}
}

// Signs returns a register with one bit for each element, set if it is below zero.
func (s *Set) Signs(v Vector) reg.GPVirtual {
	bits := s.GP64()
	switch s.Name {
	case avx512:
		negative := s.K()
		s.VPMOVW2M(v, negative)
		s.KMOVD(negative, bits.As32())
	case avx2:
		s.VPMOVMSKB(s.packHalves(v, s.VPACKSSWB), bits.As32())
	case neon:
		weights := s.Do(And, s.neon("cmltz.8h", v), Constant[int16](s, 1, 2, 4, 8, 16, 32, 64, 128))
		s.neonInto(bits, "umov.h", s.neon("addv.8h", weights))
	}
	return bits
}

// Zeros returns a register with one bit for each element, set if it is zero.
func (s *Set) Zeros(v Vector) reg.GPVirtual {
	// Only zero is below one as an unsigned number.
	return s.Signs(s.Do(Sub, s.Do(MinUnsigned, v, s.Ints(1)), s.Ints(1)))
}

// StoreBits stores what [Set.Signs] returns, in as many bytes as it fills.
func (s *Set) StoreBits(bits reg.GPVirtual, to operand.Mem) {
	switch s.Name {
	case avx512:
		s.MOVL(bits.As32(), to)
	case avx2:
		s.MOVW(bits.As16(), to)
	case neon:
		s.MOVB(bits.As8L(), to)
	}
}

// Unzipper returns a function that gives the even and the odd elements of a and
// then b. It loads the constants that the function needs.
func (s *Set) Unzipper() func(a, b Vector) (even, odd Vector) {
	if s.Name == neon {
		return func(a, b Vector) (Vector, Vector) { return s.neon("uzp1.8h", a, b), s.neon("uzp2.8h", a, b) }
	}
	if s.Name == avx2 {
		// Within each half of a vector, this brings the even elements first.
		order := s.Copy(Constant[uint32](s, 0x05040100, 0x0d0c0908, 0x07060302, 0x0f0e0b0a))
		return func(a, b Vector) (Vector, Vector) {
			first, second, even, odd := s.Register(), s.Register(), s.Register(), s.Register()
			s.VPSHUFB(order, a, first)
			s.VPSHUFB(order, b, second)
			s.VPUNPCKLQDQ(second, first, even)
			s.VPUNPCKHQDQ(second, first, odd)
			s.VPERMQ(operand.U8(0b11_01_10_00), even, even)
			s.VPERMQ(operand.U8(0b11_01_10_00), odd, odd)
			return even, odd
		}
	}
	var indices [32]int16
	for i := range indices {
		indices[i] = int16(2 * i)
	}
	evens := s.Copy(Constant(s, indices[:]...))
	odds := s.Do(Add, evens, s.Ints(1))
	return func(a, b Vector) (Vector, Vector) {
		even, odd := s.Copy(a), s.Copy(a)
		s.VPERMT2W(b, evens, even)
		s.VPERMT2W(b, odds, odd)
		return even, odd
	}
}

// Broadcast returns a vector with the 32 bits at an address in every element.
func (s *Set) Broadcast(word operand.Mem) Vector {
	v := s.Register()
	s.VPBROADCASTD(word, v)
	return v
}

// StoreRounded rounds the floats of v to the nearest integers, halves to even,
// and stores them in 16 bits each. They must fit.
func (s *Set) StoreRounded(v Vector, to operand.Mem) {
	if s.Name == neon {
		s.VMOVQ(s.neon("xtn.4h", s.neon("fcvtns.4s", v)).(reg.VecVirtual).AsX(), to)
		return
	}
	rounded := s.Register()
	s.VCVTPS2DQ(v, rounded)
	if s.Name == avx512 {
		s.VPMOVDW(rounded, to)
	} else {
		s.VMOVDQU(s.packHalves(rounded, s.VPACKSSDW), to)
	}
}

// packHalves narrows the elements of an AVX2 vector into half a vector.
func (s *Set) packHalves(v Vector, pack func(...operand.Op)) Vector {
	packed := s.XMM()
	s.VEXTRACTI128(operand.U8(1), v, packed)
	pack(packed, v.(reg.VecVirtual).AsX(), packed)
	return packed
}
