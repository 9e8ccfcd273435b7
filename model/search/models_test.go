package search_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"harqlab/model"
	"harqlab/model/search"
)

// wrapped changes the answers of the exact model, and hides it from the fast path.
type wrapped func(d model.Design, p float64) (float64, error)

func (w wrapped) Outage(ctx context.Context, s model.Scheme, c model.Channel, d model.Design) (model.Outage, error) {
	out, err := model.Exact{}.Outage(ctx, s, c, d)
	for l := 0; l < len(out.Rounds) && err == nil; l++ {
		out.Rounds[l], err = w(d, out.Rounds[l])
	}
	return out, err
}

var ordinary = model.Problem{Scheme: model.CC, Rounds: 4, Channel: model.Channel{Rho: 0.5}, MaxOutage: 1e-3, MinGoodput: 2}

func TestAnyModelMatchesFastPath(t *testing.T) {
	plain := wrapped(func(_ model.Design, p float64) (float64, error) { return p, nil })
	for _, scheme := range schemes {
		for _, p := range []model.Problem{
			{Rounds: 4, Channel: model.Channel{Rho: 0.5}, MaxOutage: 1e-4, MinGoodput: 2},
			{Rounds: 3, Channel: model.Channel{Rho: 0.9, Delay: 1, Gains: []float64{1, 0.2, 2}}, MaxOutage: 1, MinGoodput: 1},
			{Rounds: 3, Channel: model.Channel{Rho: 0.5}, MaxOutage: 1, Rate: 2},
		} {
			p.Scheme = scheme
			_, fast := solve(t, p, model.Exact{})
			if _, slow := solve(t, p, plain); math.Abs(slow/fast-1) > slack {
				t.Errorf("%v: %.10g by differences, %.10g by derivatives", p, slow, fast)
			}
		}
	}
}

// Theorem 2 is exact for Type I and CC, so there the search must find the closed form.
func TestAsymptoticOptimumIsClosedForm(t *testing.T) {
	for _, scheme := range schemes[:2] {
		for _, rounds := range []int{1, 2, 5, 12} {
			for _, maxOutage := range []float64{1, 1e-6} {
				p := model.Problem{Scheme: scheme, Rounds: rounds, Channel: model.Channel{Rho: 0.7}, MaxOutage: maxOutage, MinGoodput: 2}
				paper, err := model.ClosedForm(p)
				if err != nil {
					t.Fatal(err)
				}
				want := paper.Design.Metrics(paper.Outage.Rounds).EnergyEfficiency
				if _, got := solve(t, p, model.Asymptotic{}); math.Abs(got/want-1) > slack {
					t.Errorf("%v: efficiency %.10g, want %.10g", p, got, want)
				}
			}
		}
	}
}

// With uniform powers and a fixed rate there is one variable left to scan.
func TestUniformAsymptoticOptimumMatchesScan(t *testing.T) {
	for _, scheme := range schemes {
		for _, rho := range []float64{0.5, 0.9999} {
			p := model.Problem{Scheme: scheme, Rounds: 64, Channel: model.Channel{Rho: rho}, MaxOutage: 0.3, MinGoodput: 2, Uniform: true}
			s, best := solve(t, p, model.Asymptotic{})
			for shift := -3.0; shift < 3; shift += 0.01 {
				d := model.Design{Rate: s.Design.Rate}
				for _, power := range s.Design.Powers {
					d.Powers = append(d.Powers, power*math.Exp(shift))
				}
				out, err := model.Asymptotic{}.Outage(t.Context(), scheme, p.Channel, d)
				if err != nil {
					t.Fatal(err)
				}
				if m := d.Metrics(out.Rounds); m.Goodput >= p.MinGoodput {
					wantAtLeast(t, fmt.Sprint(p), best, m.EnergyEfficiency)
				}
			}
		}
	}
}

func TestFixedRateIsNeverVaried(t *testing.T) {
	p := ordinary
	p.Rate = 2.5
	solve(t, p, wrapped(func(d model.Design, outage float64) (float64, error) {
		if d.Rate != p.Rate {
			return 0, fmt.Errorf("asked for rate %v", d.Rate)
		}
		return outage, nil
	}))
}

func TestModelWithFloor(t *testing.T) {
	floor := wrapped(func(_ model.Design, p float64) (float64, error) { return 0.3 + 0.7*p, nil })
	p := ordinary
	if _, err := search.Optimize(t.Context(), p, floor); !errors.Is(err, model.ErrNoValue) {
		t.Errorf("a bound below the floor gives error %v", err)
	}
	p.MaxOutage = 0.5
	solve(t, p, floor)
}

func TestOptimizeErrors(t *testing.T) {
	broken := errors.New("broken model")
	with := func(change func(*model.Problem)) model.Problem {
		p := ordinary
		change(&p)
		return p
	}
	for _, c := range []struct {
		problem model.Problem
		model   model.OutageModel
		text    string
		noValue bool
	}{
		{with(func(p *model.Problem) { p.MaxOutage = 0 }), model.Exact{}, "maximum outage", false},
		{with(func(p *model.Problem) { p.Rounds = 33 }), model.Exact{}, "up to 32", false},
		{with(func(p *model.Problem) { p.MinGoodput = 1e3 }), model.Exact{}, "2^R", true},
		{with(func(p *model.Problem) { p.Channel.Rho = 1 }), model.Asymptotic{}, "rho = 1", true},
		{ordinary, wrapped(func(model.Design, float64) (float64, error) { return 0, broken }), "broken", false},
		{ordinary, wrapped(func(model.Design, float64) (float64, error) { return math.NaN(), nil }), "no powers", true},
		{ordinary, wrapped(func(_ model.Design, p float64) (float64, error) { return 1e-4 * p, nil }), "no maximum", true},
	} {
		_, err := search.Optimize(t.Context(), c.problem, c.model)
		if err == nil || !strings.Contains(err.Error(), c.text) || errors.Is(err, model.ErrNoValue) != c.noValue {
			t.Errorf("error %v, want one with %q", err, c.text)
		}
	}
}

func TestRoughModelIsReported(t *testing.T) {
	rough := wrapped(func(d model.Design, p float64) (float64, error) {
		return p * (1 + 1e-3*math.Sin(1e7*d.Powers[3])), nil
	})
	s, err := search.Optimize(t.Context(), ordinary, rough)
	if err != nil || !warns(s, "converge") || s.Outage.Rounds[3] > ordinary.MaxOutage {
		t.Errorf("got %+v, %v; want a feasible design and a warning", s, err)
	}
}

func TestOptimizeStopsAtOnceWhenCancelled(t *testing.T) {
	for limit := 1; limit < 200; limit += 7 {
		ctx, cancel := context.WithCancel(t.Context())
		calls := 0
		_, err := search.Optimize(ctx, ordinary, wrapped(func(_ model.Design, p float64) (float64, error) {
			if calls++; calls == limit {
				cancel()
			}
			return p, nil
		}))
		cancel()
		if !errors.Is(err, context.Canceled) || calls >= limit+ordinary.Rounds {
			t.Errorf("cancelled at call %d: error %v after %d calls", limit, err, calls)
		}
	}
}

func TestResultDoesNotDependOnEarlierSearches(t *testing.T) {
	p := ordinary
	p.Scheme = model.IR
	first, _ := solve(t, p, model.Exact{})
	other := p
	other.Rounds, other.Channel.Rho = 6, 0.9
	solve(t, other, model.Exact{})
	if again, _ := solve(t, p, model.Exact{}); !reflect.DeepEqual(first, again) {
		t.Errorf("first %+v, then %+v", first, again)
	}
}
