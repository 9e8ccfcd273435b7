package model_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"harqlab/model"
	"harqlab/model/search"
)

// widerChannels has each correlation with each law.
var widerChannels = []model.Channel{
	{Rho: 0.7, NakagamiM: 0.6},
	{Rho: 0.7, Delay: 1, Antennas: 2, Gains: []float64{1, 0.5, 2}},
	{Rho: 0.6, RicianK: 1.5, Antennas: 2},
	{Process: model.Markov, Rho: 0.8},
	{Process: model.Markov, Rho: 0.8, NakagamiM: 2.3},
	{Process: model.Markov, Rho: 0.5, RicianK: 2},
	{Process: model.Jakes, Doppler: 0.15},
	{Process: model.Jakes, Doppler: 0.3, NakagamiM: 1.5},
	{Process: model.Jakes, Doppler: 0.7, RicianK: 0.5},
}

var allSchemes = []model.Scheme{model.TypeI, model.CC, model.IR}

func TestAsymptoticIsTheExactOutageAtHighSNR(t *testing.T) {
	for i, c := range widerChannels {
		for _, s := range allSchemes {
			for _, blocklength := range []float64{0, 40} {
				d := model.Design{Powers: []float64{1e9, 3e9, 2e9}, Rate: 1.7, Blocklength: blocklength, LogTerm: blocklength > 0 && i%2 == 0}
				if s == model.IR && c.Delay == 0 {
					d.Lengths = []float64{1, 0.6, 1.4}
				}
				exact, errExact := model.Exact{}.Outage(t.Context(), s, c, d)
				got, err := model.Asymptotic{}.Outage(t.Context(), s, c, d)
				if err = errors.Join(err, errExact); err != nil {
					t.Fatalf("%v, %+v on %+v: %v", s, d, c, err)
				}
				for l, want := range exact.Rounds {
					if !(math.Abs(got.Rounds[l]/want-1) < 1e-6+2*exact.Error) {
						t.Errorf("%v, %+v on %+v, round %d: got %v, want %v", s, d, c, l+1, got.Rounds[l], want)
					}
				}
			}
		}
	}
}

func TestAsymptoticDerivatives(t *testing.T) {
	const step = 1e-3
	c, weights := model.Channel{Rho: 0.6, NakagamiM: 1.5}, []float64{0.3, -2, 5}
	for _, s := range allSchemes {
		for _, d := range []model.Design{{}, {Blocklength: 50}, {Lengths: []float64{1, 0.7, 1.6}, Blocklength: 50, LogTerm: true}} {
			if d.Powers, d.Rate = []float64{9, 20, 14}, 1.3; d.Lengths != nil && s != model.IR {
				continue
			}
			at := func(v int, shift float64) ([]float64, model.Derivatives) {
				moved := shifted(d, v, shift)
				outage, errOutage := model.Asymptotic{}.Estimate(t.Context(), s, c, moved)
				all, err := model.Asymptotic{}.Derivatives(t.Context(), s, c, moved, [][]float64{weights})
				if err = errors.Join(errOutage, err); err != nil {
					t.Fatal(err)
				}
				return outage, all
			}
			outage, got := at(0, 0)
			if (got.Hessians == nil) != (d.Lengths != nil) {
				t.Fatalf("%v, %+v: Hessians %v", s, d, got.Hessians)
			}
			for v := range got.Gradient[0] {
				above, up := at(v, step)
				below, down := at(v, -step)
				for l, p := range outage {
					if want := p * math.Log(above[l]/below[l]) / (2 * step); !(math.Abs(got.Gradient[l][v]-want) < 1e-5*p) {
						t.Errorf("%v, %+v: ∂p_%d/∂x_%d is %v, want %v", s, d, l+1, v, got.Gradient[l][v], want)
					}
				}
				for w := 0; got.Hessians != nil && w < len(got.Hessians[0]); w++ {
					var want float64
					for l, weight := range weights {
						want += weight * (up.Gradient[l][w] - down.Gradient[l][w]) / (2 * step)
					}
					if entry := got.Hessians[0][v][w]; !(math.Abs(entry/want-1) < 1e-4) {
						t.Errorf("%v, %+v: Hessian[%d][%d] is %v, want %v", s, d, v, w, entry, want)
					}
				}
			}
		}
	}
}

// At an outage of 1e-12 in two rounds, the SNRs are so high that both models agree.
func TestAsymptoticSearchOfShortPackets(t *testing.T) {
	for _, s := range allSchemes {
		p := model.Problem{Scheme: s, Channel: model.Channel{Rho: 0.5}, Rounds: 2, MaxOutage: 1e-12, MinGoodput: 1, Blocklength: 30}
		want, errExact := search.Optimize(t.Context(), p, model.Exact{})
		got, err := search.Optimize(t.Context(), p, model.Asymptotic{})
		if err = errors.Join(errExact, err); err != nil || len(got.Outage.Warnings) > 0 {
			t.Fatalf("%v: %v, warnings %q", s, err, got.Outage.Warnings)
		}
		for l, power := range got.Design.Powers {
			if !(math.Abs(power/want.Design.Powers[l]-1) < 2e-4) {
				t.Errorf("%v: the powers are %v, and %v under the exact model", s, got.Design.Powers, want.Design.Powers)
			}
		}
	}
}

// The noise of a short packet keeps the formula above 1 at any rate, if the powers are low.
func TestAsymptoticSearchOfShortPacketsSaysWhyItFails(t *testing.T) {
	for want, p := range map[string]model.Problem{
		"rho = 1":       {Scheme: model.IR, Channel: model.Channel{Rho: 1}, Blocklength: 1000},
		"cannot be met": {Scheme: model.CC, Channel: model.Channel{Rho: 0.999}, Blocklength: 20, Objective: model.LeastOutage, MaxLongTermPower: 2},
	} {
		p.Rounds, p.MaxOutage, p.MinGoodput = 3, 1e-8, 3
		if _, err := search.Optimize(t.Context(), p, model.Asymptotic{}); !errors.Is(err, model.ErrNoValue) || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", p, err, want)
		}
	}
}

func TestClosedFormIsTheOptimumOfTheAsymptoticModel(t *testing.T) {
	for _, c := range widerChannels {
		for _, s := range allSchemes {
			for _, maxOutage := range []float64{1e-5, 1} {
				p := model.Problem{Scheme: s, Channel: c, Rounds: 3, MaxOutage: maxOutage, MinGoodput: 1.5}
				closed, errClosed := model.ClosedForm(p)
				found, errFound := search.Optimize(t.Context(), p, model.Asymptotic{})
				scored, err := model.Asymptotic{}.Outage(t.Context(), s, c, closed.Design)
				if err = errors.Join(errClosed, errFound, err); err != nil {
					t.Fatalf("%+v: %v", p, err)
				}
				allowed := 1e-7
				if s == model.IR && c.NakagamiM == 0 && c.Antennas == 0 && maxOutage == 1 {
					allowed = 1e-3 // Theorem 5's rate minimises a bound
				}
				got, want := closed.Design.Metrics(scored.Rounds), found.Design.Metrics(found.Outage.Rounds)
				if loss := 1 - got.EnergyEfficiency/want.EnergyEfficiency; !(loss > -1e-7 && loss < allowed) {
					t.Errorf("%+v: the closed form has %v, and the search %v", p, got.EnergyEfficiency, want.EnergyEfficiency)
				}
				if !(math.Abs(scored.Rounds[2]/closed.Outage.Rounds[2]-1) < 1e-10 && math.Abs(got.Goodput/1.5-1) < 1e-10) {
					t.Errorf("%+v: outage %v and goodput %v, but the target is %v", p, scored.Rounds[2], got.Goodput, closed.Outage.Rounds[2])
				}
				if active := slices.Contains(closed.Active, "max_outage"); active != (maxOutage < 1) {
					t.Errorf("%+v: the active limits are %v", p, closed.Active)
				}
			}
		}
	}
}

func TestAsymptoticWarnsOfWhatNoOutageDoes(t *testing.T) {
	for want, c := range map[string]struct {
		channel model.Channel
		powers  []float64
	}{
		"":              {model.Channel{Rho: 0.5}, []float64{10, 10}},
		"exceeds 1":     {model.Channel{Rho: 0.5}, []float64{2, 100}},
		"rises":         {model.Channel{Rho: 0.99}, []float64{30, 60}},
		"line of sight": {model.Channel{RicianK: 3}, []float64{10, 10}},
	} {
		out, err := model.Asymptotic{}.Outage(t.Context(), model.CC, c.channel, model.Design{Powers: c.powers, Rate: 2})
		if got := strings.Join(out.Warnings, "|"); err != nil || !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("%+v: warnings %q (%v), want %q", c, got, err, want)
		}
	}
}

func TestThePapersFormulasRefuseWhatTheyDoNotCover(t *testing.T) {
	if _, _, err := model.EfficiencyLimit(model.CC, model.Channel{Antennas: 2}, 1); !errors.Is(err, model.ErrNoValue) {
		t.Errorf("the limit with two antennas: %v", err)
	}
	p := model.Problem{Scheme: model.CC, Rounds: 2, MaxOutage: 1, MinGoodput: 1, MaxPower: 5}
	if _, err := model.ClosedForm(p); !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("the closed form with a peak limit: %v", err)
	}
}

// Under Markov fading every later round has the variance 1 − ρ², so θ∞ = √(1 − ρ²).
func TestThetaOnMarkovFading(t *testing.T) {
	if got, err := model.Theta(model.Channel{Process: model.Markov, Rho: 0.6}, model.ManyRounds); err != nil || math.Abs(got-0.8) > 1e-15 {
		t.Errorf("got %v (%v), want 0.8", got, err)
	}
}
