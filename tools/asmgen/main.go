// Asmgen writes the vector kernels of the decoders and the modem, for AVX2,
// AVX-512 and NEON. Run it with make assembly. It is a module of its own, so
// that harqlab does not depend on avo.
//
// Each kernel is described once, in terms of package simd, and must give the
// same bits as the portable Go in the package that it is written to.
package main

import (
	"log"

	"harqlab/tools/asmgen/ldpc"
	"harqlab/tools/asmgen/modem"
	"harqlab/tools/asmgen/simd"
	"harqlab/tools/asmgen/turbo"
)

func main() {
	for _, target := range []struct {
		folder string
		emit   func(*simd.Set)
	}{
		{"../../model/internal/link/modem", modem.Emit},
		{"../../model/lte/internal/turbo", turbo.Emit},
		{"../../model/nr/internal/ldpc", ldpc.Emit},
	} {
		if err := simd.Generate(target.folder, target.emit); err != nil {
			log.Fatalf("%s: %v", target.folder, err)
		}
	}
}
