package linktest

import (
	"fmt"
	"math"
	"testing"

	"harqlab/model"
	"harqlab/model/internal/link"
)

// A Threshold is where another program found a link to start decoding, with IR
// over one round for each of the link's redundancy versions.
type Threshold struct {
	Config link.Config
	// First is the linear Es/N0 of the first round, or 0 if it is as the others.
	First float64
	// DB holds the Es/N0 of the other rounds, in dB, at which the block error
	// rate is 50%, and 10%.
	DB [2]float64
	// Tolerance is in dB.
	Tolerance float64
}

var thresholdRates = [2]float64{0.5, 0.1}

func (th Threshold) String() string {
	c := th.Config
	return fmt.Sprintf("tbs %d, %d bits a symbol, rv %v, first round %.3g", c.TBS, c.Qm, c.RV, th.First)
}

func (th Threshold) bler(t *testing.T, db float64, blocks int) float64 {
	snr := EqualSNR(len(th.Config.RV), db)
	if th.First != 0 {
		snr[0] = th.First
	}
	return BLER(t, th.Config, model.IR, snr, blocks)
}

// Bracket fails unless our link crosses both error rates within the tolerance.
func (th Threshold) Bracket(t *testing.T, blocks int) {
	t.Helper()
	for i, want := range thresholdRates {
		below, above := th.bler(t, th.DB[i]-th.Tolerance, blocks), th.bler(t, th.DB[i]+th.Tolerance, blocks)
		if !(below > want && above < want) {
			t.Errorf("%v: BLER goes from %g to %g within %g dB of %g dB, not across %g", th, below, above, th.Tolerance, th.DB[i], want)
		}
	}
}

// Measure logs our link's thresholds, and fails if they miss the tolerance. It
// interpolates the log-odds of an error, which are close to linear in dB, between
// two runs 0.1 dB apart.
func (th Threshold) Measure(t *testing.T) {
	t.Helper()
	const blocks, from, step = 2048, -0.02, 0.1
	for i, rate := range thresholdRates {
		odds := func(offset float64) float64 {
			p := th.bler(t, th.DB[i]+offset, blocks)
			return math.Log(p / (1 - p) * (1 - rate) / rate)
		}
		below, above := odds(from), odds(from+step)
		gap := from + step*below/(below-above)
		t.Logf("%v, BLER %g: reference %5.2f dB, harqlab %5.2f dB", th, rate, th.DB[i], th.DB[i]+gap)
		if !(math.Abs(gap) <= th.Tolerance) {
			t.Errorf("%v: %.2f dB from the reference", th, gap)
		}
	}
}
