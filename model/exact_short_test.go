package model_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"harqlab/model"
	"harqlab/model/internal/fading"
	"harqlab/model/internal/root"
)

// rateAt returns the rate at which the design has the outage.
func rateAt(t *testing.T, s model.Scheme, c model.Channel, d model.Design, outage float64) float64 {
	rate, err := root.Bisect(func(rate float64) float64 {
		d.Rate = rate
		return exactOutage(t, s, c, d)[len(d.Powers)-1] - outage
	}, 0.2, 2)
	if err != nil {
		t.Fatal(err)
	}
	return rate
}

func TestExactMatchesPublishedValues(t *testing.T) {
	// The manual of SPECTRE (Durisi, Polyanskiy, Yang and others), quasi-static SIMO
	// channel. The rates are read from a plot, to 3e-4.
	for blocklength, want := range map[float64]float64{100: 0.8198, 1000: 0.9775} {
		d := model.Design{Powers: []float64{math.Pow(10, -0.155)}, Blocklength: blocklength, LogTerm: true}
		wantRelative(t, fmt.Sprint("rate at n = ", blocklength), rateAt(t, model.IR, model.Channel{RicianK: 100, Antennas: 2}, d, 1e-3), want, 3e-4/want)
	}
	// Jabi and others, L-HARQ-AMC, constant_rate.mat, whose quadrature is good to 0.4%.
	jabi := exactOutage(t, model.IR, model.Channel{}, model.Design{Powers: []float64{10, 10, 10, 10}, Rate: 4})
	wantRelative(t, "outage of Jabi and others", jabi[3], 1.628e-3, 4e-3)
	// Chelli and Alouini, 2012, Table I, which gives two digits.
	chelli := rateAt(t, model.IR, model.Channel{Gains: []float64{0.5}}, model.Design{Powers: []float64{1, 1, 1, 1}}, 0.01)
	wantRelative(t, "rate of Chelli and Alouini", chelli, 0.55, 0.005/0.55)
}

// The outage differs from that of an infinite blocklength by a term in 1/n.
func TestExactShortPacketsTendToLongOnes(t *testing.T) {
	forSeededDesigns(t, 2, 4, func(t *testing.T, s model.Scheme, rho float64, d model.Design) {
		for _, c := range someLaws[:4] {
			c.Rho = rho
			at := func(blocklength float64) []float64 {
				d.Blocklength = blocklength
				return exactOutage(t, s, c, d)
			}
			long, near, nearer := at(0), at(1e4), at(1e5)
			wantRelative(t, fmt.Sprintf("%+v: ratio of the excesses", c), (near[3]-long[3])/(nearer[3]-long[3]), 10, 0.01)
			wantSameOutage(t, fmt.Sprintf("%+v at n = 1e12", c), at(1e12), long, 1e-8)
		}
	})
}

// Eight short rounds, from the definitions: with a delay, several Rician antennas,
// silent rounds, and for IR unequal lengths.
func TestExactShortPacketsMatchSimulation(t *testing.T) {
	const draws = 40_000
	c := model.Channel{Rho: 0.9, Delay: 1, RicianK: 1, Antennas: 2, Gains: []float64{1, 2, 1, 0.5, 1, 1, 3, 1}}
	channel, err := fading.New(fading.Parameters(c), len(c.Gains))
	if err != nil {
		t.Fatal(err)
	}
	for s, rate := range map[model.Scheme]float64{model.TypeI: 0.8, model.CC: 1.4, model.IR: 2} {
		d := model.Design{Powers: []float64{0.4, 0.1, 0, 0.5, 0.2, 0, 0.1, 0.3}, Rate: rate, Blocklength: 20, LogTerm: true}
		if s == model.IR {
			d.Lengths = []float64{1, 0.5, 4, 2, 1, 3, 0.3, 1}
		}
		sample, rng := channel.Sampler(len(d.Powers)), rand.New(rand.NewPCG(1, 2))
		snrs, mean := make([]float64, len(d.Powers)), make([]float64, len(d.Powers))
		for range draws {
			sample(rng, snrs)
			for l := range snrs {
				snrs[l] *= d.Powers[l] * channel.Gain(l)
			}
			for l, p := range blockErrors(s, d, snrs) {
				mean[l] += p / draws
			}
		}
		for l, got := range exactOutage(t, s, c, d) {
			if !(math.Abs(got-mean[l]) < 3*math.Sqrt(got*(1-got)/draws)) {
				t.Errorf("%v, round %d: %.5g, but the simulation gives %.5g", s, l+1, got, mean[l])
			}
		}
	}
}

// blockErrors returns the normal approximation after each round.
func blockErrors(s model.Scheme, d model.Design, snrs []float64) (errors []float64) {
	var sum, information, dispersion, length float64
	for l, snr := range snrs {
		if sum += snr; s == model.CC {
			snr = sum
		}
		if s != model.IR {
			information, dispersion, length = 0, 0, 0
		}
		b := d.Length(l)
		information, dispersion, length = information+b*math.Log1p(snr), dispersion+b*(1-1/((1+snr)*(1+snr))), length+b
		term := math.Log(d.Blocklength*length) / (2 * d.Blocklength)
		errors = append(errors, math.Erfc((information+term-d.Rate*math.Ln2)/math.Sqrt(2*dispersion/d.Blocklength))/2)
		if s == model.TypeI && l > 0 {
			errors[l] *= errors[l-1]
		}
	}
	return errors
}

// A silent round is the limit of a weak one, also where its length adds to the log term.
func TestExactSilentRoundsCountInTheLogTerm(t *testing.T) {
	c := model.Channel{Rho: 0.7}
	d := model.Design{Powers: []float64{0, 3, 0, 2, 0}, Rate: 1, Lengths: []float64{1, 1, 2, 0.5, 3}, Blocklength: 50, LogTerm: true}
	got := exactOutage(t, model.IR, c, d)
	d.Powers = []float64{1e-12, 3, 1e-12, 2, 1e-12}
	wantSameOutage(t, "against weak rounds", got, exactOutage(t, model.IR, c, d), 1e-6)
	if !(got[2] < 0.99*got[1]) {
		t.Errorf("the outages %g do not fall in the silent round", got)
	}
}

// shifted returns the design after a step in one variable of [model.Derivatives].
func shifted(d model.Design, variable int, step float64) model.Design {
	x, end := slices.Concat([]float64{d.Rate}, d.Powers, d.Lengths), 1+len(d.Powers)
	x[variable] *= math.Exp(step)
	if d.Rate, d.Powers = x[0], x[1:end]; d.Lengths != nil {
		d.Lengths = x[end:]
	}
	return d
}

// The methods differentiate the rounds that are sent; the design has silent ones too.
func TestExactDerivativesOfADesign(t *testing.T) {
	const step = 1e-4
	c, powers, lengths := model.Channel{Rho: 0.7}, []float64{0, 3, 0, 2, 0}, []float64{1, 0.8, 2, 0.5, 3}
	weights := []float64{1, 2, 3, 4, 5}
	for name, d := range map[string]model.Design{
		"silent rounds":         {Powers: powers, Rate: 1},
		"lengths":               {Powers: powers, Rate: 1, Lengths: lengths},
		"log term":              {Powers: powers, Rate: 1, Blocklength: 50, LogTerm: true},
		"log term with lengths": {Powers: powers, Rate: 1, Lengths: lengths, Blocklength: 50, LogTerm: true},
	} {
		expand := func(variable int, step float64) ([]float64, model.Derivatives) {
			moved := shifted(d, variable, step)
			derivatives, err := model.Exact{}.Derivatives(t.Context(), model.IR, c, moved, [][]float64{weights})
			if err != nil {
				t.Fatal(err)
			}
			return exactOutage(t, model.IR, c, moved), derivatives
		}
		p, got := expand(0, 0)
		if (got.Hessians != nil) != (name == "silent rounds") {
			t.Errorf("%s: %d Hessians", name, len(got.Hessians))
		}
		for v := range got.Gradient[0] {
			above, rising := expand(v, step)
			below, falling := expand(v, -step)
			var bend float64 // by this variable and the last power that is sent
			for l := range p {
				bend += weights[l] * (rising.Gradient[l][4] - falling.Gradient[l][4]) / (2 * step)
				if want := (above[l] - below[l]) / (2 * step); !(math.Abs(got.Gradient[l][v]-want) < 1e-5*p[l]) {
					t.Errorf("%s: slope of round %d by variable %d = %g, want %g", name, l+1, v, got.Gradient[l][v], want)
				}
			}
			if got.Hessians != nil && !(math.Abs(got.Hessians[0][v][4]-bend) < 1e-4) {
				t.Errorf("%s: curvature by variable %d = %g, want %g", name, v, got.Hessians[0][v][4], bend)
			}
		}
	}
}
