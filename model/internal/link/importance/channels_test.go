package importance

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"harqlab/model"
	"harqlab/model/internal/link/batch"
)

// ideal returns a link that fails unless the strength exceeds 3: a rate of 2.
func ideal(strength func(snr []float64) float64) batch.Sender {
	return func(snr [][]float64) (batch.Failures, error) {
		failures := batch.NewFailures(len(snr))
		for i, rounds := range snr {
			if strength(rounds) <= 3 {
				failures.Add(i)
			}
		}
		return failures, nil
	}
}

func TestIntervalsCoverTheOutageOnEveryChannel(t *testing.T) {
	var intervals, missed int
	for _, c := range []struct {
		channel model.Channel
		powers  []float64
	}{
		{model.Channel{Process: model.Markov, Rho: 0.9}, []float64{30, 3, 0, 1e4}},
		{model.Channel{Process: model.Markov, Rho: 0.7, NakagamiM: 0.5}, []float64{1e3, 1e5, 1e4}},
		{model.Channel{Process: model.Markov, Rho: 0.5, RicianK: 3}, []float64{2, 3, 20}},
		{model.Channel{Rho: 0.9, Delay: 1, NakagamiM: 1.3, Antennas: 2}, []float64{2, 0, 5, 5}},
		{model.Channel{Rho: 0.5, Antennas: 64}, []float64{0.05, 0.06}},
		{model.Channel{Rho: 0.9, RicianK: 100}, []float64{3, 4}},
		{model.Channel{Process: model.Jakes, Doppler: 0.01}, []float64{1e3, 1e3, 1e3}},
		{model.Channel{Process: model.Jakes, Doppler: 0.1, Antennas: 2}, []float64{10, 30, 10}},
	} {
		for s, strength := range map[model.Scheme]func([]float64) float64{model.TypeI: floats.Max, model.CC: floats.Sum} {
			exact, err := model.Exact{}.Outage(t.Context(), s, c.channel, model.Design{Powers: c.powers, Rate: 2})
			if err != nil {
				t.Fatal(err)
			}
			for seed := range uint64(4) {
				rng := rand.New(rand.NewPCG(seed, uint64(c.powers[0])))
				sampler := Sampler{Send: ideal(strength), Critical: 4, Strength: strength, Trials: 3000, Rand: rng}
				estimates, err := sampler.Outage(describe(t, c.channel, c.powers))
				if err != nil {
					t.Fatal(err)
				}
				for l, e := range estimates {
					want := exact.Rounds[l]
					if !(math.Abs(e.Value/want-1) < 0.2 && e.High-e.Low < 0.4*want) || e.Thin {
						t.Errorf("%v, %+v, round %d: got %+v, want %g", s, c, l+1, e, want)
					}
					if intervals++; want < e.Low || want > e.High {
						missed++
					}
				}
			}
		}
	}
	if share := float64(missed) / float64(intervals); share < 0.005 || share > 0.09 {
		t.Errorf("%d of %d intervals miss the exact outage, want about 5%%", missed, intervals)
	}
}

// A link to which the second round is useless fails however strong that is, which
// the guess of its strength denies.
func TestAWrongGuessCostsOnlyVariance(t *testing.T) {
	c, powers := model.Channel{Process: model.Markov}, []float64{1e3, 1e5}
	sampler := Sampler{
		Send:     ideal(func(snr []float64) float64 { return snr[0] }),
		Critical: 100, Strength: floats.Sum, Trials: 5000, Rand: rand.New(rand.NewPCG(1, 1)),
	}
	estimates, err := sampler.Outage(describe(t, c, powers))
	if want := -math.Expm1(-3e-3); err != nil || math.Abs(estimates[1].Value/want-1) > 0.06 {
		t.Errorf("got %+v and the error %v, want %g", estimates, err, want)
	}
}
