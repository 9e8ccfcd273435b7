package nr_test

import (
	"context"
	"fmt"
	"log"

	"harqlab/model"
	"harqlab/model/nr"
	"harqlab/model/search"
)

func ExampleSchedule() {
	link, err := nr.Schedule(1, 13, 47)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d bits in %d coded bits: %.2f bit/s/Hz\n", link.TBS, link.CodedBits, link.Rate())
	// Output: 13064 bits in 27072 coded bits: 1.93 bit/s/Hz
}

func ExampleConfig_Validate() {
	fmt.Println(nr.Config{TBS: 13065, Modulation: nr.QAM16, CodedBits: 26128}.Validate())
	// Output: tbs 13065 cannot be cut into NR's 2 equal code blocks; the nearest sizes that can are 13064 and 13066
}

// The powers that send a short block with the least energy, for an outage of 1e-3.
func ExampleCalibrate() {
	ctx := context.Background()
	link, err := nr.Schedule(1, 5, 2)
	if err != nil {
		log.Fatal(err)
	}
	calibrated, err := nr.Calibrate(ctx, link, model.CC, 2, 1)
	if err != nil {
		log.Fatal(err)
	}
	problem := model.Problem{Scheme: model.CC, Channel: model.Channel{Rho: 0.5}, Rounds: 2, MaxOutage: 1e-3, Rate: link.Rate()}
	best, err := search.Optimize(ctx, problem, calibrated)
	if err != nil {
		log.Fatal(err)
	}
	powers := best.Design.Powers
	fmt.Printf("outage %.3f, with the second round the stronger: %v\n", best.Outage.Rounds[1], powers[1] > powers[0])
	// Output: outage 0.001, with the second round the stronger: true
}
