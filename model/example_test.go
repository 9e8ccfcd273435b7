package model_test

import (
	"context"
	"fmt"
	"log"

	"harqlab/model"
)

// Two rounds of chase combining at 10 dB, on the paper's channel.
func Example() {
	design := model.Design{Powers: []float64{10, 10}, Rate: 2}
	outage, err := model.Exact{}.Outage(context.Background(), model.CC, model.Channel{Rho: 0.5}, design)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("outage %.5f, %.4f bit/J\n", outage.Rounds[1], design.Metrics(outage.Rounds).EnergyEfficiency)
	// Output: outage 0.04631, 0.1515 bit/J
}

// The paper's design is safe: its true outage is below the target.
func ExampleClosedForm() {
	problem := model.Problem{Scheme: model.TypeI, Channel: model.Channel{Rho: 0.5}, Rounds: 2, MaxOutage: 1e-3, MinGoodput: 2}
	solution, err := model.ClosedForm(problem)
	if err != nil {
		log.Fatal(err)
	}
	outage, err := model.Exact{}.Outage(context.Background(), problem.Scheme, problem.Channel, solution.Design)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("powers %.1f, safe: %t\n", solution.Design.Powers, outage.Rounds[1] <= problem.MaxOutage)
	// Output: powers [41.7 289.0], safe: true
}

// At high SNR, two antennas and two rounds give the diversity order four.
func ExampleChannel() {
	channel := model.Channel{Process: model.Jakes, Doppler: 0.1, Antennas: 2}
	var outages []float64
	for _, power := range []float64{1e3, 1e4} {
		outage, err := model.Asymptotic{}.Outage(context.Background(), model.IR, channel, model.Design{Powers: []float64{power, power}, Rate: 2})
		if err != nil {
			log.Fatal(err)
		}
		outages = append(outages, outage.Rounds[1])
	}
	fmt.Printf("10 dB more divides the outage by %.0f\n", outages[0]/outages[1])
	// Output: 10 dB more divides the outage by 10000
}
