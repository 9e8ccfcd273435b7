//go:build !amd64 && !arm64

package turbo

func vectorPaths() []path { return nil }
