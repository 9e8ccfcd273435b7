//go:build !amd64 && !arm64

package modem

func vectorPaths(int) []path { return nil }
