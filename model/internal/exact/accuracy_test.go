package exact

import (
	"math"
	"slices"
	"testing"

	"harqlab/model/internal/fading"
	"harqlab/model/internal/outage"
)

// leastPromised is the smallest outage for which every law has the promised accuracy.
const leastPromised = 1e-15

// TestEstimateIsAccurate holds the fitted sizes of the rules. A search relies on the
// first resolution, and each packet that misses the agreement costs a third one. With
// -v it prints the errors, and -effort draws more packets.
func TestEstimateIsAccurate(t *testing.T) {
	forEachFamily(t, func(t *testing.T, f family) {
		var errors []float64
		for seed := range f.samples(45) {
			s := f.draw(t, seed, f.affordableRounds())
			if errors = append(errors, worstError(outageAt(t, s, 0), outageAt(t, s, 1), leastPromised)); errors[seed] > 1e-4 {
				t.Errorf("seed %d, %v: the first resolution is off by %.2g", seed, s, errors[seed])
			}
		}
		slices.Sort(errors)
		most := errors[len(errors)*85/100]
		t.Logf("relative errors: median %.2g, 85th percentile %.2g, worst %.2g", errors[len(errors)/2], most, slices.Max(errors))
		if limit := agreement * f.promise(); most > limit {
			t.Errorf("15%% of the packets are off by %.2g or more, which is above %g", most, limit)
		}
	})
}

func (f family) promise() float64 {
	if f.short {
		return shortPromise
	}
	return promise
}

// affordableRounds keeps the integrals over two dimensions short, unless the effort is raised.
func (f family) affordableRounds() int {
	switch {
	case *effort > 1 || f.combining == outage.Chase:
		return maxRounds
	case f.law == "rice":
		return 3
	}
	return 16
}

func newSample(t *testing.T, combining outage.Combining, c fading.Parameters, rate float64, snrs ...float64) sample {
	channel, err := fading.New(c, len(snrs))
	if err != nil {
		t.Fatal(err)
	}
	s := sample{outage.Packet{Combining: combining, Channel: channel, Nats: rate * math.Ln2}, c}
	for slot, snr := range snrs {
		s.Rounds = append(s.Rounds, outage.Round{Slot: slot, SNR: snr, Length: 1})
	}
	return s
}

func wantChecked(t *testing.T, s sample, want float64) {
	t.Helper()
	result, err := Method{}.Checked(t.Context(), s.Packet)
	if err != nil {
		t.Fatalf("%v: %v", s, err)
	}
	if got := result.Rounds[len(s.Rounds)-1]; !(math.Abs(got/want-1) < result.Promise && result.Error < result.Promise) {
		t.Errorf("%v: %.12g with the error %.2g, want %.12g", s, got, result.Error, want)
	}
}

// Two independent rounds of IR need a single integral, of a density times a CDF.
func TestDeepFadesBesideALineOfSight(t *testing.T) {
	for _, c := range []struct {
		k             float64
		antennas      int
		rate          float64
		first, second float64
	}{
		{50, 1, 16, 900, 3000}, {30, 1, 16, 39749, 121}, {50, 2, 16, 718, 718}, {50, 2, 8, 0.083, 1200}, {300, 1, 4, 3e-4, 26}, {100, 1, 8, 0.5, 900},
	} {
		s := newSample(t, outage.Incremental, fading.Parameters{RicianK: c.k, Antennas: c.antennas}, c.rate, c.first, c.second)
		wantChecked(t, s, twoIndependentRounds(s))
	}
}

// Beside a line of sight the outage grows ever faster with the threshold, and a narrow
// law has its lower tail cut off. The first resolution must allow for both.
func TestEstimateOfRicianRounds(t *testing.T) {
	for _, c := range [][4]float64{{15, 5, 261.45, 261.45}, {30, 0.1, 0.6, 0.6}, {1000, 1, 3e-4, 1.4}, {600, 1.5, 1.1, 1.1}} {
		s := newSample(t, outage.Incremental, fading.Parameters{RicianK: c[0]}, c[1], c[2], c[3])
		if got, want := outageAt(t, s, 0)[1], twoIndependentRounds(s); !(math.Abs(got/want-1) < promise) {
			t.Errorf("%v: %.12g, want %.12g", s, got, want)
		}
	}
}

// Next to ρ = 1, Type I fails only if the common fade lies far down its narrow law.
func TestSelectionFollowsATinyOutageDown(t *testing.T) {
	static := newSample(t, outage.Selection, fading.Parameters{Rho: 1, NakagamiM: 50, Antennas: 8}, 1, 1.1, 4)
	want := outageAt(t, static, 0)[1]
	if want > math.Exp(-2*usualDepth) {
		t.Fatalf("the outage %g is too large for this test", want)
	}
	wantChecked(t, newSample(t, outage.Selection, fading.Parameters{Rho: 1 - 1e-15, NakagamiM: 50, Antennas: 8}, 1, 1.1, 4), want)
}

// The last round alone would carry three times the rate, unless it fades out. The
// outage is that of an importance-sampled simulation, which gives two digits.
func TestDeepFadeOfACorrelatedRound(t *testing.T) {
	s := newSample(t, outage.Incremental, fading.Parameters{Rho: 0.3, RicianK: 15}, 17.22, 5.828e12, 5.563e11, 5.458e10)
	s.Rounds[0].Length, s.Rounds[1].Length, s.Rounds[2].Length = 0.355, 0.05865, 1.52
	if p := outageAt(t, s, 0); !(math.Abs(p[2]/4.2e-18-1) < 0.012) {
		t.Errorf("outages %g, want 4.2e-18 in the last round", p)
	}
}

// An error check that cannot fail would report no error here: the threshold sits on
// the kink of the law at 0, where the series converges slowly.
func TestCheckReportsWhatItCannotResolve(t *testing.T) {
	s := newSample(t, outage.Incremental, fading.Parameters{NakagamiM: 0.5}, 0.1, 1e-3, 1e-6)
	s.Blocklength = 20
	for k := range s.Rounds {
		s.Rounds[k].Credit = s.Nats
	}
	if result, err := (Method{}).Checked(t.Context(), s.Packet); err != nil || !(result.Error > result.Promise) {
		t.Errorf("%+v, %v; want an error above the promise", result, err)
	}
}
