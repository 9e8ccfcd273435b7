package turbo

// vectorPaths returns the NEON path, which every arm64 processor has.
func vectorPaths() []path {
	return []path{{"neon", kernels{8, clipNEON, firstNEON, secondNEON}.newEngine}}
}
