package scenario

import (
	"testing"
	"time"
)

// The times were measured on one core of an AMD EPYC.
func TestCostIsWithinAFactorOfFiveOfRecordedTimes(t *testing.T) {
	const given, free = " rate=2 powers=5", " max_outage=1e-3 min_goodput=2"
	for pairs, microseconds := range map[string]time.Duration{
		"scheme=cc rounds=4" + given:                                   5,
		"scheme=cc rounds=4 channel=jakes doppler=0.1" + given:         30,
		"scheme=cc rounds=4 blocklength=200" + given:                   105,
		"scheme=ir rounds=4 rician_k=5" + given:                        2500,
		"scheme=ir rounds=4 rician_k=5 antennas=8" + given:             56_000,
		"scheme=ir rounds=2 channel=jakes doppler=0.1" + given:         100,
		"scheme=ir rounds=8 channel=markov rician_k=5" + given:         500_000,
		"scheme=type1 rounds=4 channel=jakes doppler=0.1" + given:      170_000,
		"scheme=ir rounds=4 nakagami_m=2 model=mc samples=1e3" + given: 2650,
		"scheme=ir rounds=4 channel=markov" + free:                     1600,
		"scheme=ir rounds=4 antennas=16" + free:                        36_000,
		"scheme=ir rounds=4 channel=jakes doppler=0.1" + free:          100_000,
	} {
		if got, want := resolve(t, pairs).Cost(), microseconds*time.Microsecond; got > 5*want || got < want/5 {
			t.Errorf("%s: cost %v, but it took %v", pairs, got, want)
		}
	}
}
