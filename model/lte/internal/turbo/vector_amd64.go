package turbo

import "golang.org/x/sys/cpu"

// vectorPaths returns the vector paths that this processor has, fastest first.
func vectorPaths() []path {
	var paths []path
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512DQ {
		paths = append(paths, path{"avx512", kernels{32, clipAVX512, firstAVX512, secondAVX512}.newEngine})
	}
	if cpu.X86.HasAVX2 {
		paths = append(paths, path{"avx2", kernels{16, clipAVX2, firstAVX2, secondAVX2}.newEngine})
	}
	return paths
}
