// Command csvdiff compares the CSV files of two folders, allowing for rounding,
// and names each row that differs.
//
//	csvdiff TRACKED FRESH
package main

import (
	"encoding/csv"
	"fmt"
	"io/fs"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
)

// tolerance is relative, so that it means as much for an outage of 1e-12 as for an efficiency.
const tolerance = 1e-6

// differences are the columns that hold a difference of two results, and so can
// be rounding noise around 0. floor is the absolute tolerance that they get too.
var differences = []string{"measured", "efficiency_gain", "efficiency_loss"}

const floor = 1e-9

func main() {
	if len(os.Args) != 3 {
		fmt.Fprintln(os.Stderr, "usage: csvdiff TRACKED FRESH")
		os.Exit(2)
	}
	files, faults := compare(os.DirFS(os.Args[1]), os.DirFS(os.Args[2]))
	if faults != nil {
		fmt.Fprintln(os.Stderr, strings.Join(faults, "\n"))
		fmt.Fprintln(os.Stderr, "If the fresh values are right, run 'make figures' and commit the result.")
		os.Exit(1)
	}
	fmt.Printf("%d tracked tables agree with the fresh ones\n", files)
}

func compare(tracked, fresh fs.FS) (files int, faults []string) {
	old, _ := fs.Glob(tracked, "*.csv")
	now, _ := fs.Glob(fresh, "*.csv")
	names := slices.Compact(slices.Sorted(slices.Values(slices.Concat(old, now))))
	if len(names) == 0 {
		return 0, []string{"there is no CSV file to compare"}
	}
	for _, name := range names {
		want, errTracked := read(tracked, name)
		got, errFresh := read(fresh, name)
		switch {
		case errTracked != nil:
			faults = append(faults, fmt.Sprintf("%s: tracked: %v", name, errTracked))
		case errFresh != nil:
			faults = append(faults, fmt.Sprintf("%s: fresh: %v", name, errFresh))
		default:
			faults = append(faults, compareRows(name, want, got)...)
		}
	}
	return len(names), faults
}

func read(folder fs.FS, name string) ([][]string, error) {
	file, err := folder.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return csv.NewReader(file).ReadAll()
}

// compareRows reports the first cell that differs in each row.
func compareRows(name string, want, got [][]string) (faults []string) {
	if len(want) == 0 || len(got) == 0 || !slices.Equal(want[0], got[0]) {
		return []string{name + ":1: the columns differ"}
	}
	shared := min(len(want), len(got))
	for i := 1; i < shared; i++ {
		for j, column := range want[0] {
			if !agree(column, want[i][j], got[i][j]) {
				faults = append(faults, fmt.Sprintf("%s:%d: row %d (%s): %s is %q, but tracked as %q",
					name, i+1, i, strings.Join(got[i][:min(2, len(got[i]))], ", "), column, got[i][j], want[i][j]))
				break
			}
		}
	}
	if len(want) != len(got) {
		faults = append(faults, fmt.Sprintf("%s:%d: %d rows, but %d are tracked", name, shared+1, len(got)-1, len(want)-1))
	}
	return faults
}

func agree(column, want, got string) bool {
	a, errA := strconv.ParseFloat(want, 64)
	b, errB := strconv.ParseFloat(got, 64)
	if errA != nil || errB != nil {
		return want == got
	}
	gap := math.Abs(a - b)
	return gap <= tolerance*math.Abs(a) || (gap <= floor && slices.Contains(differences, column))
}
