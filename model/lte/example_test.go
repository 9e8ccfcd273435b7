package lte_test

import (
	"context"
	"fmt"
	"log"

	"harqlab/model"
	"harqlab/model/lte"
)

func ExampleEncode() {
	bits, err := lte.Encode(lte.Config{TBS: 16, Modulation: lte.QPSK, CodedBits: 120}, 0, []byte{0x5f, 0xe6})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%x\n", bits)
	// Output: 57e8b934b569f9d6ecba1c49a94119
}

// At 4 dB one round is too little for this link, and a second is plenty.
func ExampleBlockErrors() {
	link := lte.Config{TBS: 1000, Modulation: lte.QAM16, CodedBits: 2000, RV: []int{0, 2}, Iterations: 6}
	for _, snr := range [][]float64{{2.5}, {2.5, 2.5}} {
		lost, err := lte.BlockErrors(context.Background(), link, model.IR, snr, 100, 1)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("lost by round %d: %d of 100\n", len(snr), lost)
	}
	// Output:
	// lost by round 1: 100 of 100
	// lost by round 2: 0 of 100
}

// A calibrated model gives the outage in a millisecond, and Direct checks it.
func ExampleCalibrate() {
	ctx := context.Background()
	link := lte.Config{TBS: 408, Modulation: lte.QAM16, CodedBits: 816, RV: []int{0}, Iterations: 6}
	calibrated, err := lte.Calibrate(ctx, link, model.CC, 2, 1)
	if err != nil {
		log.Fatal(err)
	}
	design := model.Design{Powers: []float64{20, 40}, Rate: link.Rate()}
	for _, m := range []model.OutageModel{calibrated, lte.Direct{Config: link, Samples: 5000}} {
		outage, err := m.Outage(ctx, model.CC, model.Channel{Rho: 0.5}, design)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%T: %.2f\n", m, outage.Rounds)
	}
	// Output:
	// *lte.Model: [0.21 0.02]
	// lte.Direct: [0.21 0.02]
}
