package nr

import (
	"encoding/hex"
	"math"
	"testing"

	"harqlab/model"
	"harqlab/model/internal/link/linktest"
)

var (
	usual = []int{0, 2, 3, 1}
	// defaultLink is the scheduled size nearest to that of the paper's last figure.
	defaultLink = Config{TBS: 13064, Modulation: QAM16, CodedBits: 26128, RV: usual, Iterations: 20}
	// shortLink has the same rate, on graph 2.
	shortLink = Config{TBS: 288, Modulation: QAM16, CodedBits: 576, RV: usual, Iterations: 10}
)

// The expected bits were computed with srsRAN_4G.
func TestEncode(t *testing.T) {
	got, err := Encode(Config{TBS: 24, Modulation: QPSK, CodedBits: 120}, 0, []byte{0xec, 0x1c, 0xb5})
	linktest.Check(t, err)
	if want := "0df273c700e10d0ea128be728e9d0f"; hex.EncodeToString(got) != want {
		t.Errorf("got %x, want %s", got, want)
	}
}

// The digests pin our own output, taken when it matched srsRAN_4G's on links of
// these sizes.
func TestEncodeIsPinned(t *testing.T) {
	for _, c := range []struct {
		tbs        int
		modulation Modulation
		codedBits  int
		want       string
	}{
		{176, QPSK, 1802, "b2f790f80ffb5e41"},     // graph 2 with 6 columns, and bits that repeat
		{408, QAM16, 3052, "45da2b56c5e9ede7"},    // 8 columns
		{552, QAM64, 4710, "d4096d82947665ba"},    // 9 columns
		{3824, QAM256, 5712, "b2c9901a40341502"},  // the largest with CRC16
		{3848, QPSK, 15392, "6fdfa7ed26a3f021"},   // graph 2 in two blocks
		{4224, QPSK, 14980, "3070e128bdefb9a2"},   // graph 1 in one block
		{13064, QAM16, 26128, "408fb1ba633f1379"}, // the default
		{25104, QAM64, 30012, "eb0dda9c42a1bca6"}, // three blocks, with unequal shares of the symbols
	} {
		if got := linktest.Digest(t, Config{TBS: c.tbs, Modulation: c.modulation, CodedBits: c.codedBits}.link()); got != c.want {
			t.Errorf("tbs %d: got the digest %s, want %s", c.tbs, got, c.want)
		}
	}
}

func TestImpossibleConfigs(t *testing.T) {
	linktest.Check(t, defaultLink.Validate())
	for words, spoil := range map[string]func(*Config){
		"2 equal code blocks; the nearest sizes that can are 13064 and 13066": func(c *Config) { c.TBS = 13065 },
		"3 equal code blocks; the nearest sizes that can are 8454 and 8457":   func(c *Config) { c.TBS, c.TargetRate = 8456, 0.2 },
		"6 (64qam) or 8 (256qam)":           func(c *Config) { c.Modulation = 10 },
		"which is 13136 bits with CRC":      func(c *Config) { c.CodedBits = 13132 },
		"coded_bits 0 is not":               func(c *Config) { c.CodedBits = 0 },
		"iterations 65 is not from 1 to 64": func(c *Config) { c.Iterations = 65 },
		"target code rate NaN":              func(c *Config) { c.TargetRate = math.NaN() },
	} {
		c := defaultLink
		spoil(&c)
		linktest.WantError(t, c.Validate(), words)
	}
}

// Rounds that cannot decode come first, so that the last meets a used buffer.
func TestExtremeSNRs(t *testing.T) {
	fillers := Config{TBS: 1, Modulation: QAM256, CodedBits: 800, RV: usual, Iterations: 20}
	twoBlocks := Config{TBS: 3848, Modulation: QAM64, CodedBits: 15396, RV: usual, Iterations: 20}
	for _, c := range []Config{shortLink, fillers, twoBlocks} {
		c.RV = []int{2, 0}
		for _, s := range linktest.Schemes {
			for db, want := range map[float64]float64{math.Inf(-1): 1, -60: 1, 40: 0, 3000: 0} {
				snr := append(linktest.EqualSNR(1, min(db, -50)), linktest.Linear(db))
				lost, err := BlockErrors(t.Context(), c, s, snr, 20, 1)
				if err != nil || float64(lost) != 20*want {
					t.Errorf("tbs %d, %v, %g dB: lost %d of 20, with the error %v", c.TBS, s, db, lost, err)
				}
			}
		}
	}
}

// Version 1 holds parity bits only, and too few of the right kind.
func TestVersion1NeverDecodesAlone(t *testing.T) {
	for rv, want := range map[int][]string{0: nil, 1: {"redundancy version 1 even without noise"}, 2: nil, 3: nil} {
		c := defaultLink
		c.RV = []int{rv}
		warnings, err := Warnings(t.Context(), c, model.IR, []float64{1})
		linktest.Check(t, err)
		linktest.WantWarnings(t, warnings, want...)
	}
}
