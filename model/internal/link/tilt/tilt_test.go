package tilt

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/fading"
)

var channels = []fading.Parameters{
	{Rho: 0.8},
	{Rho: 0.8, Delay: 1, NakagamiM: 0.7},
	{Rho: 1, Antennas: 3},
	{Rho: 0.9, RicianK: 2, Antennas: 2},
	{Process: fading.MarkovProcess, Rho: 0.7, NakagamiM: 2.2},
	{Process: fading.MarkovProcess, Rho: 0.7, RicianK: 1},
	{Process: fading.JakesProcess, Doppler: 0.3, NakagamiM: 0.5},
	{Process: fading.JakesProcess, Doppler: 0.15, NakagamiM: 1.5},
	{Process: fading.JakesProcess, Doppler: 0.02, RicianK: 3},
}

// A tilt's mass and means must be those that the channel's own sampler gives, when
// its draws are weighted; and the tilt's draws must have those means.
func TestTiltsMatchTheDefinition(t *testing.T) {
	const draws, tolerance = 40000, 0.04
	snr, rng := []float64{2, 0, 5, 1}, rand.New(rand.NewPCG(1, 2))
	for _, p := range channels {
		c, err := fading.New(p, len(snr))
		if err != nil {
			t.Fatal(err)
		}
		truth := New(c, snr)
		law := truth.Between(truth.Towards([]float64{1.5, 2, math.Inf(1)}), 0.7)
		sample, fades, values := c.Sampler(len(snr)), make([]float64, len(snr)), make([]float64, len(law.Variates()))
		weighted, drawn, heard := make([]float64, 3), make([]float64, 3), make([]float64, 3)
		var mass float64
		for range draws {
			sample(rng, fades)
			heard[0], heard[1], heard[2] = snr[0]*fades[0], snr[2]*fades[2], snr[3]*fades[3]
			weight := math.Exp(-law.Penalty(heard)-law.LogMass()) / draws
			mass += weight
			floats.AddScaled(weighted, weight, heard)
			for i, v := range law.Variates() {
				values[i] = v.Rand(rng)
			}
			law.Apply(heard, values)
			floats.AddScaled(drawn, 1.0/draws, heard)
		}
		for i := range heard {
			if want := law.Mean(i); !(max(math.Abs(mass-1), math.Abs(weighted[i]/want-1), math.Abs(drawn[i]/want-1)) < tolerance) {
				t.Errorf("%+v, round %d: mass %g, weighted mean %g, drawn mean %g; want 1 and %g", p, i, mass, weighted[i], drawn[i], want)
			}
		}
	}
}

func TestWithMeansReachesThem(t *testing.T) {
	c, err := fading.New(fading.Parameters{Rho: 0.5, RicianK: 4}, 3)
	if err != nil {
		t.Fatal(err)
	}
	means := []float64{0.01, 1.5, 3}
	law := New(c, []float64{1e20, 1, 30}).WithMeans(means)
	for i, want := range means {
		if got := law.Mean(i); math.Abs(got/want-1) > 1e-3 {
			t.Errorf("round %d: got %g, want %g", i, got, want)
		}
	}
}
