package search_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"harqlab/model"
)

// slack is what a search may leave of the optimum.
const slack = 1e-7

func wantAtLeast(t *testing.T, what string, got, bound float64) {
	t.Helper()
	if !(got >= bound*(1-slack)) {
		t.Errorf("%s: %.10g is below %.10g", what, got, bound)
	}
}

func efficiency(t *testing.T, p model.Problem, d model.Design) (eta float64, feasible bool) {
	t.Helper()
	out, err := model.Exact{}.Outage(t.Context(), p.Scheme, p.Channel, d)
	if err != nil {
		t.Fatal(err)
	}
	m := d.Metrics(out.Rounds)
	return m.EnergyEfficiency, out.Rounds[p.Rounds-1] <= p.MaxOutage && m.Goodput >= p.MinGoodput
}

func TestExactOptimumBeatsEveryRestriction(t *testing.T) {
	for i := range 60 {
		rng := rand.New(rand.NewPCG(uint64(i), 1))
		pick := func(options ...float64) float64 { return options[rng.IntN(len(options))] }
		p := model.Problem{
			Scheme: schemes[i%3], Rounds: 1 + rng.IntN(6),
			Channel:   model.Channel{Rho: pick(0, 0.5, 0.5, 0.8, 0.95, 0.999, 1), Delay: int(pick(0, 0, 2))},
			MaxOutage: pick(1, 0.1, 1e-2, 1e-4, 1e-12), MinGoodput: pick(1e-3, 0.5, 2, 10),
		}
		t.Run(fmt.Sprintf("%v", p), func(t *testing.T) {
			s, best := solve(t, p, model.Exact{})
			wantAtLeast(t, "the ceiling 1/ln 2", 1/math.Ln2, best)
			if paper, err := model.ClosedForm(p); err == nil {
				eta, _ := efficiency(t, p, paper.Design)
				wantAtLeast(t, "against the closed form", best, eta)
			}
			for name, restrict := range map[string]func(*model.Problem){
				"uniform powers":  func(p *model.Problem) { p.Uniform = true },
				"fewer rounds":    func(p *model.Problem) { p.Rounds = max(1, p.Rounds-1) },
				"less outage":     func(p *model.Problem) { p.MaxOutage /= 2 },
				"more goodput":    func(p *model.Problem) { p.MinGoodput *= 1.01 },
				"a fixed rate":    func(p *model.Problem) { p.Rate = 1.02 * s.Design.Rate },
				"a weaker scheme": func(p *model.Problem) { p.Scheme = max(model.TypeI, p.Scheme-1) },
			} {
				restricted := p
				restrict(&restricted)
				_, eta := solve(t, restricted, model.Exact{})
				wantAtLeast(t, "against "+name, best, eta)
			}
			p.Rate = s.Design.Rate
			_, eta := solve(t, p, model.Exact{})
			wantAtLeast(t, "with the rate fixed at its optimum", eta, best)
		})
	}
}

func TestOptimumRisesWithRoundsUpTo32(t *testing.T) {
	for _, p := range []model.Problem{
		{Scheme: model.TypeI, Channel: model.Channel{Rho: 0.5}, MaxOutage: 1e-4, MinGoodput: 2},
		{Scheme: model.TypeI, Channel: model.Channel{Rho: 0.97}, MaxOutage: 1, MinGoodput: 2},
		{Scheme: model.CC, Channel: model.Channel{Rho: 0.99}, MaxOutage: 1e-30, MinGoodput: 0.5},
		{Scheme: model.CC, Channel: model.Channel{Rho: 1}, MaxOutage: 1, MinGoodput: 0.1},
		{Scheme: model.IR, Channel: model.Channel{Rho: 0.5}, MaxOutage: 1e-4, MinGoodput: 2},
	} {
		var before float64
		for p.Rounds = 1; p.Rounds <= 32; p.Rounds++ {
			_, eta := solve(t, p, model.Exact{})
			wantAtLeast(t, fmt.Sprint(p), eta, before)
			before = eta
		}
	}
}

// gridSearch is the paper's method. It tries every design on a grid of the rate
// and the logarithms of the powers, with silence, and refines about the best.
func gridSearch(t *testing.T, p model.Problem, points int) (best float64) {
	centre, width := slices.Repeat([]float64{2.5}, p.Rounds+1), 6.0
	centre[0] = -2 // ln(R/T₀ − 1)
	for range 4 {
		middle := slices.Clone(centre)
		for cell := range int(math.Pow(float64(points+1), float64(p.Rounds+1))) {
			at, values := make([]float64, p.Rounds+1), make([]float64, p.Rounds+1)
			for v := range at {
				at[v] = middle[v]
				if i := cell % (points + 1); i < points {
					at[v] += width * (float64(i)/float64(points-1) - 0.5)
					values[v] = math.Exp(at[v])
				}
				cell /= points + 1
			}
			if values[0] == 0 || slices.Max(values[1:]) == 0 {
				continue
			}
			eta, feasible := efficiency(t, p, model.Design{Rate: p.MinGoodput * (1 + values[0]), Powers: values[1:]})
			if feasible && eta > best {
				best, centre = eta, at
			}
		}
		width /= 2.5
	}
	return best
}

func TestOptimizeAgreesWithGridSearch(t *testing.T) {
	for _, c := range []struct {
		scheme         model.Scheme
		rounds, points int
		rho, maxOutage float64
	}{
		{model.TypeI, 1, 21, 0.5, 1},
		{model.TypeI, 2, 15, 0.5, 1e-2},
		{model.TypeI, 3, 9, 0.95, 1},
		{model.CC, 2, 15, 0.9, 0.1},
		{model.CC, 3, 9, 0.5, 1e-2},
		{model.IR, 2, 7, 0.5, 1},
		{model.IR, 3, 9, 1, 0.1},
	} {
		p := model.Problem{Scheme: c.scheme, Rounds: c.rounds, Channel: model.Channel{Rho: c.rho}, MaxOutage: c.maxOutage, MinGoodput: 2}
		_, found := solve(t, p, model.Exact{})
		grid := gridSearch(t, p, c.points)
		wantAtLeast(t, fmt.Sprint(p, " against the grid"), found, grid)
		wantAtLeast(t, fmt.Sprint(p, ": the grid, but for its spacing"), grid, 0.98*found)
	}
}

// With equal gains the active rounds are the last, even where other patterns tie.
func TestSilentRoundsComeFirst(t *testing.T) {
	for _, rho := range []float64{0.5, 0.9, 0.99, 1} {
		for rounds := 2; rounds <= 12; rounds++ {
			p := model.Problem{Scheme: model.TypeI, Rounds: rounds, Channel: model.Channel{Rho: rho}, MaxOutage: 1, Rate: 2}
			s, _ := solve(t, p, model.Exact{})
			first := slices.IndexFunc(s.Design.Powers, func(power float64) bool { return power > 0 })
			if slices.Contains(s.Design.Powers[first:], 0) {
				t.Errorf("%v: powers %v", p, s.Design.Powers)
			}
		}
	}
}
