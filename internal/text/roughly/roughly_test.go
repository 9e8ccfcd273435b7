package roughly

import "testing"

func TestTime(t *testing.T) {
	for seconds, want := range map[float64]string{
		0: "1 s", 119: "119 s", 120: "2 minutes", 7000: "117 minutes", 86400: "24 hours", 4e5: "5 days", 8.4e6: "3 months", 1e9: "32 years",
	} {
		if got := Time(seconds); got != "about "+want {
			t.Errorf("Time(%g) = %q, want about %s", seconds, got, want)
		}
	}
}
