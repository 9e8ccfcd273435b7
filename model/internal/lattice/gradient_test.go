package lattice

import (
	"math"
	"slices"
	"testing"

	"harqlab/model/internal/fading"
	"harqlab/model/internal/outage"
)

// nudged multiplies one variable of outage.Derivatives by e^step.
func nudged(p outage.Packet, variable int, step float64) outage.Packet {
	p.Rounds = slices.Clone(p.Rounds)
	switch n := len(p.Rounds); {
	case variable == 0:
		p.Nats *= math.Exp(step)
	case variable <= n:
		p.Rounds[variable-1].SNR *= math.Exp(step)
	default:
		p.Rounds[variable-1-n].Length *= math.Exp(step)
	}
	return p
}

func TestGradientsAgainstDifferences(t *testing.T) {
	const step = 1e-6
	rice := fading.Rice{K: 4, Antennas: 2}
	for _, p := range []outage.Packet{
		packet(typeI, jakes(0.1), fading.Rayleigh, 2, 30, 0, 50, 200),
		packet(typeI, fading.Markov{Rho: 1}, rice, 1, 5, 9, 7),
		packet(typeI, jakes(0.2), fading.Rayleigh, 2, 0.5, 1),
		short(packet(typeI, jakes(0.3), fading.Gamma{Shape: 1.5}, 0.5, 3, 8), 40),
		packet(ir, jakes(0.01), fading.Gamma{Shape: 0.5}, 3, 1e4, 1e3, 1e5),
		withLengths(packet(ir, fading.Markov{Rho: 0.8}, rice, 4, 20, 9, 0, 30), 1, 0.3, 2),
		withLengths(packet(ir, jakes(0.2), fading.Rayleigh, 9, 2e3, 9e3, 1e3), 1, 0.5, 0.7),
		short(withLengths(packet(ir, jakes(0.15), rice, 1, 2, 3, 4), 1, 0.5, 0.5), 30),
	} {
		d, err := Method{}.Derivatives(t.Context(), p, p.Combining == ir, nil)
		if err != nil {
			t.Fatal(err)
		}
		for v := range d.Gradient[0] {
			up, down := estimate(t, nudged(p, v, step)), estimate(t, nudged(p, v, -step))
			for l, gradient := range d.Gradient {
				if want := (up[l] - down[l]) / (2 * step); !(math.Abs(gradient[v]-want) < 3e-5*(up[l]+math.Abs(want))) {
					t.Errorf("%v: round %d by variable %d is %g, want %g", p, l, v, gradient[v], want)
				}
			}
		}
	}
}
