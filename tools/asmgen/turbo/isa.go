package main

import (
	"fmt"
	"strings"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// An isa is an instruction set. A row is one of its vectors: an int16 for each lane.
type isa struct {
	name     string
	rowBytes int
	wide     bool // has 32 vector registers, and mask registers
	vector   func() reg.VecVirtual
	move     func(from, to Op)
}

var (
	avx2   = isa{"AVX2", 32, false, YMM, VMOVDQU}
	avx512 = isa{"AVX512", 64, true, ZMM, func(from, to Op) { VMOVDQU64(from, to) }}
)

// function starts the implementation of a field of turbo's kernels.
func (s isa) function(field, signature string) {
	TEXT(field+s.name, NOSPLIT, signature)
	Doc(field + s.name + " implements kernels." + field + ".")
	Pragma("noescape")
}

// row addresses the i-th row after base.
func (s isa) row(base reg.Register, i int) Mem { return Mem{Base: base, Disp: i * s.rowBytes} }

// load, add, sub and min return a new register. Only b may be in memory.

func (s isa) load(b Op) Op   { v := s.vector(); s.move(b, v); return v }
func (s isa) add(a, b Op) Op { v := s.vector(); VPADDW(b, a, v); return v }
func (s isa) sub(a, b Op) Op { v := s.vector(); VPSUBW(b, a, v); return v }
func (s isa) min(a, b Op) Op { v := s.vector(); VPMINSW(b, a, v); return v }

// held loads m if there are registers to spare: operands in memory are slower.
func (s isa) held(m Op) Op {
	if s.wide {
		return s.load(m)
	}
	return m
}

// limiter returns a function that clips a register to ±limit.
func (s isa) limiter(limit int16) func(v Op) {
	high, low := s.held(constant(limit)), s.held(constant(-limit))
	return func(v Op) {
		VPMINSW(high, v, v)
		VPMAXSW(low, v, v)
	}
}

var constants = map[int16]Mem{}

// constant returns a row with v in every lane.
func constant(v int16) Mem {
	if _, ok := constants[v]; !ok {
		constants[v] = GLOBL(strings.ReplaceAll(fmt.Sprint("all", v), "-", "Minus"), RODATA|NOPTR)
		for offset := 0; offset < 2*lanes; offset += 8 {
			DATA(offset, U64(uint64(uint16(v))*0x0001_0001_0001_0001))
		}
	}
	return constants[v]
}

// signs returns a register whose low bits are the sign bits of v's lanes.
func (s isa) signs(v Op) reg.GPVirtual {
	bits := GP32()
	if s.wide {
		k := K()
		VPMOVW2M(v, k)
		KMOVD(k, bits)
		return bits
	}
	packed := XMM()
	VEXTRACTI128(U8(1), v, packed)
	VPACKSSWB(packed, v.(reg.VecVirtual).AsX(), packed)
	VPMOVMSKB(packed, bits)
	return bits
}

// zeros returns a register whose low bits tell which lanes of v are zero.
func (s isa) zeros(v Op) reg.GPVirtual {
	// Only zero is below one as an unsigned number.
	VPMINUW(constant(1), v, v)
	return s.signs(s.sub(v, constant(1)))
}

func base(slice string) reg.Register { return Load(Param(slice).Base(), GP64()) }

// clip emits the function that copies a group of lanes out of a stream.
func (s isa) clip() {
	s.function("clip", "func(rows []int16, stream [][32]int16, lane int)")
	to, from := base("rows"), base("stream")
	LEAQ(Mem{Base: from, Index: Load(Param("lane"), GP64()), Scale: 2}, from)
	left := Load(Param("stream").Len(), GP64())
	limit := s.limiter(maxSoft)
	Label("row")
	v := s.load(Mem{Base: from})
	limit(v)
	s.move(v, Mem{Base: to})
	ADDQ(U8(2*lanes), from)
	ADDQ(U8(s.rowBytes), to)
	DECQ(left)
	JNZ(LabelRef("row"))
	VZEROUPPER()
	RET()
}
