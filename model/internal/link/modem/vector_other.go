//go:build !amd64

package modem

func vectorPaths(int) []path { return nil }
