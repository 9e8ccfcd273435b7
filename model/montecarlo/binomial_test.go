package montecarlo_test

import (
	"fmt"

	"harqlab/model/montecarlo"
)

// The ends for no event and for all are 1 − 0.025^(1/n) and 0.025^(1/n).
func ExampleClopperPearson() {
	for _, events := range []int{0, 5, 20} {
		low, high := montecarlo.ClopperPearson(events, 20)
		fmt.Printf("%d of 20: %.4f to %.4f\n", events, low, high)
	}
	// Output:
	// 0 of 20: 0.0000 to 0.1684
	// 5 of 20: 0.0866 to 0.4910
	// 20 of 20: 0.8316 to 1.0000
}
