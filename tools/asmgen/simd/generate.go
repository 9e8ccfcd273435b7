package simd

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
	"github.com/mmcloughlin/avo/reg"
)

// architectures lists the instruction sets that share a file, and the pass that
// follows register allocation.
var architectures = []struct {
	name   string
	sets   []Set
	finish pass.FunctionPass
}{
	{"amd64", []Set{{Name: avx2, Bytes: 32, Registers: 16}, {Name: avx512, Bytes: 64, Registers: 32}}, checkAVX2},
	{"arm64", []Set{{Name: neon, Bytes: 16, Registers: 32}}, translateToARM},
}

// Generate calls emit for each instruction set, and writes the assembly and its
// Go declarations to kernels_ARCH.s and kernels_ARCH.go in a package's folder.
func Generate(folder string, emit func(*Set)) error {
	config := printer.Config{Name: "tools/asmgen", Pkg: filepath.Base(folder)}
	for _, arch := range architectures {
		context, constants := build.NewContext(), &pool{vectorBytes: arch.sets[len(arch.sets)-1].Bytes, offsets: map[string]int{}}
		for _, set := range arch.sets {
			set.Context, set.constants = context, constants
			emit(&set)
		}
		constants.declare(context)
		file, err := context.Result()
		if err != nil {
			return err
		}
		if err := pass.Concat(pass.Compile, arch.finish).Execute(file); err != nil {
			return err
		}
		for extension, newPrinter := range map[string]printer.Builder{".s": printer.NewGoAsm, ".go": printer.NewStubs} {
			text, err := newPrinter(config).Print(file)
			if err != nil {
				return err
			}
			if err := os.WriteFile(filepath.Join(folder, "kernels_"+arch.name+extension), text, 0o666); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkAVX2 refuses an AVX2 kernel that needs more than sixteen registers. avo
// would take Y16 and above without a word, and the kernel would then pass its
// tests on a processor with AVX-512 and crash on others.
func checkAVX2(f *ir.Function) error {
	if !strings.HasSuffix(f.Name, avx2) {
		return nil
	}
	for _, instruction := range f.Instructions() {
		for _, r := range instruction.Registers() {
			if r.Kind() == reg.KindVector && number(r) >= 16 {
				return fmt.Errorf("%s needs %s, which AVX2 does not have", f.Name, r.Asm())
			}
		}
	}
	return nil
}
