package scenario

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"harqlab/internal/study/param"
	"harqlab/model"
)

func TestEveryParameterReachesTheProblem(t *testing.T) {
	got := resolve(t, "scheme=ir rounds=2 channel=jakes doppler=0.1 nakagami_m=1.5 antennas=2 gains=1,3 objective=throughput "+
		"max_outage=0.1 min_goodput=0.5 max_power=9 max_average_power=8 max_long_term_power=7 max_length=6 rate=1 powers=4,optimised "+
		"lengths=optimised blocklength=200 log_term=true circuit_power=5 amplifier_efficiency=0.3").Problem()
	want := model.Problem{
		Scheme: model.IR, Rounds: 2, Objective: model.SpectralEfficiency,
		Channel:   model.Channel{Process: model.Jakes, Doppler: 0.1, NakagamiM: 1.5, Antennas: 2, Gains: []float64{1, 3}},
		MaxOutage: 0.1, MinGoodput: 0.5, MaxPower: 9, MaxAveragePower: 8, MaxLongTermPower: 7, MaxLength: 6,
		Rate: 1, Powers: []float64{4, model.Optimised}, Lengths: []float64{1, model.Optimised}, Blocklength: 200, LogTerm: true,
		Radio: model.Radio{CircuitPower: 5, AmplifierEfficiency: 0.3},
	}
	if fmt.Sprintf("%+v", got) != fmt.Sprintf("%+v", want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
	for _, choice := range param.Objective.Def().Choices {
		if _, ok := objectives[choice.Name]; !ok {
			t.Errorf("the objective %s has no meaning", choice.Name)
		}
	}
}

func TestSingleRounds(t *testing.T) {
	const free = model.Optimised
	for pairs, want := range map[string]struct {
		powers, lengths []float64
		text            string
	}{
		"rounds=3 power_2=5":                  {powers: []float64{free, 5, free}, text: "powers=optimised,5,optimised"},
		"rounds=2 power_1=5 powers=optimised": {powers: []float64{5, free}, text: "powers=5,optimised"},
		"powers=1,2 power_2=optimised":        {powers: []float64{1, free}, text: "powers=1,optimised"},
		"rounds=2 power_1=0":                  {powers: []float64{0, free}, text: "powers=0,optimised"},
		"rounds=2 snr_db=10 power_db_2=20":    {powers: []float64{10, 100}, text: "snr_db=10,20"},
		"rounds=2 snr_db=10 power_2=3":        {powers: []float64{10, 3}, text: "powers=10,3"},
		"rounds=2 powers=3 power_db_1=10":     {powers: []float64{10, 3}, text: "powers=10,3"},
		"snr_db=-10,optimised":                {powers: []float64{0.1, free}, text: "snr_db=-10,optimised"},
		"powers=optimised,optimised":          {text: "rate=1 allocation"},
		"rounds=3 lengths=0.5":                {lengths: []float64{1, 0.5, 0.5}, text: "lengths=0.5"},
		"rounds=3 length_3=2":                 {lengths: []float64{1, 1, 2}, text: "lengths=1,1,2"},
		"rounds=2 lengths=1,1":                {text: "allocation=optimal model"},
	} {
		s := resolve(t, "scheme=ir rate=1 model=asymptotic "+pairs)
		if p := s.Problem(); !slices.Equal(p.Powers, want.powers) || !slices.Equal(p.Lengths, want.lengths) || !strings.Contains(s.String(), want.text) {
			t.Errorf("%s: powers %v and lengths %v in %q, want %+v", pairs, p.Powers, p.Lengths, s, want)
		}
	}
}

func TestConflictsNameTheirCause(t *testing.T) {
	for pairs, want := range map[string]struct {
		blamed param.ID
		cause  string
	}{
		"channel=jakes": {param.Doppler, "required"},
		"channel=jakes doppler=0.1 nakagami_m=0.7": {param.NakagamiM, "is whole"},
		"nakagami_m=2 rician_k=1":                  {param.NakagamiM, "only one of them"},
		"lengths=1,2":                              {param.Lengths, "only for scheme ir"},
		"lengths=2,1":                              {param.Lengths, "must be 1"},
		"power_3=1":                                {param.Powers, "power_3 is given, but rounds is 2"},
		"objective=outage":                         {param.Objective, "as the powers rise"},
		"path_loss_db=80":                          {param.PathLoss, "needs bandwidth"},
		"blocklength=100 model=lte rate=2":         {param.Blocklength, "block"},
		"powers=1,optimised model=monte-carlo":     {param.Model, "cannot choose"},
	} {
		_, conflicts := Resolve(settingsOf(t, "scheme=cc rounds=2 rate=1 "+pairs))
		if len(conflicts) != 1 || conflicts[0].Blame[0] != want.blamed || !strings.Contains(conflicts[0].Cause, want.cause) {
			t.Errorf("%s: got %+v, want %+v", pairs, conflicts, want)
		}
	}
}

func TestUnusedParametersAreNamed(t *testing.T) {
	for pairs, want := range map[string][]param.ID{
		"rho=0.3 delay=1 min_goodput=none":           nil,
		"channel=jakes doppler=0.1 rho=0.5 delay=0":  {param.Rho, param.Delay},
		"channel=markov doppler=0.1 rho=0.5 delay=1": {param.Doppler, param.Delay},
		"doppler=0.1 log_term=true":                  {param.Doppler, param.LogTerm},
		"powers=1,2 objective=outage":                {param.Objective},
	} {
		given := settingsOf(t, "scheme=cc rounds=2 rate=1 model=asymptotic "+pairs)
		s, conflicts := Resolve(given)
		if conflicts != nil || !slices.Equal(s.Unused(given), want) {
			t.Errorf("%s: conflicts %v, or other parameters unused than %v", pairs, conflicts, want)
		}
	}
}

// 1 MHz, 107 dB of loss and a noise figure of 7 dB put the noise at 0 dBm. So
// 10 mW is 10 dB, and a bit/J over unit noise is 10⁹ true ones.
func TestWattsAreTheSameLinkInOtherUnits(t *testing.T) {
	const link, watts = "scheme=ir rounds=2 rate=2 gains=0.5 amplifier_efficiency=0.4 ", "bandwidth=1e6 path_loss_db=107 noise_figure_db=7 circuit_power=3e-3 "
	plain := resolve(t, link+"powers=10 circuit_power=3").Evaluate(t.Context(), nil)
	for _, power := range []string{"powers=0.01", "snr_db=10"} {
		got := resolve(t, link+watts+power).Evaluate(t.Context(), nil)
		for i, ratio := range []float64{
			got.Design.Powers[1] / 0.01,
			got.Outage.Rounds[1] / plain.Outage.Rounds[1],
			got.Metrics().EnergyEfficiency / plain.Metrics().EnergyEfficiency / 1e9,
		} {
			if !(math.Abs(ratio-1) < 1e-9) {
				t.Errorf("%s: ratio %d is %v", power, i, ratio)
			}
		}
	}
}

func TestAnOutageAboveOneHasNoGoodput(t *testing.T) {
	r := resolve(t, "scheme=type1 rate=2 powers=1,1 model=asymptotic").Evaluate(t.Context(), nil)
	m := r.Metrics()
	if r.Outcome != OK || !math.IsNaN(m.Goodput) || !math.IsNaN(m.EnergyEfficiency) || !math.IsNaN(m.SpectralEfficiency) || math.Abs(m.AveragePower-4) > 1e-12 {
		t.Errorf("got %s with %+v", r.Status(), m)
	}
}

func TestVeryShortPacketsWarn(t *testing.T) {
	for blocklength, want := range map[string][]string{"99": {warnFewUses}, "100": nil} {
		r := resolve(t, "scheme=cc rate=1 powers=10 blocklength="+blocklength).Evaluate(t.Context(), nil)
		if r.Outcome != OK || !slices.Equal(r.Outage.Warnings, want) {
			t.Errorf("%s uses: %s with the warnings %q", blocklength, r.Status(), r.Outage.Warnings)
		}
	}
}
