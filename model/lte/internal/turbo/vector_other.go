//go:build !amd64

package turbo

func vectorPaths() []path { return nil }
