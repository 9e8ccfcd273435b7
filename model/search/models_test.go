package search_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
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

// counted is a wrapper that embeds the exact model, and changes nothing.
type counted struct {
	model.Exact
	outages, estimates, derivatives *int
}

func newCounted() counted { return counted{model.Exact{}, new(int), new(int), new(int)} }

func (m counted) Outage(ctx context.Context, s model.Scheme, c model.Channel, d model.Design) (model.Outage, error) {
	*m.outages++
	return m.Exact.Outage(ctx, s, c, d)
}

func (m counted) Estimate(ctx context.Context, s model.Scheme, c model.Channel, d model.Design) ([]float64, error) {
	*m.estimates++
	return m.Exact.Estimate(ctx, s, c, d)
}

func (m counted) Derivatives(ctx context.Context, s model.Scheme, c model.Channel, d model.Design, weights [][]float64) (model.Derivatives, error) {
	*m.derivatives++
	return m.Exact.Derivatives(ctx, s, c, d, weights)
}

// Wrong curvature or a poor start costs steps, and shows nowhere else.
func TestWorkIsBounded(t *testing.T) {
	var paper, small, designs []model.Problem
	for _, scheme := range schemes {
		paper = append(paper, paperProblem(scheme, 2), paperProblem(scheme, 5), paperProblem(scheme, 10))
		uniform, independent := paperProblem(scheme, 4), paperProblem(scheme, 2)
		uniform.Uniform, independent.Channel.Rho, independent.MaxOutage = true, 0, 0.01
		small = append(small, paperProblem(scheme, 1), paperProblem(scheme, 2), uniform, independent)
	}
	for _, c := range references(t, "designs") {
		designs = append(designs, c.Given.problem())
	}
	for _, c := range []struct {
		problems               []model.Problem
		estimates, derivatives int
	}{{paper, 100, 58}, {small, 85, 22}, {designs, 650, 255}} {
		m := newCounted()
		for _, p := range c.problems {
			if _, err := search.Optimize(t.Context(), p, m); err != nil {
				t.Fatal(err)
			}
		}
		if *m.outages > len(c.problems)*5/4 || *m.estimates > c.estimates || *m.derivatives > c.derivatives {
			t.Errorf("%d problems took %d outages, %d estimates and %d derivatives", len(c.problems), *m.outages, *m.estimates, *m.derivatives)
		}
	}
}

// gradientOnly is the exact model without its Hessians.
type gradientOnly struct{ counted }

func (m gradientOnly) Derivatives(ctx context.Context, s model.Scheme, c model.Channel, d model.Design, _ [][]float64) (model.Derivatives, error) {
	own, err := m.counted.Derivatives(ctx, s, c, d, nil)
	return model.Derivatives{Gradient: own.Gradient}, err
}

func TestModelsWithFewerDerivatives(t *testing.T) {
	valuesOnly := wrapped(func(_ model.Design, p float64) (float64, error) { return p, nil })
	full, gradients := newCounted(), gradientOnly{newCounted()}
	for _, scheme := range schemes {
		for _, p := range []model.Problem{
			{Rounds: 4, Channel: model.Channel{Rho: 0.5}, MaxOutage: 1e-4, MinGoodput: 2},
			{Rounds: 3, Channel: model.Channel{Rho: 0.9, Delay: 1, Gains: []float64{1, 0.2, 2}}, MaxOutage: 1, MinGoodput: 1},
			{Rounds: 3, Channel: model.Channel{Rho: 0.5}, MaxOutage: 1, Rate: 2, Objective: model.LeastOutage, MaxAveragePower: 20, MaxPower: 50},
			{Rounds: 2, Channel: model.Channel{Rho: 0.5}, MaxOutage: 0.1, Radio: model.Radio{CircuitPower: 5}, Uniform: true},
		} {
			p.Scheme = scheme
			want, _ := solve(t, p, full)
			for _, m := range []model.OutageModel{gradients, valuesOnly} {
				got, _ := solve(t, p, m)
				for l, power := range want.Design.Powers {
					wantNear(t, fmt.Sprintf("%v under %T: power %d", p, m, l+1), got.Design.Powers[l], power, 1e-5)
				}
			}
		}
	}
	if *gradients.derivatives > 2**full.derivatives {
		t.Errorf("%d gradients do the work of %d Hessians", *gradients.derivatives, *full.derivatives)
	}
}

// This descent is too long for quasi-Newton updates, and ends on differences.
func TestLongDescentOnGradients(t *testing.T) {
	p := model.Problem{Scheme: model.TypeI, Rounds: 6, Channel: model.Channel{Rho: 0.5}, Rate: 0.01, MaxOutage: 1, Objective: model.LeastOutage, MaxAveragePower: 5}
	_, want := solve(t, p, model.Exact{})
	_, got := solve(t, p, gradientOnly{newCounted()})
	wantNear(t, "the logarithm of the outage", got, want, 1e-8)
}

// weakened embeds the exact model, and loses a share of the first round's power.
type weakened struct {
	model.Exact
	loss float64
}

func (m weakened) weaken(d model.Design) model.Design {
	d.Powers = slices.Clone(d.Powers)
	d.Powers[0] *= 1 - m.loss
	return d
}

func (m weakened) Outage(ctx context.Context, s model.Scheme, c model.Channel, d model.Design) (model.Outage, error) {
	return m.Exact.Outage(ctx, s, c, m.weaken(d))
}

// wantSameOptimum compares the optimum under m with that under a channel whose
// first round has the given gain.
func wantSameOptimum(t *testing.T, p model.Problem, m model.OutageModel, gain, tolerance float64) {
	t.Helper()
	got, _ := solve(t, p, m)
	p.Channel.Gains = []float64{gain, 1, 1, 1}
	want, _ := solve(t, p, model.Exact{})
	for l, power := range want.Design.Powers {
		wantNear(t, fmt.Sprintf("%+v: power %d", m, l+1), got.Design.Powers[l], power, tolerance)
	}
}

func TestWrapperThatChangesTheOutage(t *testing.T) {
	for _, loss := range []float64{0.3, 1e-3} {
		wantSameOptimum(t, ordinary, weakened{loss: loss}, 1-loss, 1e-5)
	}
	// The inherited estimate alone would call this infeasible.
	p := ordinary
	p.MaxPower = 5
	wantNoValue(t, p, model.Exact{}, "cannot be met")
	wantSameOptimum(t, p, weakened{loss: -99}, 100, 1e-5)
}

// staleDerivatives also changes the estimate, but inherits the derivatives.
type staleDerivatives struct{ weakened }

func (m staleDerivatives) Estimate(ctx context.Context, s model.Scheme, c model.Channel, d model.Design) ([]float64, error) {
	return m.Exact.Estimate(ctx, s, c, m.weaken(d))
}

func TestWrapperWithStaleDerivatives(t *testing.T) {
	for _, loss := range []float64{0.3, 0.02} {
		wantSameOptimum(t, ordinary, staleDerivatives{weakened{loss: loss}}, 1-loss, 1e-5)
	}
}

// sampled has outages above its estimates by a factor, and owns to an error.
type sampled struct{ counted }

func (m sampled) Outage(ctx context.Context, s model.Scheme, c model.Channel, d model.Design) (model.Outage, error) {
	out, err := m.counted.Outage(ctx, s, c, d)
	for l := range out.Rounds {
		out.Rounds[l] *= 1 + 0.1*float64(l)
	}
	out.Error = 1e-6
	return out, err
}

func TestRoughEstimate(t *testing.T) {
	m := sampled{newCounted()}
	_, got := solve(t, ordinary, m)
	if *m.outages > 3 || *m.derivatives > 8 {
		t.Errorf("the search took %d outages and %d derivatives", *m.outages, *m.derivatives)
	}
	_, want := solve(t, ordinary, struct{ model.OutageModel }{m})
	wantAtLeast(t, "by the rescaled estimate", got, want)
}

// With uniform powers and a fixed rate there is one variable left to scan.
func TestUniformAsymptoticOptimumMatchesScan(t *testing.T) {
	for _, scheme := range schemes {
		for _, rho := range []float64{0.5, 0.9999} {
			p := model.Problem{Scheme: scheme, Rounds: 64, Channel: model.Channel{Rho: rho}, MaxOutage: 0.3, MinGoodput: 2, Uniform: true}
			s, best := solve(t, p, model.Asymptotic{})
			for shift := -3.0; shift < 3; shift += 0.03 {
				d := model.Design{Rate: s.Design.Rate}
				for _, power := range s.Design.Powers {
					d.Powers = append(d.Powers, power*math.Exp(shift))
				}
				out, err := model.Asymptotic{}.Outage(t.Context(), scheme, p.Channel, d)
				if err != nil {
					t.Fatal(err)
				}
				if m := d.Metrics(out.Rounds); m.Goodput >= p.MinGoodput {
					wantAtLeast(t, fmt.Sprint(p), best, math.Log(m.EnergyEfficiency))
				}
			}
		}
	}
}

// Where the asymptotic outage is no probability, its optimum comes with a warning.
func TestAsymptoticNonsenseIsFlagged(t *testing.T) {
	weakStart := ordinary
	weakStart.Powers = []float64{1, free, free, free}
	problems, flagged := []model.Problem{weakStart}, 0
	for seed := range 200 {
		problems = append(problems, randomProblem(seed))
	}
	for _, p := range problems {
		s, err := search.Optimize(t.Context(), p, model.Asymptotic{})
		if errors.Is(err, model.ErrNoValue) {
			continue
		} else if err != nil {
			t.Fatalf("%+v: %v", p, err)
		}
		nonsense := slices.Max(s.Outage.Rounds) > 1
		if nonsense {
			flagged++
		}
		if merit := check(t, p, model.Asymptotic{}, s); math.IsNaN(merit) || nonsense != warns(s, "exceeds 1") {
			t.Errorf("%+v: got %+v", p, s)
		}
	}
	if flagged == 0 {
		t.Error("no optimum had an outage above 1")
	}
}

// The first guess of the rate overflows the formula. The want is from a scan and
// golden sections.
func TestAsymptoticRateAtFeeblePowers(t *testing.T) {
	p := model.Problem{
		Scheme: model.CC, Rounds: 64, Channel: model.Channel{Rho: 0.9999, Gains: []float64{1e-9}},
		MaxOutage: 1, MinGoodput: 1e-9, Powers: slices.Repeat([]float64{1e3}, 64),
	}
	s, _ := solve(t, p, model.Asymptotic{})
	wantNear(t, "the rate", s.Design.Rate, 4.5713558e-09, 1e-5)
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

func TestNoisyModelIsReported(t *testing.T) {
	noisy := wrapped(func(d model.Design, p float64) (float64, error) {
		return p * (1 + 1e-3*math.Sin(1e7*d.Powers[3])), nil
	})
	s, err := search.Optimize(t.Context(), ordinary, noisy)
	if err != nil || !warns(s, "converge") || s.Outage.Rounds[3] > ordinary.MaxOutage {
		t.Errorf("got %+v, %v; want a feasible design and a warning", s, err)
	}
}

func TestOptimizeStopsAtOnceWhenCancelled(t *testing.T) {
	for limit := 1; limit < 100; limit += 7 {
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
