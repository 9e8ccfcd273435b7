// Modem writes the modem's AVX2 and AVX-512 kernels, which do what its portable
// ones do, rounding for rounding. Run it with make assembly.
package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These repeat constants of packages modem and turbo. The tests of package
// modem hold the kernels against the portable ones.
const (
	lanes      = 32
	rowBytes   = 4 * lanes
	poolSize   = 1 << 13
	nat        = 1.0 / 12
	softScale  = 16
	maxSoft    = 511
	tapAddress = 1<<31 - 1
)

func main() {
	shifts := build.GLOBL("shifts", build.RODATA|build.NOPTR) // that bring each lane's bit to the sign
	for l := range lanes {
		build.DATA(4*l, operand.U32(lanes-1-l))
	}
	for _, set := range []isa{{"AVX2", 8, build.YMM}, {"AVX512", 16, build.ZMM}} {
		for depth := 1; depth <= 4; depth++ {
			set.hear(depth, shifts)
			set.demap(depth)
		}
		set.quantize()
	}
	build.Generate()
}

// An isa is an instruction set whose vectors hold width float32 values.
type isa struct {
	name   string
	width  int
	vector func() reg.VecVirtual
}

// apply returns a new vector that holds a op b.
func (s isa) apply(op func(...operand.Op), a, b operand.Op) reg.VecVirtual {
	result := s.vector()
	op(b, a, result)
	return result
}

func (s isa) load(from operand.Op) reg.VecVirtual {
	v := s.vector()
	build.VMOVUPS(from, v)
	return v
}

// broadcast returns a vector with the low 32 bits of word in every element.
func (s isa) broadcast(word reg.GPVirtual) reg.VecVirtual {
	low, v := build.XMM(), s.vector()
	build.VMOVD(word.As32(), low)
	build.VPBROADCASTD(low, v)
	return v
}

var constants = map[uint32]operand.Mem{}

// constant returns the address of a vector full of x.
func constant(x float32) operand.Mem {
	bits := math.Float32bits(x)
	if _, ok := constants[bits]; !ok {
		constants[bits] = build.GLOBL(fmt.Sprintf("c%08x", bits), build.RODATA|build.NOPTR)
		for i := range 8 {
			build.DATA(8*i, operand.U64(uint64(bits)<<32|uint64(bits)))
		}
	}
	return constants[bits]
}

func signBit() operand.Mem { return constant(math.Float32frombits(1 << 31)) }

func slice(name string) operand.Mem {
	return operand.Mem{Base: build.Load(build.Param(name).Base(), build.GP64())}
}

func pointer(name string) operand.Mem {
	return operand.Mem{Base: build.Load(build.Param(name), build.GP64())}
}

func advance(m operand.Mem, bytes int) { build.ADDQ(operand.U32(bytes), m.Base) }

// begin starts the function that implements a field of modem.kernels.
func (s isa) begin(kernel, variant, parameters string) {
	name := kernel + variant + s.name
	build.TEXT(name, build.NOSPLIT, "func("+parameters+")")
	build.Doc(name + " implements kernels." + kernel + ".")
	build.Pragma("noescape")
}

// forEach ends a function with a loop over the rows of the named slice.
func forEach(name string, body func()) {
	left := build.Load(build.Param(name).Len(), build.GP64())
	build.JMP(operand.LabelRef("test"))
	build.Label("row")
	body()
	build.Label("test")
	build.DECQ(left)
	build.JGE(operand.LabelRef("row"))
	build.VZEROUPPER()
	build.RET()
}

// readTap returns the position of a tap, and all ones if it is inverted.
func readTap(tap operand.Mem) (position, inversion reg.GPVirtual) {
	position, inversion = build.GP64(), build.GP64()
	build.MOVLQSX(tap, position)
	build.MOVQ(position, inversion)
	build.ANDQ(operand.U32(tapAddress), position)
	build.SARQ(operand.U8(31), inversion)
	return position, inversion
}
