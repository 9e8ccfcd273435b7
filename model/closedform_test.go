package model_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/mat"

	"harqlab/model"
)

var schemeByName = map[string]model.Scheme{"type1": model.TypeI, "cc": model.CC, "ir": model.IR}

func wantRelative(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s = %.15g, want %.15g within %g relative", what, got, want, tolerance)
	}
}

func solveClosedForm(t *testing.T, p model.Problem) (model.Solution, model.Metrics) {
	t.Helper()
	s, err := model.ClosedForm(p)
	if err != nil {
		t.Fatalf("ClosedForm(%+v): %v", p, err)
	}
	return s, s.Design.Metrics(s.Outage.Rounds)
}

func TestClosedFormMatchesReference(t *testing.T) {
	data, err := os.ReadFile("testdata/closed-form.json")
	if err != nil {
		t.Fatal(err)
	}
	var cases []struct {
		Given struct {
			Scheme        string
			Rounds, Delay int
			Rho, Rate     float64
			Gains         []float64
			MaxOutage     float64 `json:"max_outage"`
			MinGoodput    float64 `json:"min_goodput"`
		}
		Want struct {
			Rate     float64
			Powers   []float64
			Outage   []float64 `json:"round_outage"`
			Power    float64   `json:"average_power"`
			Energy   float64   `json:"energy_efficiency"`
			Spectral float64   `json:"spectral_efficiency"`
		}
	}
	if err := json.Unmarshal(data, &cases); err != nil || len(cases) == 0 {
		t.Fatalf("%d cases: %v", len(cases), err)
	}
	for i, c := range cases {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			g := c.Given
			p := model.Problem{
				Scheme: schemeByName[g.Scheme], Channel: model.Channel{Rho: g.Rho, Gains: g.Gains, Delay: g.Delay},
				Rounds: g.Rounds, MaxOutage: g.MaxOutage, MinGoodput: g.MinGoodput, Rate: g.Rate,
			}
			s, m := solveClosedForm(t, p)
			scored, err := model.Asymptotic{}.Outage(t.Context(), p.Scheme, p.Channel, s.Design)
			if err != nil {
				t.Fatal(err)
			}
			wantRelative(t, "rate", s.Design.Rate, c.Want.Rate, 1e-9)
			wantRelative(t, "average power", m.AveragePower, c.Want.Power, 1e-9)
			wantRelative(t, "energy efficiency", m.EnergyEfficiency, c.Want.Energy, 1e-9)
			wantRelative(t, "spectral efficiency", m.SpectralEfficiency, c.Want.Spectral, 1e-9)
			for l := range g.Rounds {
				wantRelative(t, fmt.Sprint("power ", l+1), s.Design.Powers[l], c.Want.Powers[l], 1e-9)
				wantRelative(t, fmt.Sprint("outage ", l+1), s.Outage.Rounds[l], c.Want.Outage[l], 1e-9)
				wantRelative(t, fmt.Sprint("rescored outage ", l+1), scored.Rounds[l], c.Want.Outage[l], 1e-9)
			}
		})
	}
}

// At a fixed rate the closed form is the exact optimum of the asymptotic
// problem, so no feasible neighbour beats it.
func TestClosedFormBeatsItsNeighbours(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	feasible := 0
	for range 300 {
		p := model.Problem{
			Scheme: model.Scheme(1 + rng.IntN(3)), Channel: model.Channel{Rho: 0.9 * rng.Float64(), Delay: rng.IntN(2)},
			Rounds: 1 + rng.IntN(6), MaxOutage: math.Pow(10, -4*rng.Float64()), MinGoodput: 2 * rng.Float64(), Rate: 2,
		}
		s, best := solveClosedForm(t, p)
		for l := range s.Design.Powers {
			s.Design.Powers[l] *= math.Exp(0.05 * rng.NormFloat64())
		}
		out, err := model.Asymptotic{}.Outage(t.Context(), p.Scheme, p.Channel, s.Design)
		if err != nil {
			t.Fatal(err)
		}
		if m := s.Design.Metrics(out.Rounds); out.Rounds[p.Rounds-1] <= p.MaxOutage && m.Goodput >= p.MinGoodput {
			feasible++
			if m.EnergyEfficiency > best.EnergyEfficiency {
				t.Errorf("%+v: a neighbour reaches %g, above the closed form's %g", p, m.EnergyEfficiency, best.EnergyEfficiency)
			}
		}
	}
	if feasible < 100 {
		t.Errorf("only %d neighbours were feasible", feasible)
	}
}

// ℓ(L, ρ) is the determinant of the rounds' correlation matrix, and Type I at
// R = 1 with unit powers has the asymptotic outage 1/ℓ.
func TestAsymptoticFollowsTheCorrelationDeterminant(t *testing.T) {
	design := model.Design{Powers: []float64{1, 1, 1, 1, 1}, Rate: 1}
	for _, c := range []model.Channel{{Rho: 0}, {Rho: 0.5}, {Rho: 0.99}, {Rho: 0.9, Delay: 3}} {
		matrix := mat.NewSymDense(5, nil)
		for i := range 5 {
			for j := range i {
				matrix.SetSym(i, j, c.Correlation(i)*c.Correlation(j))
			}
			matrix.SetSym(i, i, 1)
		}
		out, err := model.Asymptotic{}.Outage(t.Context(), model.TypeI, c, design)
		if err != nil {
			t.Fatal(err)
		}
		wantRelative(t, fmt.Sprintf("%+v", c), out.Rounds[4], 1/mat.Det(matrix), 1e-12)
	}
}

func TestAsymptoticOutageAboveOneIsKeptAndReported(t *testing.T) {
	s, _ := solveClosedForm(t, model.Problem{Scheme: model.IR, Channel: model.Channel{Rho: 0.5}, Rounds: 5, MaxOutage: 1e-4, MinGoodput: 10})
	if !scalar.EqualWithinAbs(s.Outage.Rounds[0], 5.62, 0.005) {
		t.Errorf("first round: %g, want 5.62", s.Outage.Rounds[0])
	}
	if len(s.Outage.Warnings) != 1 || !strings.Contains(s.Outage.Warnings[0], "exceeds 1") {
		t.Errorf("warnings: %q", s.Outage.Warnings)
	}
}

func TestClosedFormAtFullCorrelation(t *testing.T) {
	p := model.Problem{Scheme: model.CC, Channel: model.Channel{Rho: 1}, Rounds: 1, MaxOutage: 0.01, Rate: 2}
	s, _ := solveClosedForm(t, p)
	wantRelative(t, "power of one round", s.Design.Powers[0], 300, 1e-12)
	p.Rounds = 2
	if _, err := model.ClosedForm(p); !errors.Is(err, model.ErrNoValue) {
		t.Errorf("two rounds: %v, want ErrNoValue", err)
	}
}

func TestClosedFormRefusesBadProblems(t *testing.T) {
	for want, spoil := range map[string]func(*model.Problem){
		"unknown scheme":       func(p *model.Problem) { p.Scheme = 0 },
		"0 rounds":             func(p *model.Problem) { p.Rounds = 0 },
		"maximum outage NaN":   func(p *model.Problem) { p.MaxOutage = math.NaN() },
		"min_goodput":          func(p *model.Problem) { p.MinGoodput = 0 },
		"rate 2 is not":        func(p *model.Problem) { p.Rate = 2 },
		"rho 1.5":              func(p *model.Problem) { p.Channel.Rho = 1.5 },
		"3 gains for 2 rounds": func(p *model.Problem) { p.Channel.Gains = []float64{1, 2, 3} },
		"uniform":              func(p *model.Problem) { p.Uniform = true },
		"2^R exceeds":          func(p *model.Problem) { p.MinGoodput = 2000 },
		"range of a float64":   func(p *model.Problem) { p.Rounds, p.MaxOutage, p.MinGoodput = 1, 1e-300, 60 },
	} {
		p := model.Problem{Scheme: model.IR, Rounds: 2, MaxOutage: 0.1, MinGoodput: 2}
		spoil(&p)
		if _, err := model.ClosedForm(p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: error %v, want one with %q", p, err, want)
		}
	}
}

func BenchmarkClosedForm(b *testing.B) {
	p := model.Problem{Scheme: model.IR, Channel: model.Channel{Rho: 0.5}, Rounds: 5, MaxOutage: 1, MinGoodput: 2}
	b.ReportAllocs()
	for b.Loop() {
		if _, err := model.ClosedForm(p); err != nil {
			b.Fatal(err)
		}
	}
}
