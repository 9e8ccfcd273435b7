package modem

// vectorPaths returns the NEON path, which every arm64 processor has.
func vectorPaths(depth int) []path {
	return []path{{"neon", [...]kernels{
		1: {hear1NEON, demap1NEON, quantizeNEON},
		2: {hear2NEON, demap2NEON, quantizeNEON},
		3: {hear3NEON, demap3NEON, quantizeNEON},
		4: {hear4NEON, demap4NEON, quantizeNEON},
	}[depth]}}
}
