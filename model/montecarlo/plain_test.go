package montecarlo

import (
	"math"
	"math/rand/v2"
	"testing"

	"harqlab/model"
	"harqlab/model/internal/fading"
)

// blockage is a law that no sampler here knows: each fade is 0 or 2, by a fair coin.
type blockage struct{}

func (blockage) String() string { return "blockage" }

func (blockage) Sampler(fading.Correlation, int) fading.Sampler {
	return func(rng *rand.Rand, fades []float64) {
		for l := range fades {
			fades[l] = float64(2 * rng.IntN(2))
		}
	}
}

func TestAnUnknownLawIsSimulatedPlainly(t *testing.T) {
	// At the SNR 3 a short packet of 2 bits fails half of the time.
	for _, c := range []struct {
		scheme model.Scheme
		design model.Design
		want   []float64
	}{
		{model.CC, model.Design{Rate: 2, Powers: []float64{0, 1, 1, 0, 1}}, []float64{1, 1, 0.75, 0.75, 0.5}},
		{model.IR, model.Design{Rate: 2.5, Powers: []float64{1.5, 1.5}, Lengths: []float64{1, 2}}, []float64{1, 0.5}},
		{model.TypeI, model.Design{Rate: 2, Powers: []float64{1.5, 0, 1.5}, Blocklength: 50}, []float64{0.75, 0.75, 0.5625}},
	} {
		estimates, err := Model{Samples: 20_000}.simulate(t.Context(), receiver{c.scheme, c.design}, fading.Channel{Law: blockage{}})
		if err != nil {
			t.Fatal(err)
		}
		for l, e := range estimates {
			if width := e.high - e.low; math.Abs(e.value-c.want[l]) > width || width > 0.015 || e.warning != "" {
				t.Errorf("%v, round %d: got %+v, want %g", c.scheme, l+1, e, c.want[l])
			}
		}
	}
}

func TestPlainSimulationAdmitsWhatItCannotSee(t *testing.T) {
	design := model.Design{Rate: 1, Powers: make([]float64, 30)}
	for l := range design.Powers {
		design.Powers[l] = 1
	}
	estimates, err := Model{Samples: 1000}.simulate(t.Context(), receiver{model.TypeI, design}, fading.Channel{Law: blockage{}})
	if err != nil {
		t.Fatal(err)
	}
	if e := estimates[29]; e.value != 0 || e.high < 0x1p-30 || e.warning != warnWide {
		t.Errorf("got %+v", e)
	}
}
