package search_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"harqlab/model"
	"harqlab/model/search"
)

const free = model.Optimised

// slack is what a search may leave of the optimum, in its logarithm.
const slack = 1e-7

var schemes = []model.Scheme{model.TypeI, model.CC, model.IR}

func warns(s model.Solution, part string) bool {
	return slices.ContainsFunc(s.Outage.Warnings, func(w string) bool { return strings.Contains(w, part) })
}

// judge returns the logarithm of a design's objective, negated if that is
// minimised, and whether the design keeps every limit. It restates the problem
// apart from the search.
func judge(p model.Problem, d model.Design, outage []float64) (merit float64, feasible bool) {
	m, last := p.Radio.Metrics(d, outage), outage[p.Rounds-1]
	var length float64
	for l := range d.Powers {
		length += d.Length(l)
	}
	within := func(x, limit float64) bool { return limit == 0 || x <= limit }
	feasible = last <= p.MaxOutage && m.Goodput >= p.MinGoodput && within(slices.Max(d.Powers), p.MaxPower) &&
		within(m.AveragePower, p.MaxAveragePower) && within(m.LongTermPower, p.MaxLongTermPower) && within(length, p.MaxLength)
	return math.Log([]float64{m.EnergyEfficiency, m.SpectralEfficiency, 1 / last, 1 / m.ConsumedPower}[p.Objective]), feasible
}

// solve returns the optimum and its merit.
func solve(t testing.TB, p model.Problem, m model.OutageModel) (model.Solution, float64) {
	t.Helper()
	s, err := search.Optimize(t.Context(), p, m)
	if err != nil {
		t.Fatalf("%+v: %v", p, err)
	}
	return s, check(t, p, m, s)
}

// check holds a solution to what every one promises, and returns its merit.
func check(t testing.TB, p model.Problem, m model.OutageModel, s model.Solution) float64 {
	t.Helper()
	d := s.Design
	outage, err := m.Outage(t.Context(), p.Scheme, p.Channel, d)
	if err != nil || !slices.Equal(outage.Rounds, s.Outage.Rounds) {
		t.Fatalf("%+v: outage %v, but the model gives %v, %v", p, s.Outage.Rounds, outage.Rounds, err)
	}
	merit, feasible := judge(p, d, outage.Rounds)
	if !feasible {
		t.Errorf("%+v: %+v is infeasible", p, s)
	}
	form, silenced := p.Form(), false
	keepsForm := (p.Rate == 0 || d.Rate == p.Rate) && (!p.Uniform || slices.Min(d.Powers) == slices.Max(d.Powers))
	for l, power := range d.Powers {
		keepsForm = keepsForm && (p.FreePower(l) || power == form.Powers[l]) && (p.FreeLength(l) || d.Length(l) == form.Length(l))
		silenced = silenced || p.FreePower(l) && power == 0 && d.Length(l) > 1e-6
	}
	if !keepsForm || d.Blocklength != p.Blocklength || d.LogTerm != p.LogTerm {
		t.Errorf("%+v: design %+v breaks its form", p, d)
	}
	if warns(s, "converge") || warns(s, "confirmed") || warns(s, "silent") != silenced {
		t.Errorf("%+v: design %+v has warnings %q", p, d, s.Outage.Warnings)
	}
	return merit
}

func wantAtLeast(t *testing.T, what string, merit, bound float64) {
	t.Helper()
	if !(merit >= bound-slack) {
		t.Errorf("%s: the merit %.10g is below %.10g", what, merit, bound)
	}
}

func wantNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if got != want && !(math.Abs(got/want-1) <= tolerance) {
		t.Errorf("%s is %.12g, want %.12g", what, got, want)
	}
}

// given is a problem in the vocabulary of a spec.
type given struct {
	Scheme, Model, Allocation, Objective, Lengths string
	Channel                                       model.Process
	Rounds, Delay, Antennas                       int
	Rho, Rate, Blocklength                        float64
	Gains, Powers                                 []float64
	NakagamiM                                     float64 `json:"nakagami_m"`
	MaxOutage                                     float64 `json:"max_outage"`
	MinGoodput                                    float64 `json:"min_goodput"`
	CircuitPower                                  float64 `json:"circuit_power"`
	AmplifierEfficiency                           float64 `json:"amplifier_efficiency"`
	MaxPower                                      float64 `json:"max_power"`
	MaxAveragePower                               float64 `json:"max_average_power"`
	MaxLongTermPower                              float64 `json:"max_long_term_power"`
	MaxLength                                     float64 `json:"max_length"`
}

func (g given) problem() model.Problem {
	p := model.Problem{
		Scheme:  schemes[slices.IndexFunc(schemes, func(s model.Scheme) bool { return s.String() == g.Scheme })],
		Channel: model.Channel{Process: g.Channel, Rho: g.Rho, Gains: g.Gains, Delay: g.Delay, NakagamiM: g.NakagamiM, Antennas: g.Antennas},
		Rounds:  g.Rounds, MaxOutage: cmp.Or(g.MaxOutage, 1), MinGoodput: g.MinGoodput, Rate: g.Rate, Uniform: g.Allocation == "uniform",
		Radio:  model.Radio{CircuitPower: g.CircuitPower, AmplifierEfficiency: g.AmplifierEfficiency},
		Powers: g.Powers, Blocklength: g.Blocklength,
		MaxPower: g.MaxPower, MaxAveragePower: g.MaxAveragePower, MaxLongTermPower: g.MaxLongTermPower, MaxLength: g.MaxLength,
	}
	for o := range model.LeastConsumedPower + 1 {
		if o.String() == g.Objective {
			p.Objective = o
		}
	}
	if g.Lengths == "optimised" {
		p.Lengths = freeLengths(g.Rounds)
	}
	return p
}

func freeLengths(rounds int) []float64 {
	return append([]float64{1}, slices.Repeat([]float64{free}, rounds-1)...)
}

// reference is a problem with the best design that another program found.
type reference struct {
	Given given
	Want  struct {
		model.Design
		Outage []float64 `json:"round_outage"`
	}
}

func references(t testing.TB, name string) (cases []reference) {
	data, err := os.ReadFile("testdata/" + name + ".json")
	if err == nil {
		err = json.Unmarshal(data, &cases)
	}
	if err != nil || len(cases) == 0 {
		t.Fatalf("%d cases: %v", len(cases), err)
	}
	return cases
}

func TestReferenceOptima(t *testing.T) {
	for _, name := range []string{"optima", "designs"} {
		for i, c := range references(t, name) {
			t.Run(fmt.Sprint(name, i), func(t *testing.T) {
				p, m := c.Given.problem(), model.OutageModel(model.Exact{})
				if c.Given.Model == "asymptotic" {
					m = model.Asymptotic{}
				}
				want, _ := judge(p, c.Want.Design, c.Want.Outage)
				// A much better result would mean that another problem was solved.
				if s, got := solve(t, p, m); !(got >= want-1e-6 && got < want+1e-4) {
					t.Errorf("%+v: merit %.9g with %+v, want %.9g", p, got, s.Design, want)
				}
			})
		}
	}
}

// A flat optimum hides errors in the powers, so they are tested themselves.
func TestOptimumIsAccurate(t *testing.T) {
	// From a quadrature and a root of the derivative in mpmath, at 30 digits.
	p := model.Problem{Scheme: model.TypeI, Rounds: 5, Channel: model.Channel{Rho: 0.5}, MaxOutage: 1, MinGoodput: 2, Uniform: true}
	s, _ := solve(t, p, model.Exact{})
	wantNear(t, "the uniform power", s.Design.Powers[0], 4.20334475319, 3e-7)
	wantNear(t, "its outage", s.Outage.Rounds[4], 0.05842569094, 1e-6)

	// Theorem 2 is exact for Type I and CC, so there the search must find the closed form.
	for _, scheme := range schemes[:2] {
		for _, rounds := range []int{1, 2, 5, 12} {
			for _, maxOutage := range []float64{1, 1e-6} {
				p := model.Problem{Scheme: scheme, Rounds: rounds, Channel: model.Channel{Rho: 0.7}, MaxOutage: maxOutage, MinGoodput: 2}
				want, err := model.ClosedForm(p)
				if err != nil {
					t.Fatal(err)
				}
				got, _ := solve(t, p, model.Asymptotic{})
				wantNear(t, fmt.Sprint(p, ": the rate"), got.Design.Rate, want.Design.Rate, 1e-6)
				for l, power := range want.Design.Powers {
					wantNear(t, fmt.Sprint(p, ": power ", l+1), got.Design.Powers[l], power, 2e-6)
				}
			}
		}
	}
}

func paperProblem(scheme model.Scheme, rounds int) model.Problem {
	return model.Problem{Scheme: scheme, Channel: model.Channel{Rho: 0.5}, Rounds: rounds, MaxOutage: 1e-4, MinGoodput: 2}
}

func benchmark(b *testing.B, name string, p model.Problem) {
	b.Run(name, func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			if _, err := search.Optimize(b.Context(), p, model.Exact{}); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func BenchmarkSearch(b *testing.B) {
	for _, scheme := range schemes {
		for _, rounds := range []int{2, 5, 10, 20} {
			benchmark(b, fmt.Sprintf("%v/L=%d", scheme, rounds), paperProblem(scheme, rounds))
		}
	}
}

func BenchmarkChannels(b *testing.B) {
	for _, c := range []struct {
		name    string
		rounds  int
		channel model.Channel
	}{
		{"markov", 5, model.Channel{Process: model.Markov, Rho: 0.5}},
		{"nakagami", 5, model.Channel{Rho: 0.5, NakagamiM: 2}},
		{"jakes", 4, model.Channel{Process: model.Jakes, Doppler: 0.1}},
	} {
		for _, scheme := range schemes {
			p := paperProblem(scheme, c.rounds)
			p.Channel = c.channel
			benchmark(b, fmt.Sprintf("%s/%v", c.name, scheme), p)
		}
	}
}

func BenchmarkDesigns(b *testing.B) {
	for i, c := range references(b, "designs") {
		benchmark(b, fmt.Sprint(i), c.Given.problem())
	}
}
