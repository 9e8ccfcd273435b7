// Arm64count prints how many arm64 instructions the decoders and the modem
// execute for one block, on the NEON path and on the portable one. It runs one
// turn of their benchmarks under qemu-aarch64 and reads the emulator's trace.
// Run it with make arm64-test. A count is not a time.
package main

import (
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
)

// blocks is the number of blocks in a turn of each benchmark.
const blocks = 32

// benchmarks have short blocks, since tracing is slow.
var benchmarks = []struct{ work, pkg, name string }{
	{"LDPC decoder: graph 2, Z = 16, rate 1/5, 6 iterations", "./model/nr/internal/ldpc", "Decode/graph=2/Z=16/rate=1:5"},
	{"Turbo decoder: K = 512, 6 iterations", "./model/lte/internal/turbo", "ShortBlock"},
	{"Modem: 4800 bits of 16QAM", "./model/internal/link/modem", "Round/qm=4"},
	{"Modem: 4800 bits of 256QAM", "./model/internal/link/modem", "Round/qm=8"},
}

func main() {
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	folder, err := os.MkdirTemp("", "arm64count")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	binary := filepath.Join(folder, "test")

	fmt.Println("| Instructions for one block | NEON | Portable | Ratio |\n| --- | --: | --: | --: |")
	for _, b := range benchmarks {
		build := exec.Command("go", "test", "-c", "-o", binary, b.pkg)
		build.Env, build.Stderr = append(os.Environ(), "GOOS=linux", "GOARCH=arm64"), os.Stderr
		if err := build.Run(); err != nil {
			return fmt.Errorf("building %s: %w", b.pkg, err)
		}
		var counts [2]int
		for i, path := range [...]string{"neon", "portable"} {
			if counts[i], err = emulate(binary, b.name+"/"+path); err != nil {
				return fmt.Errorf("%s, %s: %w", b.work, path, err)
			}
		}
		fmt.Printf("| %s | %d | %d | %.1f |\n", b.work, counts[0]/blocks, counts[1]/blocks, float64(counts[1])/float64(counts[0]))
	}
	fmt.Println("These are counts under an emulator. The NEON path has not been timed on real hardware.")
	return nil
}

// emulate returns the number of instructions in one turn of a benchmark.
func emulate(binary, benchmark string) (int, error) {
	qemu := exec.Command("qemu-aarch64", "-d", "in_asm,exec,nochain", binary, "-test.run=^$", "-test.benchtime=1x", "-test.bench="+benchmark)
	// So that the runtime adds next to nothing to the count.
	qemu.Env = append(os.Environ(), "GOMAXPROCS=1", "GOGC=off", "GODEBUG=asyncpreemptoff=1")
	trace, err := qemu.StderrPipe()
	if err != nil {
		return 0, err
	}
	if err := qemu.Start(); err != nil {
		return 0, fmt.Errorf("%w (on Debian, install qemu-user)", err)
	}
	count, err := timedInstructions(trace)
	return count, errors.Join(err, qemu.Wait())
}
