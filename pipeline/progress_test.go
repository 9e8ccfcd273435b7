package pipeline

import (
	"testing"
	"testing/synctest"
	"time"
)

func TestForecast(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := newProgress(11, 2, 72000.01)
		expect := func(after time.Duration, finished []float64, want string) {
			t.Helper()
			time.Sleep(after)
			for _, cost := range finished {
				p.advance(cost)
			}
			if got := p.String(); got != want {
				t.Errorf("got %q, want %q", got, want)
			}
		}
		expect(0, nil, "0 of 11 points done, about 10 hours left")
		// One cheap point that is a hundred times late says little of the others.
		expect(time.Second, []float64{0.01}, "1 of 11 points done, about 10 hours left")
		expect(2*time.Hour, nil, "1 of 11 points done, about 8 hours left")
		// Four costly points that take twice their estimate do.
		expect(6*time.Hour, []float64{7200, 7200, 7200, 7200}, "5 of 11 points done, about 12 hours left")
		expect(13*time.Hour, nil, "5 of 11 points done, taking longer than estimated")
	})
}
