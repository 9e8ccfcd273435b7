package model_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"harqlab/model"
)

// forSeededDesigns calls check for every scheme with seeded designs of so many
// rounds, whose outages are neither tiny nor near 1, and a correlation for each.
func forSeededDesigns(t *testing.T, cases, rounds int, check func(t *testing.T, s model.Scheme, rho float64, d model.Design)) {
	for i := range cases {
		rng := rand.New(rand.NewPCG(uint64(i), uint64(len(t.Name()))))
		d := model.Design{Rate: 0.3 + 3*rng.Float64()}
		for range rounds {
			d.Powers = append(d.Powers, math.Expm1(d.Rate*math.Ln2)*math.Exp(2*rng.Float64()))
		}
		rho := 0.1 + 0.85*rng.Float64()
		for _, s := range exactSchemes {
			t.Run(fmt.Sprint(s, "/", i), func(t *testing.T) { check(t, s, rho, d) })
		}
	}
}

func wantSameOutage(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	for l := range want {
		wantRelative(t, fmt.Sprintf("%s, round %d", what, l+1), got[l], want[l], tolerance)
	}
}

var someLaws = []model.Channel{{}, {NakagamiM: 0.5}, {NakagamiM: 1.5, Antennas: 2}, {RicianK: 3}, {RicianK: 0.5, Antennas: 2}}

// A third round sends each channel to its own method, and a delay makes the
// paper's channel integrate over a common fade that no round sees.
func TestExactChannelsAgreeAtTwoRounds(t *testing.T) {
	forSeededDesigns(t, 2, 3, func(t *testing.T, s model.Scheme, rho float64, three model.Design) {
		doppler, two := 0.37*rho, model.Design{Powers: three.Powers[:2], Rate: three.Rate}
		rho = math.J0(2 * math.Pi * doppler)
		for _, law := range someLaws {
			paper, delayed, markov, jakes := law, law, law, law
			paper.Rho, delayed.Rho, delayed.Delay = rho, math.Cbrt(rho), 1
			markov.Process, markov.Rho, jakes.Process, jakes.Doppler = model.Markov, rho, model.Jakes, doppler
			want := exactOutage(t, s, paper, two)
			for _, c := range []model.Channel{delayed, markov, jakes} {
				tolerance := 1e-8
				wantSameOutage(t, fmt.Sprintf("%+v", c), exactOutage(t, s, c, two), want, tolerance)
				if s != model.CC && (c.Process == model.Jakes || c.Process == model.Markov && c.RicianK > 0) {
					tolerance = 1e-3
				}
				wantSameOutage(t, fmt.Sprintf("%+v with a third round", c), exactOutage(t, s, c, three), want, tolerance)
			}
		}
	})
}

// Past its first zero J₀ is negative. That counts only beside a line of sight, which
// keeps its phase. At a vanishing rate IR must then agree with CC.
func TestExactTakesNegativeCorrelation(t *testing.T) {
	c, d := model.Channel{Process: model.Jakes, Doppler: 0.6, RicianK: 4}, model.Design{Powers: []float64{2e-12, 5e-12}, Rate: 1e-12}
	want := exactOutage(t, model.CC, c, d)
	wantSameOutage(t, "IR", exactOutage(t, model.IR, c, d), want, 1e-8)
	if positive := exactOutage(t, model.CC, model.Channel{Rho: -math.J0(1.2 * math.Pi), RicianK: 4}, d); !(positive[1] > 5*want[1]) {
		t.Errorf("the outage is %g at a positive correlation, and %g at a negative one", positive[1], want[1])
	}
}

// The laws next to Rayleigh fading take other routes than it does.
func TestExactBecomesRayleigh(t *testing.T) {
	forSeededDesigns(t, 4, 5, func(t *testing.T, s model.Scheme, rho float64, d model.Design) {
		want := exactOutage(t, s, model.Channel{Rho: rho}, d)
		wantSameOutage(t, "m = 1", exactOutage(t, s, model.Channel{Rho: rho, NakagamiM: 1, Antennas: 1}, d), want, 0)
		for _, c := range []model.Channel{{Rho: rho, NakagamiM: 1 + 1e-11}, {Rho: rho, NakagamiM: 1 - 1e-11}, {Rho: rho, RicianK: 1e-11}} {
			wantSameOutage(t, fmt.Sprintf("%+v", c), exactOutage(t, s, c, d), want, 1e-8)
		}
	})
}

func TestExactAntennasMultiplyTheShape(t *testing.T) {
	forSeededDesigns(t, 3, 3, func(t *testing.T, s model.Scheme, rho float64, d model.Design) {
		for _, process := range []model.Process{model.Paper, model.Markov} {
			want := exactOutage(t, s, model.Channel{Process: process, Rho: rho, NakagamiM: 3, Gains: []float64{4}}, d)
			wantSameOutage(t, "4 antennas", exactOutage(t, s, model.Channel{Process: process, Rho: rho, NakagamiM: 0.75, Antennas: 4}, d), want, 1e-8)
		}
		want := exactOutage(t, s, model.Channel{Rho: rho, NakagamiM: 3, Gains: []float64{3}}, d)
		wantSameOutage(t, "3 Rician antennas", exactOutage(t, s, model.Channel{Rho: rho, RicianK: 1e-11, Antennas: 3}, d), want, 1e-8)
	})
}

func TestExactHasFullDiversityAtHighSNR(t *testing.T) {
	forSeededDesigns(t, 2, 3, func(t *testing.T, s model.Scheme, rho float64, d model.Design) {
		for _, c := range someLaws {
			for _, process := range []model.Process{model.Paper, model.Markov} {
				if c.Process, c.Rho = process, rho; process == model.Markov && c.RicianK > 0 && s != model.CC {
					continue // only accurate to 1e-3
				}
				loud := timesPower(d, 1e12)
				p, louder := exactOutage(t, s, c, loud), exactOutage(t, s, c, timesPower(loud, 10))
				asymptote, err := model.Asymptotic{}.Outage(t.Context(), s, c, loud)
				if err != nil {
					t.Fatal(err)
				}
				wantSameOutage(t, fmt.Sprintf("%+v against the asymptote", c), p, asymptote.Rounds, 1e-8)
				for l := range p {
					diversity := float64((l+1)*max(c.Antennas, 1)) * cmp.Or(c.NakagamiM, 1)
					wantRelative(t, fmt.Sprintf("%+v, slope of round %d", c, l+1), math.Log10(p[l]/louder[l]), diversity, 1e-8)
				}
			}
		}
	})
}

// At low SNR the efficiency falls with the power, all the way to 0, by every method.
func TestExactEfficiencyVanishesAtLowSNR(t *testing.T) {
	for _, c := range []model.Channel{
		{Rho: 0.5}, {Rho: 0.99, Delay: 1}, {Rho: 0.5, RicianK: 2}, {Process: model.Markov, Rho: 0.8}, {Process: model.Jakes, Doppler: 0.1},
	} {
		for _, s := range exactSchemes {
			for _, blocklength := range []float64{0, 100} {
				before := 1 / math.Ln2 // Shannon's limit
				for _, dB := range []float64{-6, -9, -11, -12, -14, -20, -30, -150, -300} {
					d := model.Design{Powers: slices.Repeat([]float64{math.Pow(10, dB/10)}, 3), Rate: 2, Blocklength: blocklength}
					out, err := model.Exact{}.Outage(t.Context(), s, c, d)
					if err != nil {
						t.Fatalf("%v %+v %+v: %v", s, c, d, err)
					}
					efficiency := d.Metrics(out.Rounds).EnergyEfficiency
					if !(efficiency <= before) || dB <= -30 && efficiency != 0 || hasWarning(out, "given as 0") != (efficiency == 0) {
						t.Errorf("%v %+v %+v: efficiency %g after %g, with %q", s, c, d, efficiency, before, out.Warnings)
					}
					before = efficiency
					if estimate, err := (model.Exact{}).Estimate(t.Context(), s, c, d); err != nil || estimate[2] != 1 && 1-estimate[2] < 1e-8 {
						t.Errorf("%v %+v %+v: a search would see noise in the outages %v, %v", s, c, d, estimate, err)
					}
				}
			}
		}
	}
}
