package lattice

import (
	"fmt"
	"testing"

	"harqlab/model/internal/fading"
	"harqlab/model/internal/outage"
)

// BenchmarkMethod times designs like those that a search ends on, whose outage is near 1e-4.
func BenchmarkMethod(b *testing.B) {
	rice := fading.Rice{K: 3, Antennas: 1}
	for _, c := range []struct {
		name string
		outage.Packet
	}{
		{"type1/doppler=0.01", packet(typeI, jakes(0.01), fading.Rayleigh, 2, 20, 90, 600, 2e4)},
		{"type1/doppler=0.15", packet(typeI, jakes(0.15), fading.Rayleigh, 2, 12, 25, 70, 300)},
		{"type1/rice", packet(typeI, fading.Markov{Rho: 0.8}, rice, 2, 9, 20, 50, 300)},
		{"type1/8-rounds", packet(typeI, jakes(0.6), fading.Rayleigh, 2, 6, 7, 8, 10, 14, 20, 35, 90)},
		{"ir/doppler=0.01", packet(ir, jakes(0.01), fading.Rayleigh, 2, 15, 60, 400, 1e4)},
		{"ir/doppler=0.15", packet(ir, jakes(0.15), fading.Rayleigh, 2, 8, 10, 25, 80)},
		{"ir/rice", packet(ir, fading.Markov{Rho: 0.8}, rice, 2, 6, 7, 15, 60)},
		{"ir/8-rounds", packet(ir, jakes(0.15), fading.Rayleigh, 2, 3, 2, 2, 2, 3, 4, 6, 14)},
	} {
		for name, run := range map[string]func(){
			"Estimate": func() { estimate(b, c.Packet) },
			"Checked":  func() { checked(b, c.Packet) },
			"Derivatives": func() {
				if _, err := (Method{}).Derivatives(b.Context(), c.Packet, false, nil); err != nil {
					b.Fatal(err)
				}
			},
		} {
			b.Run(fmt.Sprintf("%s/%s", c.name, name), func(b *testing.B) {
				run() // builds the tables
				for b.Loop() {
					run()
				}
			})
		}
	}
}
