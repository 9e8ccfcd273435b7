package main

import (
	"bufio"
	"bytes"
	"errors"
	"io"
)

// timedInstructions reads qemu's trace of a benchmark, and returns the number of
// instructions from the last reset of its timer until that first stops.
//
// qemu lists a run of instructions once, one to a line, just before it first
// executes it. At each execution it writes a line that gives the run's place in
// its own memory and the name of the function.
func timedInstructions(trace io.Reader) (int, error) {
	defer io.Copy(io.Discard, trace) // or qemu would wait for ever
	lengths := map[string]int{}
	listed, count := 0, 0
	lines := bufio.NewScanner(trace)
	lines.Buffer(make([]byte, 1<<20), 1<<20)
	for lines.Scan() {
		line := lines.Bytes()
		if bytes.HasPrefix(line, []byte("0x")) {
			listed++
		}
		if !bytes.HasPrefix(line, []byte("Trace ")) {
			continue
		}
		_, rest, _ := bytes.Cut(line, []byte(": "))
		place, _, _ := bytes.Cut(rest, []byte(" "))
		if listed > 0 {
			lengths[string(place)], listed = listed, 0
		}
		switch {
		case bytes.HasSuffix(line, []byte(" testing.(*B).ResetTimer")):
			count = 0
		case !bytes.HasSuffix(line, []byte(" testing.(*B).StopTimer")):
			count += lengths[string(place)]
		case count == 0:
			return 0, errors.New("the trace lists no instructions: qemu needs its disassembler")
		default:
			return count, nil
		}
	}
	return 0, errors.Join(errors.New("the trace ends before a benchmark does"), lines.Err())
}
