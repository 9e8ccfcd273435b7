// Package simd lets a kernel be written once for AVX2, AVX-512 and NEON.
//
// It builds on avo, which knows only amd64. A kernel takes its vector
// operations from a [Set], and writes its loops and addresses with avo's scalar
// instructions. For NEON, avo allocates AVX-512's 32 registers as stand-ins,
// and a last pass translates each instruction to arm64.
package simd

import (
	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	avx2   = "AVX2"
	avx512 = "AVX512" // F, BW and DQ
	neon   = "NEON"
)

// A Set is an instruction set, with the file that its kernels are added to.
type Set struct {
	*build.Context
	// Name ends the name of each kernel.
	Name string
	// Bytes is the size of a vector, and Registers the number of vector registers.
	Bytes, Registers int

	constants *pool
}

// A Vector is a vector register or the address of a vector in memory.
type Vector = operand.Op

// Roomy reports whether the set has 32 vector registers rather than 16.
func (s *Set) Roomy() bool { return s.Registers == 32 }

// Prefetches reports whether kernels should prefetch. Those for NEON do not:
// their vectors are short, so they work on a quarter of the memory at a time.
func (s *Set) Prefetches() bool { return s.Name != neon }

// Kernel emits a function that implements a field of the package's kernels.
// The variant tells apart the functions for one field.
func (s *Set) Kernel(field, variant, signature string, body func()) {
	name := field + variant + s.Name
	s.Function(name)
	s.Attributes(attr.NOSPLIT)
	s.SignatureExpr(signature)
	s.Doc(name + " implements kernels." + field + ".")
	s.Pragma("noescape")
	body()
	if s.Name != neon {
		s.VZEROUPPER()
	}
	s.RET()
}

// Slice returns the address of the first element of a slice parameter.
func (s *Set) Slice(name string) operand.Mem {
	return operand.Mem{Base: s.Load(s.Param(name).Base(), s.GP64())}
}

// Pointer returns the address that a pointer parameter holds.
func (s *Set) Pointer(name string) operand.Mem {
	return operand.Mem{Base: s.Load(s.Param(name), s.GP64())}
}

// Len returns a register with the length of a slice parameter.
func (s *Set) Len(name string) reg.Register { return s.Load(s.Param(name).Len(), s.GP64()) }

// Advance moves an address by so many bytes.
func (s *Set) Advance(m operand.Mem, bytes int) { s.ADDQ(operand.I32(bytes), m.Base) }

// Repeat emits a loop that takes step from left before each turn, and ends when
// that would go below zero.
func (s *Set) Repeat(left reg.Register, step int, body func()) {
	s.JMP(operand.LabelRef("test"))
	s.Label("loop")
	body()
	s.Label("test")
	s.SUBQ(operand.I32(step), left)
	s.JGE(operand.LabelRef("loop"))
}

// Register returns a new vector register.
func (s *Set) Register() Vector {
	if s.Name == avx2 {
		return s.YMM()
	}
	return s.ZMM()
}

// Move copies a vector. At most one of the two may be in memory.
func (s *Set) Move(from, to Vector) { s.VMOVUPS(from, to) }

// Copy returns a new register that holds v.
func (s *Set) Copy(v Vector) Vector {
	r := s.Register()
	s.Move(v, r)
	return r
}

// InRegister returns v, loaded if it is in memory.
func (s *Set) InRegister(v Vector) Vector {
	if operand.IsMem(v) {
		return s.Copy(v)
	}
	return v
}

// Held loads v if there are registers to spare: operands in memory are slower.
func (s *Set) Held(v Vector) Vector {
	if s.Roomy() {
		return s.InRegister(v)
	}
	return v
}
