package pipeline

import (
	"os"
	"runtime"
	"sync"

	"golang.org/x/sys/cpu"

	"harqlab/pipeline/internal/outdir"
)

// programHash returns the SHA-256 of the running program's file, or "" if that
// cannot be read. It covers all code, with the libraries and fonts.
var programHash = sync.OnceValue(func() string {
	// Linux keeps the file reachable there even after a new build has replaced it.
	file, err := os.Open("/proc/self/exe")
	if err != nil {
		path, _ := os.Executable()
		if file, err = os.Open(path); err != nil {
			return ""
		}
	}
	defer file.Close()
	return outdir.HashAll(file)
})

// processor names those features of the processor by which one program can
// round differently: Go's math.Exp and the dense kernels fuse multiply-adds
// where they can. The links' vector paths give the same bits at every width.
var processor = func() string {
	name := runtime.GOARCH
	if cpu.X86.HasAVX && cpu.X86.HasFMA {
		name += " fma"
	}
	if cpu.X86.HasAVX2 {
		name += " avx2"
	}
	return name
}()
