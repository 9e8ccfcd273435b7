package main

import (
	"bufio"
	"bytes"
	"errors"
	"io"
)

// timedInstructions reads qemu's trace of a benchmark, and returns the number of
// instructions from the last reset of its timer until that first stops. It counts
// the benchmark's own thread alone: the runtime's others work by the clock, and
// so the more, the slower the emulator is.
//
// qemu lists a run of instructions once, one to a line with its address, before
// it first executes it. At each execution it writes a line such as
//
//	Trace THREAD: HOST [BASE/ADDRESS/FLAGS/FLAGS] FUNCTION
func timedInstructions(trace io.Reader) (int, error) {
	defer io.Copy(io.Discard, trace) // or qemu would wait for ever
	lengths := map[string]int{}      // by the address at which a run starts
	listing, timed, count := "", "", 0
	lines := bufio.NewScanner(trace)
	lines.Buffer(make([]byte, 1<<20), 1<<20)
	for lines.Scan() {
		line := lines.Bytes()
		head, rest, _ := bytes.Cut(line, []byte(":"))
		switch {
		case bytes.HasPrefix(line, []byte("IN:")):
			listing = ""
		case bytes.HasPrefix(line, []byte("0x")):
			if listing == "" {
				listing = string(bytes.TrimLeft(head, "0x"))
				lengths[listing] = 0
			}
			lengths[listing]++
		case !bytes.HasPrefix(line, []byte("Trace ")):
		case bytes.HasSuffix(line, []byte(" testing.(*B).ResetTimer")):
			timed, count = string(head), 0
		case !bytes.HasSuffix(line, []byte(" testing.(*B).StopTimer")):
			if string(head) == timed {
				_, rest, _ = bytes.Cut(rest, []byte("/"))
				address, _, _ := bytes.Cut(rest, []byte("/"))
				count += lengths[string(bytes.TrimLeft(address, "0"))]
			}
		case string(head) != timed:
			return 0, errors.New("the benchmark moved to another thread; run it again")
		case count == 0:
			return 0, errors.New("the trace lists no instructions: qemu needs its disassembler")
		default:
			return count, nil
		}
	}
	return 0, errors.Join(errors.New("the trace ends before a benchmark does"), lines.Err())
}
