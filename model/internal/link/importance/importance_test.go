package importance

import (
	"math"
	"math/rand/v2"
	"testing"

	"harqlab/model"
	"harqlab/model/internal/fading"
	"harqlab/model/internal/link/average"
	"harqlab/model/internal/link/batch"
)

// shannon is IR at the limit of information theory, for a rate of 2.
func shannon(snr [][]float64) (batch.Failures, error) {
	failures := batch.NewFailures(len(snr))
	for i, rounds := range snr {
		product := 1.0
		for _, x := range rounds {
			product *= 1 + x
		}
		if product <= 4 {
			failures.Add(i)
		}
	}
	return failures, nil
}

func TestIntervalsCoverTheExactOutage(t *testing.T) {
	var intervals, missed int
	for _, c := range []model.Channel{{}, {Rho: 0.5}, {Rho: 0.9, Delay: 2}, {Rho: 0.9999}, {Rho: 1}} {
		for _, powers := range [][]float64{{30, 30, 30, 30}, {1e9, 1e9, 1e9}, {2, 1, 3}, {2, 1e6, 3}, {0, 20, 0, 5}} {
			exact, err := model.Exact{}.Outage(t.Context(), model.IR, c, model.Design{Powers: powers, Rate: 2})
			if err != nil {
				t.Fatal(err)
			}
			for range 3 {
				rng := rand.New(rand.NewPCG(1, uint64(intervals)))
				estimates, err := Sampler{Send: shannon, Critical: 4, Trials: 3000, Rand: rng}.Outage(describe(t, c, powers))
				if err != nil {
					t.Fatal(err)
				}
				for l, e := range estimates {
					want := exact.Rounds[l]
					if !(math.Abs(e.Value/want-1) < 0.2 && e.High-e.Low < 0.4*want) || e.Thin {
						t.Errorf("%+v, powers %v, round %d: got %+v, want %g", c, powers, l+1, e, want)
					}
					if powers[l] > 0 {
						intervals++
						if want < e.Low || want > e.High {
							missed++
						}
					}
				}
			}
		}
	}
	t.Logf("%d of %d intervals miss", missed, intervals)
	if share := float64(missed) / float64(intervals); share < 0.01 || share > 0.09 {
		t.Errorf("%d of %d intervals miss the exact outage, want about 5%%", missed, intervals)
	}
}

func TestFewFailuresGiveWideIntervals(t *testing.T) {
	none := tally{trials: 100}
	if e, want := none.counted(), 1-math.Pow(tailArea, 0.01); e.Value != 0 || math.Abs(e.High/want-1) > 1e-9 {
		t.Errorf("no failure in 100 trials: got %+v, want up to %g", e, want)
	}
	// One failure of weight w in n trials is a Poisson count: 0.0253 to 5.572 times w/n.
	one := tally{trials: 1e6}
	one.add(1e-200)
	if e := one.weighted(); !e.Thin || math.Abs(e.Low/0.0253e-206-1) > 1e-2 || math.Abs(e.High/5.572e-206-1) > 1e-3 {
		t.Errorf("one failure: got %+v", e)
	}
}

// describe returns a valid channel as a sampler takes it, and the mean SNRs.
func describe(t *testing.T, c model.Channel, powers []float64) (fading.Channel, []float64) {
	channel, err := fading.New(fading.Parameters(c), len(powers))
	if err != nil {
		t.Fatal(err)
	}
	return channel, average.MeanSNRs(channel, powers)
}
