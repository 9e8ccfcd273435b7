package simd

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// An Op is an operation on two vectors, element by element, that is one
// instruction in every set.
type Op struct {
	x86  func(*build.Context, ...operand.Op)
	neon string // a key of encodings
}

type x86 = build.Context

// Operations on 16-bit integers.
var (
	Add         = Op{(*x86).VPADDW, "add.8h"}
	Sub         = Op{(*x86).VPSUBW, "sub.8h"}
	Mul         = Op{(*x86).VPMULLW, "mul.8h"}
	Min         = Op{(*x86).VPMINSW, "smin.8h"}
	Max         = Op{(*x86).VPMAXSW, "smax.8h"}
	MinUnsigned = Op{(*x86).VPMINUW, "umin.8h"}
	// Excess is max(a − b, 0), unsigned.
	Excess = Op{(*x86).VPSUBUSW, "uqsub.8h"}
	// Mean is (a + b + 1) >> 1, unsigned.
	Mean = Op{(*x86).VPAVGW, "urhadd.8h"}
	// MulFraction is (a·b + 2¹⁴) >> 15. The sets differ if both are −2¹⁵.
	MulFraction = Op{(*x86).VPMULHRSW, "sqrdmulh.8h"}
)

// Operations on 32-bit floats. The sets differ in the minimum and maximum of
// NaNs, and in the sign of that of two zeros.
var (
	FloatAdd = Op{(*x86).VADDPS, "fadd.4s"}
	FloatSub = Op{(*x86).VSUBPS, "fsub.4s"}
	FloatMul = Op{(*x86).VMULPS, "fmul.4s"}
	FloatMin = Op{(*x86).VMINPS, "fmin.4s"}
	FloatMax = Op{(*x86).VMAXPS, "fmax.4s"}
)

// Operations on bits.
var (
	And = Op{(*x86).VANDPS, "and.16b"}
	Xor = Op{(*x86).VXORPS, "eor.16b"}
	// ShiftLeft shifts each 32-bit element of a by that of b, which is below 32.
	ShiftLeft = Op{(*x86).VPSLLVD, "ushl.4s"}
)

// Do returns a new register that holds a op b. Only b may be in memory.
func (s *Set) Do(op Op, a, b Vector) Vector {
	result := s.Register()
	s.DoInto(result, op, a, b)
	return result
}

// DoInto sets an existing register to a op b.
func (s *Set) DoInto(result Vector, op Op, a, b Vector) {
	if s.Name == neon {
		s.neonInto(result, op.neon, a, b)
	} else {
		op.x86(s.Context, b, a, result)
	}
}
