package search_test

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"harqlab/model"
	"harqlab/model/search"
)

var schemes = []model.Scheme{model.TypeI, model.CC, model.IR}

func warns(s model.Solution, part string) bool {
	return slices.ContainsFunc(s.Outage.Warnings, func(w string) bool { return strings.Contains(w, part) })
}

// solve returns the optimum and its energy efficiency, having checked what every
// solution promises.
func solve(t testing.TB, p model.Problem, m model.OutageModel) (model.Solution, float64) {
	t.Helper()
	s, err := search.Optimize(t.Context(), p, m)
	if err != nil {
		t.Fatalf("%+v: %v", p, err)
	}
	outage, err := m.Outage(t.Context(), p.Scheme, p.Channel, s.Design)
	if err != nil || !slices.Equal(outage.Rounds, s.Outage.Rounds) {
		t.Fatalf("%+v: outage %v, but the model gives %v, %v", p, s.Outage.Rounds, outage.Rounds, err)
	}
	metrics := s.Design.Metrics(outage.Rounds)
	if last := outage.Rounds[p.Rounds-1]; !(last <= p.MaxOutage && metrics.Goodput >= p.MinGoodput) {
		t.Errorf("%+v: infeasible, with outage %v and goodput %v", p, last, metrics.Goodput)
	}
	if p.Rate != 0 && s.Design.Rate != p.Rate || p.Uniform && slices.Min(s.Design.Powers) != slices.Max(s.Design.Powers) {
		t.Errorf("%+v: design %+v breaks its form", p, s.Design)
	}
	if warns(s, "converge") || warns(s, "confirmed") || warns(s, "silent") != slices.Contains(s.Design.Powers, 0) {
		t.Errorf("%+v: design %+v has warnings %q", p, s.Design, s.Outage.Warnings)
	}
	return s, metrics.EnergyEfficiency
}

func TestOptimizeMatchesReference(t *testing.T) {
	data, err := os.ReadFile("testdata/optima.json")
	if err != nil {
		t.Fatal(err)
	}
	var cases []struct {
		Given struct {
			model.Channel
			Scheme, Model, Allocation string
			Rounds                    int
			MaxOutage                 float64 `json:"max_outage"`
			MinGoodput                float64 `json:"min_goodput"`
		}
		Want struct {
			Efficiency float64 `json:"energy_efficiency"`
		}
	}
	if err := json.Unmarshal(data, &cases); err != nil || len(cases) == 0 {
		t.Fatalf("%d cases: %v", len(cases), err)
	}
	models := map[string]model.OutageModel{"exact": model.Exact{}, "asymptotic": model.Asymptotic{}}
	for i, c := range cases {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			g := c.Given
			p := model.Problem{
				Scheme:  schemes[slices.IndexFunc(schemes, func(s model.Scheme) bool { return s.String() == g.Scheme })],
				Channel: g.Channel, Rounds: g.Rounds, MaxOutage: g.MaxOutage, MinGoodput: g.MinGoodput, Uniform: g.Allocation == "uniform",
			}
			if s, got := solve(t, p, models[g.Model]); got < c.Want.Efficiency*(1-1e-6) {
				t.Errorf("%+v: efficiency %.9g with %+v, want %.9g", p, got, s.Design, c.Want.Efficiency)
			}
		})
	}
}

func BenchmarkSearch(b *testing.B) {
	for _, scheme := range schemes {
		for _, rounds := range []int{2, 5, 10, 20} {
			p := model.Problem{Scheme: scheme, Channel: model.Channel{Rho: 0.5}, Rounds: rounds, MaxOutage: 1e-4, MinGoodput: 2}
			b.Run(fmt.Sprintf("%v/L=%d", scheme, rounds), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					if _, err := search.Optimize(b.Context(), p, model.Exact{}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
