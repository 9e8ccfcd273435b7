package ldpc

import "golang.org/x/sys/cpu"

// vectorPaths returns the assembly that this processor can run, fastest first.
func vectorPaths() []*kernels {
	var paths []*kernels
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512DQ {
		paths = append(paths, &kernels{name: "avx512", width: 32, unzip: unzipAVX512, decide: decideAVX512, update: [...]updater{
			2: update2AVX512, 3: update3AVX512, 4: update4AVX512, 5: update5AVX512, 6: update6AVX512,
			7: update7AVX512, 8: update8AVX512, 9: update9AVX512, 10: update10AVX512, 19: update19AVX512,
		}})
	}
	if cpu.X86.HasAVX2 {
		paths = append(paths, &kernels{name: "avx2", width: 16, unzip: unzipAVX2, decide: decideAVX2, update: [...]updater{
			2: update2AVX2, 3: update3AVX2, 4: update4AVX2, 5: update5AVX2, 6: update6AVX2,
			7: update7AVX2, 8: update8AVX2, 9: update9AVX2, 10: update10AVX2, 19: update19AVX2,
		}})
	}
	return paths
}
