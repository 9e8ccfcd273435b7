package lte

import (
	"errors"
	"slices"
	"testing"

	"harqlab/model"
	"harqlab/model/internal/link/linktest"
)

func TestWarnings(t *testing.T) {
	tiny := Config{TBS: 16, Modulation: QPSK, CodedBits: 120, RV: []int{0}, Iterations: 6}
	marginal := Config{TBS: 3000, Modulation: QPSK, CodedBits: 4400, RV: []int{0, 1}, Iterations: 6}
	for _, c := range []struct {
		link   Config
		scheme model.Scheme
		rounds int
		want   []string
	}{
		{shortLink, model.IR, 4, nil},
		{shortLink, model.TypeI, 9, []string{"the lte model is validated for up to 8 rounds: check the design with lte-direct"}},
		{tiny, model.CC, 3, nil},
		{tiny, model.CC, 8, []string{"waterfall is so wide"}},
		{marginal, model.IR, 2, []string{"only just decodes alone"}},
	} {
		o := outage(t, calibrated(t, c.link, c.scheme, c.rounds), c.link, c.scheme, paperChannel, equalSNR(c.rounds, 10)...)
		linktest.WantWarnings(t, o.Warnings, c.want...)
	}
	o := outage(t, Direct{Config: shortLink, Samples: 10}, shortLink, model.CC, paperChannel, 100)
	linktest.WantWarnings(t, o.Warnings, "rests on a few blocks")
}

func TestWarningsOfNarrowFading(t *testing.T) {
	for _, c := range []struct {
		scheme   model.Scheme
		antennas int
		powers   []float64
		want     []string
	}{
		{model.CC, 2, []float64{10, 10}, nil},
		{model.CC, 64, []float64{0.06, 0.06}, []string{"falls so steeply"}},
		{model.TypeI, 4, equalSNR(8, 20), []string{"average over the fading may be off"}},
	} {
		channel := model.Channel{Process: model.Markov, Rho: 0.3, Antennas: c.antennas}
		o := outage(t, calibrated(t, shortLink, c.scheme, 1), shortLink, c.scheme, channel, c.powers...)
		linktest.WantWarnings(t, o.Warnings, c.want...)
	}
}

// The calibrated model, the simulation and the link by itself must all say so.
func TestLinksThatCannotDecode(t *testing.T) {
	qpsk := func(codedBits int, rv ...int) Config {
		return Config{TBS: 200, Modulation: QPSK, CodedBits: codedBits, RV: rv, Iterations: 6}
	}
	const (
		highRate = "is above 0.93"
		version0 = "can fail to decode redundancy version 0 even without noise: lower the code rate, which is 1.000"
		version2 = "redundancy version 2 even without noise: lower the code rate, which is 0.896, or send version 0"
	)
	for _, c := range []struct {
		link   Config
		scheme model.Scheme
		powers []float64
		want   []string
	}{
		{qpsk(224, 0), model.TypeI, []float64{1e4}, []string{highRate, version0}},
		{qpsk(224, 0), model.CC, []float64{0, 1e4}, []string{highRate, version0}},
		{qpsk(224, 0), model.IR, []float64{1e4, 1e4}, []string{highRate, version0}},
		{qpsk(224, 0, 2), model.IR, []float64{1e4, 1e4}, []string{highRate, "the first round never succeeds"}},
		{qpsk(250, 2), model.IR, []float64{1e4, 1e4}, []string{version2}},
		{qpsk(250, 0, 2), model.IR, []float64{0, 1e4}, []string{version2}},
		{qpsk(250, 0, 2), model.IR, []float64{1e4, 1e4}, nil},
		{qpsk(240, 0), model.CC, []float64{1e4}, []string{"the code rate, 0.933 with CRCs, " + highRate}},
		{qpsk(242, 0), model.CC, []float64{1e4}, nil},
	} {
		warnings, err := Warnings(t.Context(), c.link, c.scheme, c.powers)
		check(t, err)
		linktest.WantWarnings(t, warnings, c.want...)
		for _, m := range []model.OutageModel{calibrated(t, c.link, c.scheme, len(c.powers)), Direct{Config: c.link, Samples: 64}} {
			all := outage(t, m, c.link, c.scheme, paperChannel, c.powers...).Warnings
			if !slices.Equal(all[max(len(all)-len(warnings), 0):], warnings) {
				t.Errorf("%T, %+v: got %q, want it to end with %q", m, c, all, warnings)
			}
		}
	}
}

// No code delivers more than log₂ e bits for a unit of received energy, so the
// goodput must not stick at a numerical error as the power falls.
func TestGoodputVanishesAtLowSNR(t *testing.T) {
	for _, s := range schemes {
		m, before := calibrated(t, shortLink, s, 4), 1.0
		for db := 0.0; db >= -300; db -= 1 - db/4 {
			o := outage(t, m, shortLink, s, paperChannel, equalSNR(4, db)...)
			success := 1 - o.Rounds[3]
			if success > before || db < -12 && success != 0 {
				t.Errorf("%v at %.1f dB: the chance of success is %g, after %g", s, db, success, before)
			}
			if before = success; success == 0 {
				linktest.WantWarnings(t, o.Warnings, "cannot resolve")
			}
		}
		o := outage(t, Direct{Config: shortLink, Samples: 64}, shortLink, s, paperChannel, equalSNR(2, -150)...)
		linktest.WantWarnings(t, o.Warnings, "decoded no block")
	}
}

func TestModelsRefuseWhatHasNoMeaning(t *testing.T) {
	for words, d := range map[string]model.Design{
		"blocklength has no meaning on the LTE link":           {Powers: []float64{1, 1}, Rate: 2, Blocklength: 100},
		"lengths other than 1 have no meaning on the LTE link": {Powers: []float64{1, 1}, Rate: 2, Lengths: []float64{1, 0.5}},
	} {
		for _, m := range []model.OutageModel{calibrated(t, shortLink, model.IR, 4), Direct{Config: shortLink}} {
			_, err := m.Outage(t.Context(), model.IR, paperChannel, d)
			for _, err := range []error{err, m.(model.Checker).Check(model.IR, paperChannel, d)} {
				if wantError(t, err, words); !errors.Is(err, errors.ErrUnsupported) {
					t.Errorf("%T: %v is not ErrUnsupported", m, err)
				}
			}
		}
	}
}
