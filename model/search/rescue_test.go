package search_test

import (
	"fmt"
	"math"
	"testing"

	"harqlab/model"
)

// In each problem an even share of the budget in rounds of the usual length
// decodes nothing, but the witness meets the limits.
func TestProblemsWhoseFirstGuessNeverDecodes(t *testing.T) {
	mild := model.Channel{NakagamiM: 50}
	for _, c := range []struct {
		problem         model.Problem
		powers, lengths []float64
	}{
		{model.Problem{Scheme: model.TypeI, Rate: 2, Objective: model.LeastOutage, MaxAveragePower: 0.4}, []float64{0, 0, 0, 0.4}, nil},
		{model.Problem{Scheme: model.TypeI, Channel: mild, Rate: 2, Objective: model.SpectralEfficiency, MaxAveragePower: 4}, []float64{4, 0, 0, 0}, nil},
		{model.Problem{Scheme: model.TypeI, Channel: mild, Rate: 2, Objective: model.LeastOutage, MaxAveragePower: 5}, []float64{4.5, 20, 1e3, 1e3}, nil},
		{model.Problem{Scheme: model.TypeI, Channel: model.Channel{RicianK: 1000}, Rate: 2, Objective: model.LeastOutage, MaxAveragePower: 4}, []float64{3.9, 6}, nil},
		{model.Problem{Scheme: model.TypeI, Channel: mild, Rate: 2, MaxLongTermPower: 1}, []float64{0, 0, 0, 3.7}, nil},
		{model.Problem{Scheme: model.CC, Channel: model.Channel{NakagamiM: 50, Gains: []float64{0.1, 4, 0.1}}, Rate: 3, Objective: model.LeastOutage, MaxAveragePower: 1.5}, []float64{0, 1.5, 0}, nil},
		{model.Problem{Scheme: model.IR, Channel: mild, Rate: 8, MaxPower: 1, Lengths: freeLengths(2), MaxLength: 20}, []float64{0.4, 0.4}, []float64{1, 19}},
		{model.Problem{Scheme: model.IR, Rate: 12, Objective: model.SpectralEfficiency, Powers: []float64{1, 1}, Lengths: freeLengths(2)}, []float64{1, 1}, []float64{1, 13}},
	} {
		p, witness := c.problem, model.Design{Rate: c.problem.Rate, Powers: c.powers, Lengths: c.lengths}
		p.Rounds, p.MaxOutage = len(c.powers), 1
		wantAsGoodAs(t, p, witness)
	}
}

// wantAsGoodAs holds the search to a design that is known to meet the limits.
func wantAsGoodAs(t *testing.T, p model.Problem, witness model.Design) {
	t.Helper()
	outage, err := model.Exact{}.Outage(t.Context(), p.Scheme, p.Channel, witness)
	if err != nil {
		t.Fatal(err)
	}
	bound, feasible := judge(p, witness, outage.Rounds)
	if !feasible {
		t.Fatalf("%+v: the witness breaks a limit", p)
	}
	_, merit := solve(t, p, model.Exact{})
	wantAtLeast(t, fmt.Sprintf("%+v", p), merit, min(bound, math.Log(1e200)))
}

// A random search found the witnesses.
func TestMildFadingWithPinnedOrLimitedPowers(t *testing.T) {
	for _, c := range []struct {
		problem model.Problem
		witness model.Design
	}{
		{
			model.Problem{Scheme: model.TypeI, Channel: model.Channel{Rho: 1, Antennas: 4}, Objective: model.LeastOutage, MinGoodput: 1,
				MaxPower: 100, MaxAveragePower: 4, Powers: []float64{0.5, free, 0, free, 8}},
			model.Design{Rate: 1.01, Powers: []float64{0.5, 4.7, 0, 100, 8}},
		},
		{
			model.Problem{Scheme: model.CC, Channel: model.Channel{Rho: 1, NakagamiM: 50}, MinGoodput: 2,
				Radio: model.Radio{CircuitPower: 1}, Powers: []float64{0.5, free, 8, 0.5}},
			model.Design{Rate: 2.02, Powers: []float64{0.5, 3.52, 8, 0.5}},
		},
		{
			model.Problem{Scheme: model.TypeI, Channel: model.Channel{Rho: 0.9, NakagamiM: 50, Gains: []float64{0.1, 0.1, 4}},
				Objective: model.LeastConsumedPower, MinGoodput: 1, Radio: model.Radio{CircuitPower: 30}, Uniform: true},
			model.Design{Rate: 1.001, Powers: []float64{14.3, 14.3, 14.3}},
		},
		{
			model.Problem{Scheme: model.CC, Channel: model.Channel{Process: model.Markov, Rho: 0.99, RicianK: 1000}, Powers: []float64{free, free, 0.5}},
			model.Design{Rate: 0.261, Powers: []float64{0.205, 0.0395, 0.5}},
		},
		{
			model.Problem{Scheme: model.CC, Channel: model.Channel{Process: model.Jakes, Doppler: 0.1, NakagamiM: 50, Gains: []float64{1, 4, 0.1}},
				Objective: model.LeastOutage, Rate: 2, MaxPower: 10, MaxAveragePower: 4},
			model.Design{Rate: 2, Powers: []float64{3.7, 3.5, 1.4}},
		},
	} {
		c.problem.Rounds, c.problem.MaxOutage = len(c.witness.Powers), 1
		wantAsGoodAs(t, c.problem, c.witness)
	}
}

// One Rayleigh round with the whole budget has the outage 1 − exp(−(2^R − 1)/P).
func TestConflictOnAThinBudget(t *testing.T) {
	p := model.Problem{Scheme: model.TypeI, Rounds: 16, Rate: 2, MaxOutage: 0.1, MaxAveragePower: 2}
	wantNoValue(t, p, model.Exact{}, fmt.Sprintf("the lowest outage within max_average_power is %.3g", -math.Expm1(-1.5)))
	// Fifteen silent slots make this the same budget.
	p.MaxAveragePower, p.MaxLongTermPower = 0, 2.0/16
	wantNoValue(t, p, model.Exact{}, fmt.Sprintf("the lowest outage within max_long_term_power is %.3g", -math.Expm1(-1.5)))
}

// Below the rate log₂(200)/400 = 0.019 a packet decodes with no power at all.
func TestLogTermBoundsTheRate(t *testing.T) {
	p := model.Problem{Scheme: model.CC, Rounds: 2, MaxOutage: 1e-3, Blocklength: 200, LogTerm: true}
	for _, p.MinGoodput = range []float64{0, 0.01} {
		wantNoValue(t, p, model.Exact{}, "as the rate falls to 0.02, where log_term alone decodes")
	}
	ir := p
	ir.Scheme, ir.MaxOutage, ir.MinGoodput, ir.Powers = model.IR, 1, 0, []float64{1e-4, 1e-4} // its term counts both rounds
	wantNoValue(t, ir, model.Exact{}, "as the rate falls to 0.023,")
	p.MinGoodput = 0.03
	if s, _ := solve(t, p, model.Exact{}); math.Abs(s.Design.Rate*(1-p.MaxOutage)/p.MinGoodput-1) > 1e-6 {
		t.Errorf("rate %g, want the least that gives the goodput", s.Design.Rate)
	}
}

func TestFirstGuessWithoutAValue(t *testing.T) {
	p := model.Problem{Scheme: model.TypeI, Rounds: 5, Rate: 1, MaxOutage: 1e-5, Channel: model.Channel{Process: model.Markov, Rho: 0.999, NakagamiM: 50}}
	want, err := model.ClosedForm(p)
	if err != nil {
		t.Fatal(err)
	}
	bound, _ := judge(p, want.Design, want.Outage.Rounds)
	_, merit := solve(t, p, model.Asymptotic{})
	wantAtLeast(t, "against the closed form", merit, bound)
}
