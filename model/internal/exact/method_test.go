package exact

import (
	"testing"

	"harqlab/model/internal/fading"
	"harqlab/model/internal/outage"
)

// alternating is a correlation that this package has never heard of.
type alternating struct{ fading.Markov }

func (a alternating) Between(k, l int) float64 { return a.Markov.Between(k, l) * float64(1-(k+l)%2*2) }

type (
	unknownCorrelation struct{ fading.Correlation }
	unknownLaw         struct{ fading.Law }
)

func TestMaxRounds(t *testing.T) {
	rice := fading.Rice{K: 2, Antennas: 1}
	for _, c := range []struct {
		correlation  fading.Correlation
		law          fading.Law
		chase, other int
	}{
		{fading.Paper{Rho: 0.5, Delay: 3}, rice, 32, 32},
		{fading.Markov{Rho: 0}, rice, 32, 32},
		{fading.Markov{Rho: 1}, rice, 32, 32},
		{fading.Markov{Rho: 0.5}, fading.Rayleigh, 32, 2},
		{fading.Jakes{Doppler: 0.6}, rice, 32, 2},
		{alternating{fading.Markov{Rho: 0.9}}, rice, 32, 1},
		{fading.Paper{}, unknownLaw{rice}, 0, 0},
	} {
		for combining, want := range map[outage.Combining]int{outage.Selection: c.other, outage.Chase: c.chase, outage.Incremental: c.other} {
			p := outage.Packet{Combining: combining, Channel: fading.Channel{Correlation: c.correlation, Law: c.law}}
			if got := (Method{}).MaxRounds(p); got != want {
				t.Errorf("%+v, combining %d: %d rounds, want %d", c, combining, got, want)
			}
		}
	}
}

// Without a line of sight, the signs of the gains change no power.
func TestChaseTakesANewCorrelation(t *testing.T) {
	s := newSample(t, outage.Chase, fading.Parameters{Process: fading.MarkovProcess, Rho: 0.9, NakagamiM: 2}, 2, 3, 1, 8, 20)
	want := outageAt(t, s, 1)
	s.Channel.Correlation = unknownCorrelation{alternating{fading.Markov{Rho: 0.9}}}
	wantChecked(t, s, want[3])
}
