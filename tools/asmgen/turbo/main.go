// Turbo writes the turbo decoder's AVX2 and AVX-512 kernels. It stands in a module
// apart so that harqlab does not depend on avo. Run it with make assembly.
package main

import . "github.com/mmcloughlin/avo/build"

// These repeat constants of package turbo, whose tests hold the kernels against
// the portable decoder.
const (
	lanes        = 32
	states       = 8
	window       = 8
	lookahead    = 32
	maxSoft      = 511
	maxExtrinsic = 1023
	impossible   = 1 << 13
)

func main() {
	for _, set := range []isa{avx2, avx512} {
		set.clip()
		constituent{isa: set}.emit()
		constituent{isa: set, second: true}.emit()
	}
	Generate()
}
