package lte

import (
	"reflect"
	"testing"
)

func TestSchedule(t *testing.T) {
	got, err := Schedule(13, 45)
	check(t, err)
	if want := (Config{TBS: 10296, Modulation: QAM16, CodedBits: 25920, RV: []int{0, 2, 3, 1}, Iterations: 6}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	for words, c := range map[string][2]int{
		"mcs 29 is not from 0 to 28": {29, 1}, "mcs -1": {-1, 1}, "prbs 0": {0, 0}, "prbs 111": {0, 111}, "cannot carry tbs 328": {6, 1},
	} {
		_, err := Schedule(c[0], c[1])
		wantError(t, err, words)
	}
}

// The total, from the standard's tables, pins every size and modulation.
func TestEveryEntryOfTheTables(t *testing.T) {
	var sum int
	for mcs := range 29 {
		for prbs := 1; prbs <= 110; prbs++ {
			c, _ := Schedule(mcs, prbs) // one entry cannot be sent
			sum += c.TBS * int(c.Modulation)
		}
	}
	if want := 265488144; sum != want {
		t.Errorf("the sizes times their bits a symbol add up to %d, want %d", sum, want)
	}
}
