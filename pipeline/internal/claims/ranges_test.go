package claims

import (
	"fmt"
	"testing"
)

func TestRanges(t *testing.T) {
	for claim, want := range map[string]string{
		"check: bounded, at_least: 0":               "[{cc 0.1 0.4} {ir 0.1 0.3}]",
		"check: bounded, at_least: 0, change: true": "[{cc 0.3 0.3} {ir -0.1 -0.1}]",
		"check: rises": "[{cc 3 3} {ir -0.5 -0.5}]",
		"check: ordered, compare: {scheme: [ir, cc]}": "[{ir -0.75 1}]",
	} {
		if got := fmt.Sprintf("%.6v", decide(t, claim, .1, .2, .4, .2, .3, .1)[0].Ranges); got != want {
			t.Errorf("%s: got %s, want %s", claim, got, want)
		}
	}
}
