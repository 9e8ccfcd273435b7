package main

import (
	"strings"
	"testing"
)

const trace = `IN: setup
0x00001000:  d503201f  nop
Trace 0: 0x7f00 [0/1000/1/200] setup
IN: testing.(*B).ResetTimer
0x00002000:  d65f03c0  ret
Trace 0: 0x7f10 [0/2000/1/200] testing.(*B).ResetTimer
----------------
IN: kernel
0x00003000:  f1000400  subs     x0, x0, #1
0x00003004:  54ffffe1  b.ne     #0x3000

Trace 1: 0x7f00 [0/1000/1/200] setup
Trace 0: 0x7f20 [0/3000/1/200] kernel
Trace 0: 0x7f20 [0/3000/1/200] kernel
Trace 0: 0x7f00 [0/1000/1/200] setup
IN: testing.(*B).StopTimer
0x00004000:  d65f03c0  ret
Trace 0: 0x7f30 [0/4000/1/200] testing.(*B).StopTimer
Trace 0: 0x7f20 [0/3000/1/200] kernel
`

func TestTimedInstructions(t *testing.T) {
	if count, err := timedInstructions(strings.NewReader(trace)); count != 2+2+1 || err != nil {
		t.Errorf("got %d, %v; want 5", count, err)
	}
	for _, missing := range []string{"StopTimer", "0x0000"} {
		if count, err := timedInstructions(strings.NewReader(strings.ReplaceAll(trace, missing, ""))); err == nil {
			t.Errorf("without %s: got %d and no error", missing, count)
		}
	}
}
