//go:build !amd64 && !arm64

package ldpc

func vectorPaths() []*kernels { return nil }
