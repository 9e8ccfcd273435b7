package model_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"harqlab/model"
	"harqlab/model/search"
)

// κ∞ is Somos' quadratic recurrence constant.
func TestKappa(t *testing.T) {
	wantRelative(t, "κ₃", model.Kappa(3), math.Pow(2, 0.25)*math.Pow(3, 0.125), 1e-15)
	wantRelative(t, "κ∞", model.Kappa(model.ManyRounds), 1.661687949633594, 1e-15)
}

// The paper's efficiency formulas reach the closed form's value by another
// route than its powers: η = ψ·θ·T₀·α^c/(2^R − 1) for Type I, that times
// κ^(1/(1 − 2^−L)) for CC, and ψ·θ·T₀/Λ(R) for IR.
func TestEfficiencyFromThetaKappaAndLambda(t *testing.T) {
	for _, rounds := range []int{1, 2, 5, 12} {
		for _, goodput := range []float64{0.01, 2, 10} {
			channel := model.Channel{Rho: 0.7, Gains: []float64{1.5}, Delay: rounds % 2}
			theta, err := model.Theta(channel, rounds)
			if err != nil {
				t.Fatal(err)
			}
			n := math.Ldexp(1, rounds)
			front := math.Pow(2, float64(rounds)/(1-1/n)-2) / (n - 1) * theta * goodput
			for name, scheme := range schemeByName {
				s, m := solveClosedForm(t, model.Problem{Scheme: scheme, Channel: channel, Rounds: rounds, MaxOutage: 0.01, MinGoodput: goodput})
				want := front * math.Pow(s.Outage.Rounds[rounds-1], 1/(n-1)) / (math.Exp2(s.Design.Rate) - 1)
				switch scheme {
				case model.CC:
					want *= math.Pow(model.Kappa(rounds), 1/(1-1/n))
				case model.IR:
					low, lambda, high, err := model.Lambda(rounds, goodput, s.Design.Rate)
					if err != nil || low > lambda*(1+1e-14) || lambda > high*(1+1e-14) {
						t.Errorf("L=%d, T₀=%g: Λ = %g is not in [%g, %g]: %v", rounds, goodput, lambda, low, high, err)
					}
					want = front / lambda
				}
				wantRelative(t, fmt.Sprint(name, rounds, goodput), m.EnergyEfficiency, want, 1e-11)
			}
		}
	}
}

func TestManyRoundsReachTheLimit(t *testing.T) {
	channel := model.Channel{Rho: 0.5}
	for name, scheme := range schemeByName {
		for _, goodput := range []float64{1e-9, 2, 10} {
			low, high, err := model.EfficiencyLimit(scheme, channel, goodput)
			if err != nil {
				t.Fatal(err)
			}
			_, m := solveClosedForm(t, model.Problem{Scheme: scheme, Channel: channel, Rounds: 64, MaxOutage: 1e-4, MinGoodput: goodput})
			if eta := m.EnergyEfficiency; eta < low*(1-1e-12) || eta > high*(1+1e-12) || (scheme != model.IR && low != high) {
				t.Errorf("%s, T₀=%g: η = %g, limit in [%g, %g]", name, goodput, eta, low, high)
			}
		}
		ceiling, _ := model.Ceilings(scheme)
		_, m := solveClosedForm(t, model.Problem{Scheme: scheme, Rounds: 64, MaxOutage: 1, MinGoodput: 1e-9})
		wantRelative(t, name+" at T₀ → 0", m.EnergyEfficiency, ceiling, 1e-8)
	}
}

// At a vanishing rate the best design of Type I spends P = 2^R − 1 in each of
// its independent rounds, which reaches the ceiling whatever their number.
func TestExactCeilingOfTypeI(t *testing.T) {
	_, ceiling := model.Ceilings(model.TypeI)
	for _, rounds := range []int{1, 3} {
		p := model.Problem{Scheme: model.TypeI, Rounds: rounds, MaxOutage: 1, Rate: 1e-9}
		best, err := search.Optimize(t.Context(), p, model.Exact{})
		if err != nil {
			t.Fatal(err)
		}
		wantRelative(t, fmt.Sprint(rounds, " rounds"), best.Design.Metrics(best.Outage.Rounds).EnergyEfficiency, ceiling, 1e-7)
	}
}

// With many weak rounds at a small rate, CC stops just when it has enough, and
// so comes near Shannon's limit from below.
func TestExactCeilingOfCombining(t *testing.T) {
	const rounds, rate = 32, 1e-6
	d := model.Design{Powers: slices.Repeat([]float64{rate * math.Ln2 / 16}, rounds), Rate: rate}
	out, err := model.Exact{}.Outage(t.Context(), model.CC, model.Channel{}, d)
	if err != nil {
		t.Fatal(err)
	}
	// A packet takes 1 + Poisson(16) rounds, where the limit allows 16.
	_, ceiling := model.Ceilings(model.CC)
	wantRelative(t, "η", d.Metrics(out.Rounds).EnergyEfficiency, ceiling*16/17, 1e-3)
}
