package markov

import (
	"fmt"
	"testing"

	"harqlab/model/internal/outage"
)

// BenchmarkOutage times the calls of a search, which asks for two Hessians.
func BenchmarkOutage(b *testing.B) {
	weights := [][]float64{{1, 1, 1, 1, 0}, {0, 0, 0, 0, 1}}
	for _, d := range usualDesigns {
		p, ctx, method := d.packet(), b.Context(), Method{}
		for _, call := range []struct {
			name string
			run  func() error
		}{
			{"estimate", func() error { _, err := method.Estimate(ctx, p); return err }},
			{"derivatives", func() error { _, err := method.Derivatives(ctx, p, false, weights); return err }},
			{"checked", func() error { _, err := method.Checked(ctx, p); return err }},
		} {
			b.Run(fmt.Sprintf("%s,m=%g,rho=%g,n=%g/%s", schemeNames[d.combining], d.shape, d.rho, d.blocklength, call.name), func(b *testing.B) {
				for b.Loop() {
					if err := call.run(); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

var schemeNames = map[outage.Combining]string{outage.Selection: "type1", outage.Incremental: "ir"}
