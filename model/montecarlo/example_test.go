package montecarlo_test

import (
	"context"
	"fmt"
	"log"

	"harqlab/model"
	"harqlab/model/montecarlo"
)

// The default 100,000 samples measure an outage that plain counting would see
// about once in a billion packets.
func ExampleModel() {
	channel := model.Channel{Process: model.Jakes, Doppler: 0.1, Antennas: 2}
	design := model.Design{Rate: 2, Powers: []float64{50, 100, 200}}
	out, err := montecarlo.Model{Seed: 1}.Outage(context.Background(), model.IR, channel, design)
	if err != nil {
		log.Fatal(err)
	}
	for l, p := range out.Rounds {
		fmt.Printf("round %d: %.0e ± %.0f%%\n", l+1, p, 100*(out.High[l]-p)/p)
	}
	// Output:
	// round 1: 2e-03 ± 1%
	// round 2: 9e-07 ± 1%
	// round 3: 1e-09 ± 1%
}
