//go:build !amd64 || purego

package dense

func fastest() kernelSet { return portable }
