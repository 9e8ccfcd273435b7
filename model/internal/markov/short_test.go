package markov

import (
	"math"
	"math/rand/v2"
	"testing"

	"harqlab/model/internal/outage"
)

// addFailures adds to sums the probabilities that a short packet has failed after
// each round, given the fades of its slots, times a weight.
func addFailures(sums []float64, weight float64, p outage.Packet, fades []float64) {
	var information, dispersion float64
	for l, r := range p.Rounds {
		snr := r.SNR * fades[r.Slot]
		information, dispersion = information+r.Length*math.Log1p(snr), dispersion+r.Length*snr*(2+snr)/((1+snr)*(1+snr))
		failure := weight * math.Erfc((information-(p.Nats-r.Credit))/math.Sqrt(2*dispersion/p.Blocklength)) / 2
		if sums[l] += failure; p.Combining == outage.Selection {
			information, dispersion, weight = 0, 0, failure
		}
	}
}

func TestEightShortRoundsMatchPlainSampling(t *testing.T) {
	const draws, slots = 40000, 9
	snrs := []float64{0.3, 0.2, 0, 0.4, 0.1, 0.3, 0.5, 0.2, 0.4}
	for _, d := range []design{
		{outage.Selection, 1.5, 0.9, 0.5, snrs, nil, 20, true},
		{outage.Incremental, 0.7, 0.8, 1, snrs, []float64{1, 2, 1, 0.5, 1, 1, 0.3, 1, 2}, 20, true},
	} {
		p, rng, fades := d.packet(), rand.New(rand.NewPCG(5, 1)), make([]float64, slots)
		sample, means := p.Channel.Sampler(slots), make([]float64, len(p.Rounds))
		for range draws {
			sample(rng, fades)
			addFailures(means, 1.0/draws, p, fades)
		}
		for l, got := range d.checked(t) {
			if !(math.Abs(got-means[l]) < 4*math.Sqrt(got*(1-got)/draws)+1e-6) {
				t.Errorf("%v: round %d has the outage %g, and %g by sampling", d, l, got, means[l])
			}
		}
	}
}

// The logarithmic term can equal the rate, here ln(16)/32 nats, or exceed it. The
// threshold then lies on the singular point of the information, or below it. With
// the shape 1/2 two fades are the squares of correlated normal variables, which
// the trapezoidal rule integrates in their logarithms.
func TestCreditAsLargeAsTheRate(t *testing.T) {
	const rho, step = 0.5, 0.08
	for _, combining := range []outage.Combining{outage.Selection, outage.Incremental} {
		for _, rate := range []float64{0.125, 0.125 + 1e-7, 0.125 - 1e-7, 0.01} {
			d := design{combining, 0.5, rho, rate, []float64{3, 0.2}, nil, 16, true}
			p, want := d.packet(), make([]float64, 2)
			for x := 1e-11; x < 8; x *= math.Exp(step) {
				for y := 1e-11; y < 8; y *= math.Exp(step) {
					const own = 1 - rho*rho
					density := 2 * math.Exp(-(x*x+y*y)/(2*own)) * math.Cosh(rho*x*y/own) / (math.Pi * math.Sqrt(own))
					addFailures(want, density*x*y*step*step, p, []float64{x * x, y * y})
				}
			}
			estimate, err := Method{}.Estimate(t.Context(), p)
			if err != nil {
				t.Fatalf("%v: %v", d, err)
			}
			expect(t, d, estimate, want, 1e-7)
			expect(t, d, d.checked(t), want, 1e-7)
		}
	}
}
