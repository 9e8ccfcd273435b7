package ldpc

// vectorPaths returns the NEON path, which every arm64 processor has.
func vectorPaths() []*kernels {
	return []*kernels{{name: "neon", width: 8, unzip: unzipNEON, decide: decideNEON, update: [...]updater{
		2: update2NEON, 3: update3NEON, 4: update4NEON, 5: update5NEON, 6: update6NEON,
		7: update7NEON, 8: update8NEON, 9: update9NEON, 10: update10NEON, 19: update19NEON,
	}}}
}
