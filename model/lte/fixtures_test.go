package lte

import (
	"math"
	"os"
	"slices"
	"testing"

	"harqlab/model"
)

var (
	// paperLink is the link of the paper's last figure.
	paperLink = Config{TBS: 12960, Modulation: QAM16, CodedBits: 25920, RV: []int{0, 2, 3, 1}, Iterations: 6}
	// shortLink is like it, and some 30 times cheaper.
	shortLink = Config{TBS: 408, Modulation: QAM16, CodedBits: 816, RV: []int{0, 2, 3, 1}, Iterations: 6}
)

var schemes = []model.Scheme{model.TypeI, model.CC, model.IR}

var calibrations = map[string]*Model{}

// calibrated returns a model that the tests share.
func calibrated(tb testing.TB, c Config, s model.Scheme, rounds int) *Model {
	tb.Helper()
	key := CalibrationKey(c, s, rounds)
	if calibrations[key] == nil {
		m, err := Calibrate(tb.Context(), c, s, rounds, 1)
		check(tb, err)
		calibrations[key] = m
	}
	return calibrations[key]
}

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func linear(db float64) float64 { return math.Pow(10, db/10) }

func equalSNR(rounds int, db float64) []float64 { return slices.Repeat([]float64{linear(db)}, rounds) }

func needFullValidation(t *testing.T) {
	t.Helper()
	if os.Getenv("HARQLAB_VALIDATE") == "" {
		t.Skip("takes minutes: run make validate")
	}
}
