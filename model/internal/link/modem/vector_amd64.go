package modem

import "golang.org/x/sys/cpu"

// vectorPaths returns the assembly that this processor can run, fastest first.
func vectorPaths(depth int) []path {
	var paths []path
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ {
		paths = append(paths, path{"avx512", [...]kernels{
			1: {hear1AVX512, demap1AVX512, quantizeAVX512},
			2: {hear2AVX512, demap2AVX512, quantizeAVX512},
			3: {hear3AVX512, demap3AVX512, quantizeAVX512},
			4: {hear4AVX512, demap4AVX512, quantizeAVX512},
		}[depth]})
	}
	if cpu.X86.HasAVX2 {
		paths = append(paths, path{"avx2", [...]kernels{
			1: {hear1AVX2, demap1AVX2, quantizeAVX2},
			2: {hear2AVX2, demap2AVX2, quantizeAVX2},
			3: {hear3AVX2, demap3AVX2, quantizeAVX2},
			4: {hear4AVX2, demap4AVX2, quantizeAVX2},
		}[depth]})
	}
	return paths
}
