// Package linktest holds the checks that the tests of every standard share.
package linktest

import (
	"crypto/sha256"
	"encoding/hex"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"harqlab/model"
	"harqlab/model/internal/link"
)

// Schemes lists them all.
var Schemes = []model.Scheme{model.TypeI, model.CC, model.IR}

// PaperChannel is the channel of the paper's figures.
var PaperChannel = model.Channel{Rho: 0.5}

// Check ends the test on an error.
func Check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// WantError fails unless the error has the given words.
func WantError(tb testing.TB, err error, words string) {
	tb.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		tb.Errorf("got the error %v, want one with %q", err, words)
	}
}

// WantWarnings fails unless there is one warning for each of the given words, in order.
func WantWarnings(tb testing.TB, warnings []string, words ...string) {
	tb.Helper()
	if !slices.EqualFunc(warnings, words, strings.Contains) {
		tb.Errorf("got the warnings %q, want those with %q", warnings, words)
	}
}

// NeedValidation skips a test unless make validate runs it.
func NeedValidation(t *testing.T) {
	t.Helper()
	if os.Getenv("HARQLAB_VALIDATE") == "" {
		t.Skip("takes minutes: run make validate")
	}
}

// Linear converts from dB.
func Linear(db float64) float64 { return math.Pow(10, db/10) }

// EqualSNR returns so many rounds at the same SNR, given in dB.
func EqualSNR(rounds int, db float64) []float64 { return slices.Repeat([]float64{Linear(db)}, rounds) }

// Digest returns the start of the SHA-256 of what a link sends, in versions 0 to
// 3, of a payload that is seeded with its size.
func Digest(tb testing.TB, c link.Config) string {
	tb.Helper()
	payload, rng := make([]byte, (c.TBS+7)/8), rand.NewPCG(uint64(c.TBS), 0)
	for i := range c.TBS {
		payload[i/8] |= byte(rng.Uint64()&1) << (7 - i%8)
	}
	hash := sha256.New()
	for rv := range 4 {
		bits, err := link.Encode(c, rv, payload)
		Check(tb, err)
		hash.Write(bits)
	}
	return hex.EncodeToString(hash.Sum(nil)[:8])
}

// BLER returns the share of so many blocks that fail at the given SNRs.
func BLER(tb testing.TB, c link.Config, s model.Scheme, snr []float64, blocks int) float64 {
	tb.Helper()
	lost, err := link.BlockErrors(tb.Context(), c, s, snr, blocks, 1)
	Check(tb, err)
	return float64(lost) / float64(blocks)
}

var calibrations = map[string]*link.Model{}

// Calibrated returns a model that tests share, and so they must not be parallel.
func Calibrated(tb testing.TB, c link.Config, s model.Scheme, rounds int) *link.Model {
	tb.Helper()
	key := link.CalibrationKey(c, s, rounds)
	if calibrations[key] == nil {
		m, err := link.Calibrate(tb.Context(), c, s, rounds, 1)
		Check(tb, err)
		calibrations[key] = m
	}
	return calibrations[key]
}

// Outage returns that of the given powers at a link's rate.
func Outage(tb testing.TB, m model.OutageModel, c link.Config, s model.Scheme, channel model.Channel, powers ...float64) model.Outage {
	tb.Helper()
	o, err := m.Outage(tb.Context(), s, channel, model.Design{Powers: powers, Rate: c.Rate()})
	Check(tb, err)
	return o
}
