package nr

import (
	"testing"

	"harqlab/model/internal/link/linktest"
)

// The sizes were worked out from TS 38.214 5.1.3.2.
func TestSchedule(t *testing.T) {
	for _, c := range []struct {
		table, mcs, prbs int
		tbs              int
		modulation       Modulation
	}{
		{1, 0, 1, 32, QPSK},          // N_info 33.75
		{3, 0, 1, 24, QPSK},          // 8.4, below the smallest size
		{1, 9, 10, 1928, QPSK},       // 1909.7 rounds down to 1904, then up in the table
		{1, 13, 47, 13064, QAM16},    // 12954.4, in two blocks
		{1, 17, 11, 4032, QAM64},     // 4065.2, in one
		{1, 0, 275, 9216, QPSK},      // 9281.25, in three blocks of graph 2
		{2, 20, 100, 75792, QAM256},  // 76781.25, at a rate that ends in a half
		{2, 27, 275, 295176, QAM256}, // the largest
	} {
		got, err := Schedule(c.table, c.mcs, c.prbs)
		if err != nil || got.TBS != c.tbs || got.Modulation != c.modulation || got.CodedBits != 144*c.prbs*int(c.modulation) {
			t.Errorf("%+v: got %+v, and the error %v", c, got, err)
		}
	}
	// N_info is 3824.05, and must not be cut to a whole number.
	if got := blockSize(41*126*2*379.0/1024, 379.0/1024); got != 3840 {
		t.Errorf("just above the small sizes: got %d, want 3840", got)
	}
	// N_info − 24 is 62.5 steps of 64, and halves go up.
	if got := blockSize(4024, 0.5); got != 4032 {
		t.Errorf("halfway between two sizes: got %d, want 4032", got)
	}
}

func TestEveryScheduledSizeCanBeSent(t *testing.T) {
	var sum int
	for table, entries := range map[int]int{1: 29, 2: 28, 3: 29} {
		for mcs := range entries {
			for prbs := 1; prbs <= maxPRBs; prbs++ {
				c, err := Schedule(table, mcs, prbs)
				linktest.Check(t, err)
				if err := c.Validate(); err != nil {
					t.Errorf("table %d, mcs %d, prbs %d: %v", table, mcs, prbs, err)
				}
				sum += c.TBS
			}
		}
		_, err := Schedule(table, entries, 1)
		linktest.WantError(t, err, "that give a size")
	}
	// The total pins every entry of the tables.
	if want := 1184036968; sum != want {
		t.Errorf("the sizes add up to %d, want %d", sum, want)
	}
	_, err := Schedule(4, 0, 1)
	linktest.WantError(t, err, "mcs_table 4")
	_, err = Schedule(1, 0, 276)
	linktest.WantError(t, err, "prbs 276")
}
