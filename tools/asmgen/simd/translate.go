package simd

import (
	"fmt"
	"math/bits"
	"strings"

	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// amd64 has no register with these indices, so avo never allocates them.
const (
	scratchRegister = "R19"
	poolRegister    = "R20"
)

// translations gives the arm64 form of the amd64 instructions that kernels may
// use. $0, $1 and $2 stand for the operands, and a semicolon separates
// instructions. Only SUBQ sets the flags.
var translations = map[string]string{
	"MOVQ": "MOVD $0, $1", "MOVL": "MOVWU $0, $1", "MOVB": "MOVB $0, $1", "MOVWQZX": "MOVHU $0, $1",
	"ADDQ": "ADD $0, $1", "SUBQ": "SUBS $0, $1", "SHLQ": "LSL $0, $1", "ANDQ": "AND $0, $1", "ORQ": "ORR $0, $1",
	"XCHGQ": "MOVD $0, " + scratchRegister + "; MOVD $1, $0; MOVD " + scratchRegister + ", $1",
	"JMP":   "B $0", "JNZ": "BNE $0", "JGE": "BGE $0", "RET": "RET",

	"VMOVUPS": "FMOVQ $0, $1", "VMOVQ": "FMOVD $0, $1",
	"VPBROADCASTD": "MOVWU $0, " + scratchRegister + "; VDUP " + scratchRegister + ", $1.S4",
}

// translateToARM rewrites a function whose registers have been allocated.
func translateToARM(f *ir.Function) error {
	var nodes []ir.Node
	emit := func(text string) {
		for line := range strings.SplitSeq(text, "; ") {
			nodes = append(nodes, &ir.Instruction{Opcode: line})
		}
	}
	emit("MOVD $" + poolName + "<>(SB), " + poolRegister)
	for _, node := range f.Nodes {
		i, ok := node.(*ir.Instruction)
		switch {
		case !ok:
			nodes = append(nodes, node)
		case encodings[i.Opcode] != 0:
			emit(encode(i))
		case translations[i.Opcode] != "":
			emit(translate(i))
		default:
			return fmt.Errorf("%s: %s has no translation to arm64", f.Name, i.Opcode)
		}
	}
	// avo's only use of a frame is to save amd64's base pointer.
	f.Nodes, f.ISA, f.LocalSize = nodes, nil, 0
	return nil
}

func translate(i *ir.Instruction) string {
	text, before := translations[i.Opcode], ""
	if i.Opcode == "VMOVUPS" && !operand.IsMem(i.Operands[0]) && !operand.IsMem(i.Operands[1]) {
		text = "VMOV $0.B16, $1.B16"
	}
	var replacements []string
	for n, op := range i.Operands {
		name := op.Asm()
		switch op := op.(type) {
		case operand.Mem:
			before, name = address(op)
		case reg.Register:
			if name = armRegister(op); strings.HasPrefix(text, "FMOV") {
				name = strings.Replace(name, "V", "F", 1) // as Go's loads and stores call them
			}
		}
		replacements = append(replacements, fmt.Sprint("$", n), name)
	}
	return before + strings.NewReplacer(replacements...).Replace(text)
}

// address returns the arm64 form of an address, and what has to run before it.
func address(m operand.Mem) (before, name string) {
	switch {
	case m.Symbol.Name == poolName:
		return "", fmt.Sprintf("%d(%s)", m.Disp, poolRegister)
	case m.Symbol.Name != "": // a parameter
		return "", m.Asm()
	case m.Index == nil:
		return "", fmt.Sprintf("%d(%s)", m.Disp, armRegister(m.Base))
	}
	before = fmt.Sprintf("ADD %s<<%d, %s, %s; ", armRegister(m.Index), bits.TrailingZeros8(m.Scale), armRegister(m.Base), scratchRegister)
	return before, fmt.Sprintf("%d(%s)", m.Disp, scratchRegister)
}
