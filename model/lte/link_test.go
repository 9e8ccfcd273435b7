package lte

import (
	"encoding/hex"
	"math"
	"testing"

	"harqlab/model"
	"harqlab/model/internal/link/linktest"
)

// The expected bits were computed with srsRAN_4G.
func TestEncode(t *testing.T) {
	got, err := Encode(Config{TBS: 16, Modulation: QPSK, CodedBits: 120}, 0, []byte{0x5f, 0xe6})
	check(t, err)
	if want := "57e8b934b569f9d6ecba1c49a94119"; hex.EncodeToString(got) != want {
		t.Errorf("got %x, want %s", got, want)
	}
}

// The digests pin our own output, taken when it matched srsRAN_4G's and, for
// blocks with fillers, turbo-3gpp-matlab's on links of these sizes.
func TestEncodeIsPinned(t *testing.T) {
	for _, c := range []struct {
		link Config
		want string
	}{
		{Config{TBS: 16, Modulation: QPSK, CodedBits: 288}, "5da039e58a2b764d"},       // bits repeat
		{Config{TBS: 520, Modulation: QPSK, CodedBits: 1800}, "4333b7b9c1dbfb02"},     // fillers
		{Config{TBS: 6120, Modulation: QAM16, CodedBits: 12288}, "88557c10cb46c779"},  // the largest single block
		{Config{TBS: 6128, Modulation: QPSK, CodedBits: 19004}, "791fe4c9c624a984"},   // two sizes of block
		{Config{TBS: 12960, Modulation: QAM16, CodedBits: 25920}, "b61e96c57e19c9cb"}, // the paper's
		{Config{TBS: 13000, Modulation: QAM16, CodedBits: 26004}, "43ccca86217adce6"}, // unequal shares of the symbols
		{Config{TBS: 30576, Modulation: QAM64, CodedBits: 41418}, "53ac1e841dc85249"}, // five blocks
	} {
		if got := linktest.Digest(t, c.link.link()); got != c.want {
			t.Errorf("tbs %d: got the digest %s, want %s", c.link.TBS, got, c.want)
		}
	}
}

func TestImpossibleConfigs(t *testing.T) {
	check(t, paperLink.Validate())
	for words, spoil := range map[string]func(*Config){
		"tbs 0 is not":              func(c *Config) { c.TBS = 0 },
		"is not from 1 to 262144":   func(c *Config) { c.TBS = math.MaxInt },
		"modulation has 3":          func(c *Config) { c.Modulation = 3 },
		"coded_bits -4 is not":      func(c *Config) { c.CodedBits = -4 },
		"25922 is not a multiple":   func(c *Config) { c.CodedBits = 25922 },
		"which is 13056 bits with":  func(c *Config) { c.CodedBits = 13052 },
		"rv needs":                  func(c *Config) { c.RV = nil },
		"rv 4 is not":               func(c *Config) { c.RV = []int{0, 4} },
		"iterations 0 is not":       func(c *Config) { c.Iterations = 0 },
		"iterations 33 is not from": func(c *Config) { c.Iterations = 33 },
	} {
		c := paperLink
		spoil(&c)
		wantError(t, c.Validate(), words)
	}
}

func TestBadArguments(t *testing.T) {
	odd := Config{TBS: 12, Modulation: QPSK, CodedBits: 120}
	_, err := Encode(odd, 0, []byte{1})
	wantError(t, err, "tbs 12 needs 2")
	_, err = Encode(odd, 0, []byte{1, 0x18})
	wantError(t, err, "beyond tbs 12")
	_, err = Encode(odd, -1, []byte{1, 0x10})
	wantError(t, err, "rv -1")
	_, err = BlockErrors(t.Context(), shortLink, 0, []float64{1}, 1, 0)
	wantError(t, err, "unknown scheme")
	_, err = BlockErrors(t.Context(), shortLink, model.IR, nil, 1, 0)
	wantError(t, err, "0 rounds")
	_, err = BlockErrors(t.Context(), shortLink, model.IR, []float64{1, math.NaN()}, 1, 0)
	wantError(t, err, "SNR NaN of round 2")
	_, err = BlockErrors(t.Context(), shortLink, model.IR, []float64{1}, 0, 0)
	wantError(t, err, "blocks 0")
}

func bler(t *testing.T, c Config, s model.Scheme, snr []float64, blocks int) float64 {
	t.Helper()
	errs, err := BlockErrors(t.Context(), c, s, snr, blocks, 1)
	check(t, err)
	return float64(errs) / float64(blocks)
}

// thresholds returns some that were measured with AFF3CT 3.0.2, on the paper's
// link and with a floating-point decoder of the same algorithm.
func thresholds() []linktest.Threshold {
	row := func(first, half, tenth float64, rv ...int) linktest.Threshold {
		c := paperLink
		c.RV = rv
		return linktest.Threshold{Config: c.link(), First: first, DB: [2]float64{half, tenth}, Tolerance: 0.15}
	}
	return []linktest.Threshold{
		row(0, 6.49, 6.63, 0),
		row(0, 2.07, 2.22, 0, 2),
		row(0, -1.30, -1.17, 0, 2, 3, 1),
		row(linktest.Linear(3), 0.99, 1.33, 0, 2),
		row(0, 1.33, 1.45, 0, 0, 0, 0),
	}
}

func TestThresholds(t *testing.T) {
	for _, th := range thresholds() {
		th.Bracket(t, 128)
	}
}

// TestValidateThresholds prints the table of docs/lte-link.md.
func TestValidateThresholds(t *testing.T) {
	linktest.NeedValidation(t)
	for _, th := range thresholds() {
		th.Measure(t)
	}
}

// Four equal rounds of CC are one round 6.02 dB higher, so half fail at 0.47 dB.
// AFF3CT, which adds soft bits, needs 1.33 dB.
func TestChaseCombinesSymbols(t *testing.T) {
	below, above := bler(t, paperLink, model.CC, equalSNR(4, 0.37), 96), bler(t, paperLink, model.CC, equalSNR(4, 0.57), 96)
	if below < 0.5 || above > 0.5 {
		t.Errorf("BLER goes from %g to %g around 0.47 dB", below, above)
	}
}

func TestTypeIDecodesEachRoundAlone(t *testing.T) {
	one, three := bler(t, shortLink, model.TypeI, equalSNR(1, 6.6), 4000), bler(t, shortLink, model.TypeI, equalSNR(3, 6.6), 4000)
	if one < 0.3 || one > 0.9 || math.Abs(three-one*one*one) > 0.04 {
		t.Errorf("BLER %g after one round, and %g after three", one, three)
	}
}

func TestExtremeSNRs(t *testing.T) {
	fillers := Config{TBS: 6128, Modulation: QAM64, CodedBits: 13002, RV: []int{0, 2, 3, 1}, Iterations: 6}
	repeats := Config{TBS: 1, Modulation: QPSK, CodedBits: 25920, RV: []int{3}, Iterations: 1}
	for _, c := range []Config{paperLink, fillers, repeats} {
		for _, s := range schemes {
			for db, want := range map[float64]float64{math.Inf(-1): 1, -60: 1, 30: 0, 60: 0, 3000: 0} {
				// Three rounds that cannot decode show whether the last works with a used buffer.
				late := append(equalSNR(3, min(db, -50)), linktest.Linear(db))
				if got, last := bler(t, c, s, equalSNR(4, db), 20), bler(t, c, s, late, 20); got != want || last != want {
					t.Errorf("tbs %d, %v, %g dB: BLER %g, and %g in the last round alone; want %g", c.TBS, s, db, got, last, want)
				}
			}
		}
	}
}
