package lte

import (
	"testing"

	"harqlab/model"
	"harqlab/model/internal/link/linktest"
)

var (
	// paperLink is the link of the paper's last figure.
	paperLink = Config{TBS: 12960, Modulation: QAM16, CodedBits: 25920, RV: []int{0, 2, 3, 1}, Iterations: 6}
	// shortLink is like it, and some 30 times cheaper.
	shortLink = Config{TBS: 408, Modulation: QAM16, CodedBits: 816, RV: []int{0, 2, 3, 1}, Iterations: 6}
)

var (
	schemes      = linktest.Schemes
	paperChannel = linktest.PaperChannel
	check        = linktest.Check
	wantError    = linktest.WantError
	equalSNR     = linktest.EqualSNR
)

func calibrated(tb testing.TB, c Config, s model.Scheme, rounds int) *Model {
	tb.Helper()
	return &Model{*linktest.Calibrated(tb, c.link(), s, rounds)}
}

func outage(tb testing.TB, m model.OutageModel, c Config, s model.Scheme, ch model.Channel, powers ...float64) model.Outage {
	tb.Helper()
	return linktest.Outage(tb, m, c.link(), s, ch, powers...)
}
