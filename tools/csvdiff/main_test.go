package main

import (
	"strings"
	"testing"
	"testing/fstest"
)

func TestCompare(t *testing.T) {
	const header = "experiment,series,outage,efficiency_gain\n"
	folder := func(name, rows string) fstest.MapFS { return fstest.MapFS{name: {Data: []byte(header + rows)}} }
	tracked := folder("a.csv", "a,CC,0.5,0\na,IR,1e-12,0\n")
	for _, c := range []struct {
		fresh fstest.MapFS
		want  string
	}{
		{folder("a.csv", "a,CC,0.5000001,1e-13\na,IR,1e-12,0\n"), ""},
		{folder("a.csv", "a,CC,0.5,0\na,IR,1.00001e-12,0\n"), `a.csv:3: row 2 (a, IR): outage is "1.00001e-12", but tracked as "1e-12"`},
		{folder("a.csv", "a,CC,,0\na,IR,1e-12,0\n"), `a.csv:2: row 1 (a, CC): outage is "", but tracked as "0.5"`},
		{folder("a.csv", "a,CC,NaN,0\na,IR,1e-12,0\n"), `a.csv:2: row 1 (a, CC): outage is "NaN", but tracked as "0.5"`},
		{folder("a.csv", "a,CC,0.5,0\n"), "a.csv:3: 1 rows, but 2 are tracked"},
		{fstest.MapFS{"a.csv": {Data: []byte("x\n1\n")}}, "a.csv:1: the columns differ"},
		{folder("b.csv", ""), "a.csv: fresh: open a.csv: file does not exist\nb.csv: tracked: open b.csv: file does not exist"},
	} {
		if _, faults := compare(tracked, c.fresh); strings.Join(faults, "\n") != c.want {
			t.Errorf("got %q, want %q", faults, c.want)
		}
	}
	if _, faults := compare(fstest.MapFS{}, fstest.MapFS{}); faults == nil {
		t.Error("two empty folders passed")
	}
}
