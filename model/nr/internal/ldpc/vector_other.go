package ldpc

func vectorPaths() []*kernels { return nil }
