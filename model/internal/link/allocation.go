package link

import "fmt"

// DataElements is the number of a resource block's 168 resource elements, in one
// subframe or slot, that carry data. LTE has so many with one control symbol and
// two antenna ports, and NR with two symbols for control and reference signals.
const DataElements = 144

// CheckAllocation reports an MCS index that is not among the first so many of a
// table, or a number of resource blocks that is not from 1 to the most.
func CheckAllocation(table string, mcs, entries, prbs, most int) error {
	switch {
	case mcs < 0 || mcs >= entries:
		return fmt.Errorf("mcs %d is not from 0 to %d, the entries of %s that give a size", mcs, entries-1, table)
	case prbs < 1 || prbs > most:
		return fmt.Errorf("prbs %d is not from 1 to %d, the most that the standard allows", prbs, most)
	}
	return nil
}
