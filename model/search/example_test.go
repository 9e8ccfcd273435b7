package search_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"harqlab/model"
	"harqlab/model/search"
)

// The paper's problem: the highest energy efficiency at a given outage and goodput.
func ExampleOptimize() {
	problem := model.Problem{Scheme: model.IR, Channel: model.Channel{Rho: 0.5}, Rounds: 3, MaxOutage: 1e-3, MinGoodput: 2}
	best, err := search.Optimize(context.Background(), problem, model.Exact{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("powers %.3g at rate %.4g\n", best.Design.Powers, best.Design.Rate)
	fmt.Printf("%.3g bit/J, held back by %v\n", best.Design.Metrics(best.Outage.Rounds).EnergyEfficiency, best.Active)
	// Output:
	// powers [5.67 8.02 32.8] at rate 2.002
	// 0.185 bit/J, held back by [min_goodput max_outage]
}

// With circuit power the best rate needs no minimum goodput. Here the first
// round's power is pinned, and the others are limited.
func ExampleOptimize_radio() {
	problem := model.Problem{
		Scheme: model.CC, Channel: model.Channel{Process: model.Markov, Rho: 0.8}, Rounds: 3, MaxOutage: 1e-2,
		Radio:  model.Radio{CircuitPower: 20, AmplifierEfficiency: 0.35},
		Powers: []float64{10, model.Optimised, model.Optimised}, MaxPower: 15,
	}
	best, err := search.Optimize(context.Background(), problem, model.Exact{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("powers %.3g at rate %.3g, held back by %v\n", best.Design.Powers, best.Design.Rate, best.Active)
	// Output:
	// powers [10 12.2 15] at rate 1.97, held back by [max_power max_outage]
}

func ExampleOptimize_infeasible() {
	problem := model.Problem{Scheme: model.TypeI, Rounds: 2, Rate: 1, MaxOutage: 1e-3, MaxPower: 10}
	_, err := search.Optimize(context.Background(), problem, model.Exact{})
	fmt.Println(err)
	// Output:
	// no value: max_outage 0.001 cannot be met: the lowest outage within max_power is 0.00906
}

// gapped is a user's own model: Type I over independent Rayleigh rounds, with a
// code that needs gap times the SNR of an ideal one.
type gapped struct{ gap float64 }

// threshold returns the fade below which a round with this power fails.
func (m gapped) threshold(rate, power float64) float64 { return m.gap * (math.Exp2(rate) - 1) / power }

func (m gapped) Estimate(_ context.Context, _ model.Scheme, _ model.Channel, d model.Design) ([]float64, error) {
	rounds, p := make([]float64, len(d.Powers)), 1.0
	for l, power := range d.Powers {
		p *= -math.Expm1(-m.threshold(d.Rate, power))
		rounds[l] = p
	}
	return rounds, nil
}

func (m gapped) Outage(ctx context.Context, s model.Scheme, c model.Channel, d model.Design) (model.Outage, error) {
	rounds, err := m.Estimate(ctx, s, c, d)
	return model.Outage{Rounds: rounds}, err
}

// Derivatives gives the gradients by ln R and each ln P, and no Hessians.
func (m gapped) Derivatives(ctx context.Context, s model.Scheme, c model.Channel, d model.Design, _ [][]float64) (model.Derivatives, error) {
	rounds, err := m.Estimate(ctx, s, c, d)
	byRate := d.Rate * math.Ln2 / (1 - math.Exp2(-d.Rate)) // ∂ ln threshold / ∂ ln R
	var all model.Derivatives
	for l, p := range rounds {
		gradient := make([]float64, 1+len(rounds))
		for k, power := range d.Powers[:l+1] {
			if power > 0 {
				t := m.threshold(d.Rate, power)
				slope := p * t / math.Expm1(t) // ∂p_l / ∂ ln t
				gradient[0] += slope * byRate
				gradient[1+k] = -slope
			}
		}
		all.Gradient = append(all.Gradient, gradient)
	}
	return all, err
}

// A model needs only the method Outage. With Estimate and Derivatives it is a
// [model.Differentiable], and is searched faster. A gap of 2 doubles every power.
func ExampleOptimize_ownModel() {
	problem := model.Problem{Scheme: model.TypeI, Rounds: 3, MaxOutage: 1e-3, MinGoodput: 1}
	for _, m := range []model.OutageModel{model.Exact{}, gapped{gap: 2}} {
		best, err := search.Optimize(context.Background(), problem, m)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%.4g\n", best.Design.Powers)
	}
	// Output:
	// [3.395 7.468 31.59]
	// [6.79 14.94 63.19]
}

func ExampleBroken() {
	problem := model.Problem{Scheme: model.CC, Rounds: 2, MaxOutage: 0.01, MaxPower: 20, MaxAveragePower: 20}
	design := model.Design{Powers: []float64{10, 30}, Rate: 2}
	fmt.Println(search.Broken(problem, design, []float64{0.26, 0.013}, 0))
	// Output:
	// [max_power max_outage]
}
