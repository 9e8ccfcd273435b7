package model_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"harqlab/model"
)

func TestProblemValidate(t *testing.T) {
	const free = model.Optimised
	type P = model.Problem
	allFree, someFree := []float64{1, free, free}, []float64{2, free, 0}
	for _, c := range []struct {
		problem P
		// text is empty for a valid problem. noValue is set if it has no solution.
		text    string
		noValue bool
	}{
		{P{MinGoodput: 1}, "", false},
		{P{MinGoodput: -1}, "minimum goodput", false},
		{P{Rate: 1, MinGoodput: 1}, "rate 1", false},
		{P{Rate: 1, Objective: 4}, "unknown objective", false},
		{P{Rate: 1, Powers: []float64{1}}, "1 powers for 3 rounds", false},
		{P{Rate: 1, Powers: []float64{1, -2, 1}}, "power -2 of round 2", false},
		{P{Rate: 1, Powers: []float64{0, 0, 0}}, "at least one round", false},
		{P{Rate: 1, Powers: someFree, Uniform: true}, "uniform", false},
		{P{Rate: 1, Lengths: []float64{free, 1, 1}}, "first round's length", false},
		{P{Rate: 1, Lengths: allFree, Scheme: model.CC}, "only for scheme ir", false},
		{P{Rate: 1, Radio: model.Radio{CircuitPower: -1}}, "circuit_power", false},
		{P{Rate: 1, Radio: model.Radio{AmplifierEfficiency: 1.1}}, "amplifier_efficiency", false},
		{P{Rate: 1, MaxPower: math.NaN()}, "max_power", false},
		{P{Rate: 1, MaxAveragePower: -1}, "max_average_power", false},
		{P{Rate: 1, MaxLongTermPower: math.Inf(1)}, "max_long_term_power", false},
		{P{Rate: 1, MaxLength: -1}, "max_length", false},

		{P{Rate: 1, Powers: someFree, MaxPower: 1.5}, "round 1 is above max_power", true},
		{P{Rate: 1, Powers: someFree, MaxPower: 2}, "", false},
		{P{Rate: 1, Powers: someFree, MaxAveragePower: 1.5}, "above max_average_power", true},
		{P{Rate: 1, MaxLength: 2.5}, "add up to 3", true},
		{P{Rate: 1, Lengths: []float64{1, 0.1, 0.1}, MaxLength: 1.2}, "", false},
		{P{Rate: 1, Lengths: allFree, MaxLength: 1}, "leaves nothing", true},

		{P{}, "set min_goodput, rate or circuit_power", true},
		{P{MaxPower: 10}, "set min_goodput, rate or circuit_power", true},
		{P{Radio: model.Radio{CircuitPower: 1}}, "", false},
		{P{Powers: someFree}, "", false},
		{P{Objective: model.SpectralEfficiency, Powers: someFree}, "set max_power", true},
		{P{Objective: model.SpectralEfficiency, Powers: []float64{1, 1, 1}}, "", false},
		{P{Objective: model.SpectralEfficiency, MaxLongTermPower: 1, Lengths: allFree}, "", false},
		{P{Objective: model.LeastOutage, Rate: 1}, "set max_power", true},
		{P{Objective: model.LeastOutage, MaxPower: 1}, "set rate or min_goodput", true},
		{P{Objective: model.LeastOutage, Rate: 1, Powers: []float64{1, 1, 1}, Lengths: allFree}, "set max_length", true},
		{P{Objective: model.LeastConsumedPower, Rate: 1}, "set max_outage or min_goodput", true},
		{P{Objective: model.LeastConsumedPower, Rate: 1, MaxOutage: 0.1}, "", false},
		{P{Rate: 1, Lengths: allFree}, "set max_length", true},
		{P{Rate: 1, Lengths: allFree, Radio: model.Radio{CircuitPower: 1}}, "", false},
	} {
		p := c.problem
		if p.Rounds = 3; p.Scheme == 0 {
			p.Scheme = model.IR
		}
		if p.MaxOutage == 0 {
			p.MaxOutage = 1
		}
		err := p.Validate()
		if (err == nil) != (c.text == "") || err != nil && !strings.Contains(err.Error(), c.text) || errors.Is(err, model.ErrNoValue) != c.noValue {
			t.Errorf("%+v: error %v, want %q", p, err, c.text)
		}
	}
}

func TestMetricsOfARadio(t *testing.T) {
	d := model.Design{Powers: []float64{4, 0, 16}, Lengths: []float64{1, 2, 0.5}, Rate: 3}
	got := model.Radio{CircuitPower: 2, AmplifierEfficiency: 0.25}.Metrics(d, []float64{0.5, 0.5, 0.25})
	want := model.Metrics{
		AveragePower: 8, Goodput: 2.25, MeanRounds: 2, MeanLength: 2.25, ConsumedPower: 36.5,
		LongTermPower: 8 / 2.25, EnergyEfficiency: 2.25 / 36.5, SpectralEfficiency: 1,
	}
	if got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
