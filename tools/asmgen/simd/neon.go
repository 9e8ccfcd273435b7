package simd

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// encodings holds the NEON instructions, by mnemonic and arrangement, with 0 for
// every register. Go's assembler knows few of them, so they are written as
// words. The result's register goes in bits 0 to 4, the first operand's in bits
// 5 to 9, and the second's in bits 16 to 20.
var encodings = map[string]uint32{
	"add.8h": 0x4e608400, "sub.8h": 0x6e608400, "mul.8h": 0x4e609c00, "abs.8h": 0x4e60b800,
	"smin.8h": 0x4e606c00, "smax.8h": 0x4e606400, "umin.8h": 0x6e606c00,
	"uqsub.8h": 0x6e602c00, "urhadd.8h": 0x6e601400, "sqrdmulh.8h": 0x6e60b400,
	"cmeq.8h": 0x6e608c00, "cmltz.8h": 0x4e60a800, // cmlt with #0
	"uzp1.8h": 0x4e401800, "uzp2.8h": 0x4e405800, "xtn.4h": 0x0e612800,
	"addv.8h": 0x4e71b800, "umov.h": 0x0e023c00, // element 0 to a scalar register
	"fadd.4s": 0x4e20d400, "fsub.4s": 0x4ea0d400, "fmul.4s": 0x6e20dc00,
	"fmin.4s": 0x4ea0f400, "fmax.4s": 0x4e20f400, "fcvtns.4s": 0x4e21a800,
	"and.16b": 0x4e201c00, "eor.16b": 0x6e201c00, "bsl.16b": 0x6e601c00, "ushl.4s": 0x6ea04400,
}

// neon returns a new register with the result of a NEON instruction.
func (s *Set) neon(name string, operands ...Vector) Vector {
	result := s.Register()
	s.neonInto(result, name, operands...)
	return result
}

// neonInto emits a NEON instruction, after loading any operands in memory.
func (s *Set) neonInto(result operand.Op, name string, operands ...Vector) {
	var inputs []operand.Op
	for _, v := range operands {
		inputs = append(inputs, s.InRegister(v))
	}
	all := slices.Concat([]operand.Op{result}, inputs)
	if name == "bsl.16b" { // which selects by the result's old bits
		inputs = append(inputs, result)
	}
	s.Instruction(&ir.Instruction{Opcode: name, Operands: all, Inputs: inputs, Outputs: []operand.Op{result}})
}

// encode returns a NEON instruction as a word, with a comment that spells it out.
func encode(i *ir.Instruction) string {
	word, names := encodings[i.Opcode], make([]string, len(i.Operands))
	for n, op := range i.Operands {
		word |= uint32(number(op)) << [...]int{0, 5, 16}[n]
		names[n] = armRegister(op)
	}
	return fmt.Sprintf("WORD $%#08x // %s %s", word, i.Opcode, strings.Join(names, ", "))
}

// number returns the index of an allocated register. The arm64 register of the
// same index takes its place.
func number(r operand.Op) int { return int(reg.ToPhysical(r.(reg.Register)).PhysicalIndex()) }

func armRegister(r operand.Op) string {
	if r.(reg.Register).Kind() == reg.KindVector {
		return fmt.Sprint("V", number(r))
	}
	return fmt.Sprint("R", number(r))
}
