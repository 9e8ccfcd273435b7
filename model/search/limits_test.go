package search_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"harqlab/model"
	"harqlab/model/search"
)

func wantNoValue(t *testing.T, p model.Problem, m model.OutageModel, text string) {
	t.Helper()
	if _, err := search.Optimize(t.Context(), p, m); !errors.Is(err, model.ErrNoValue) || !strings.Contains(err.Error(), text) {
		t.Errorf("%+v: error %v, want no value and %q", p, err, text)
	}
}

// One Rayleigh round has the outage 1 − exp(−(2^R − 1)/P).
func TestConflictStatesTheBestThatCanBeHad(t *testing.T) {
	var mostGoodput float64
	for rate := 0.0; rate < 5; rate += 1e-3 {
		mostGoodput = max(mostGoodput, rate*math.Exp(-(math.Exp2(rate)-1)/10))
	}
	lowest := -math.Expm1(-0.1)
	for text, p := range map[string]model.Problem{
		fmt.Sprintf("max_outage 0.001 cannot be met: the lowest outage within max_power is %.3g", lowest*lowest): {Rounds: 2, Rate: 1, MaxOutage: 1e-3, MaxPower: 10},
		fmt.Sprintf("the lowest outage within max_average_power is %.3g", lowest):                                {Rounds: 1, Rate: 1, MaxOutage: 1e-3, MaxPower: 20, MaxAveragePower: 10},
		fmt.Sprintf("the lowest outage within max_power and min_goodput is %.3g", lowest):                        {Rounds: 1, MinGoodput: 1 - lowest, MaxOutage: 1e-3, MaxPower: 10},
		fmt.Sprintf("the lowest outage within max_power is %.5g", lowest):                                        {Rounds: 1, Rate: 1, MaxOutage: 0.09516, MaxPower: 10},
		fmt.Sprintf("min_goodput 3 cannot be met: the highest goodput at these powers is %.3g", mostGoodput):     {Rounds: 1, MinGoodput: 3, MaxOutage: 1, Powers: []float64{10}},
		fmt.Sprintf("the highest goodput within max_long_term_power is %.3g", 1-lowest):                          {Rounds: 1, Rate: 1, MinGoodput: 0.99, MaxOutage: 1, MaxLongTermPower: 10},
		"the lowest long_term_power at these powers is 10":                                                       {Rounds: 1, Rate: 1, MaxOutage: 1, Powers: []float64{10}, MaxLongTermPower: 5},
		"0.1 cannot be met: the search found no design within max_power that decodes any packet":                 {Rounds: 2, Rate: 20, MaxOutage: 0.1, MaxPower: 1},
	} {
		p.Scheme = model.TypeI
		wantNoValue(t, p, model.Exact{}, text)
	}
}

func TestLimitsThatCanOnlyJustBeMet(t *testing.T) {
	lowest := math.Pow(-math.Expm1(-0.1), 3)
	p := model.Problem{Scheme: model.TypeI, Rounds: 3, Rate: 1, MaxOutage: lowest * (1 + 1e-6), MaxPower: 10}
	if s, _ := solve(t, p, model.Exact{}); !slices.Equal(s.Active, []model.Limit{model.LimitPower, model.LimitOutage}) || s.Design.Powers[2] != 10 {
		t.Errorf("got %+v", s)
	}
	p.MaxOutage = lowest * (1 - 1e-6)
	wantNoValue(t, p, model.Exact{}, "the lowest outage within max_power")
}

// Weak first rounds lower the long-term power too, but only to 30/6.
func TestStrongLateRoundFitsIfRarelySent(t *testing.T) {
	solve(t, model.Problem{
		Scheme: model.CC, Rounds: 6, Channel: model.Channel{NakagamiM: 2}, Objective: model.SpectralEfficiency,
		MaxOutage: 1, MaxLongTermPower: 2, Powers: []float64{free, free, free, free, 30, free},
	}, model.Exact{})
}

// Only a rate far below the start lets the weak first round spare the second.
func TestPinnedRoundFitsAtALowRate(t *testing.T) {
	solve(t, model.Problem{
		Scheme: model.CC, Rounds: 5, Channel: model.Channel{Process: model.Markov, Rho: 0.99, NakagamiM: 50, Gains: []float64{0.1, 4, 1, 4, 4}},
		MaxOutage: 1, MaxAveragePower: 4, Powers: []float64{free, 8, 8, 8, 8},
	}, model.Exact{})
}

func TestActiveLimits(t *testing.T) {
	for _, c := range []struct {
		problem model.Problem
		want    []model.Limit
	}{
		{model.Problem{MaxOutage: 1e-3, MinGoodput: 2, MaxPower: 1e4}, []model.Limit{model.LimitGoodput, model.LimitOutage}},
		{model.Problem{MaxOutage: 0.9, MinGoodput: 0.1, Radio: model.Radio{CircuitPower: 10}}, nil},
		{model.Problem{MaxOutage: 0.1, Rate: 2, MinGoodput: 1.99}, []model.Limit{model.LimitGoodput}},
		{model.Problem{MaxOutage: 1e-2, Rate: 2, Lengths: freeLengths(2), MaxLength: 2}, []model.Limit{model.LimitLength, model.LimitOutage}},
		{model.Problem{MaxOutage: 1, Objective: model.SpectralEfficiency, MaxLongTermPower: 5, MaxAveragePower: 50}, []model.Limit{model.LimitLongTermPower}},
	} {
		c.problem.Scheme, c.problem.Rounds = model.IR, 2
		if s, _ := solve(t, c.problem, model.Exact{}); !slices.Equal(s.Active, c.want) {
			t.Errorf("%+v: %v are active, want %v", c.problem, s.Active, c.want)
		}
	}
}

// These problems pass Validate, so the search must find that they have no optimum.
func TestNoOptimum(t *testing.T) {
	for text, p := range map[string]model.Problem{
		"as the rounds get longer; set max_length": {Scheme: model.IR, Rounds: 2, Rate: 1, MaxOutage: 1, Objective: model.LeastOutage, Uniform: true, MaxLongTermPower: 2, Lengths: freeLengths(2)},
		// The rate grows with the lengths, up to the edge of the exact model's range.
		"get longer; set max_length": {Scheme: model.IR, Rounds: 2, Channel: model.Channel{Rho: 1, Gains: []float64{1.45, 2.8}}, MaxOutage: 1, MinGoodput: 3, Radio: model.Radio{CircuitPower: 10}, Uniform: true, MaxPower: 3, Lengths: freeLengths(2)},
		"as the powers fall":         {Scheme: model.CC, Rounds: 1, Rate: 1, MaxOutage: 1, Objective: model.LeastConsumedPower, Radio: model.Radio{CircuitPower: 1}},
		"the powers fall; set":       {Scheme: model.CC, Rounds: 5, Channel: model.Channel{Rho: 1, NakagamiM: 2}, Rate: 5, MaxOutage: 1, Objective: model.LeastConsumedPower, Radio: model.Radio{CircuitPower: 30}, Uniform: true, MaxPower: 10, MaxAveragePower: 30},
		"as the rate falls":          {Scheme: model.CC, Rounds: 1, MaxOutage: 1, Blocklength: 100},
	} {
		if err := p.Validate(); err != nil {
			t.Fatal(err)
		}
		wantNoValue(t, p, model.Exact{}, text)
	}
}

func TestAVeryLongRoundIsRemarked(t *testing.T) {
	p := model.Problem{Scheme: model.IR, Rounds: 2, Rate: 2, MaxOutage: 1e-4, Powers: []float64{3, 3}, Lengths: freeLengths(2)}
	for maxLength, want := range map[float64]bool{0: true, 1e4: false} {
		p.MaxLength = maxLength
		if s, _ := solve(t, p, model.Exact{}); s.Design.Lengths[1] < 1000 || warns(s, "set max_length") != want {
			t.Errorf("max_length %g: got %+v", maxLength, s)
		}
	}
}

// narrow has no value above a power of 50, where the optimum would lie.
type narrow struct{}

func (narrow) Outage(ctx context.Context, s model.Scheme, c model.Channel, d model.Design) (model.Outage, error) {
	if d.Powers[0] > 50 {
		return model.Outage{}, model.ErrNoValue
	}
	return model.Exact{}.Outage(ctx, s, c, d)
}

func TestTheEdgeOfAModelsRangeIsNoOptimum(t *testing.T) {
	p := model.Problem{Scheme: model.CC, Rounds: 1, Rate: 2, MaxOutage: 1, Radio: model.Radio{CircuitPower: 1e4}}
	if s, err := search.Optimize(t.Context(), p, narrow{}); err != nil || s.Design.Powers[0] < 49 || !warns(s, "did not converge") {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestBroken(t *testing.T) {
	// The average power is 4 + 0.5·2·8 = 12, in a mean length of 2.
	d, outage := model.Design{Rate: 2, Powers: []float64{4, 8}, Lengths: []float64{1, 2}}, []float64{0.5, 0.25}
	p := model.Problem{Rounds: 2, MaxOutage: 0.25, MinGoodput: 1.5, MaxPower: 8, MaxAveragePower: 12, MaxLongTermPower: 6, MaxLength: 3}
	if got := search.Broken(p, d, outage, 0); got != nil {
		t.Errorf("a design on every limit breaks %v", got)
	}
	for _, limit := range []model.Limit{model.LimitOutage, model.LimitGoodput, model.LimitPower, model.LimitAveragePower, model.LimitLongTermPower, model.LimitLength} {
		tighter := scaleLimit(p, limit, 0.99)
		if got := search.Broken(tighter, d, outage, 0.005); !slices.Equal(got, []model.Limit{limit}) || search.Broken(tighter, d, outage, 0.02) != nil {
			t.Errorf("a tighter %s breaks %v", limit, got)
		}
	}
}
