package exact

import (
	"math"
	"testing"

	"harqlab/model/internal/fading"
	"harqlab/model/internal/outage"
	"harqlab/model/internal/quadrature"
	"harqlab/model/internal/special"
)

// integrate applies many small Gauss rules to f on (0, end). It substitutes
// x = end·sin²(πu/2), which tames a power of the distance at either end.
func integrate(panels int, end float64, f func(x float64) float64) (sum float64) {
	rule := quadrature.Legendre(12)
	for panel := range panels {
		for i, node := range rule.Nodes {
			sin, cos := math.Sincos(math.Pi / 2 * (float64(panel) + node) / float64(panels))
			sum += rule.Weights[i] / float64(panels) * end * math.Pi * sin * cos * f(end*sin*sin)
		}
	}
	return sum
}

// marginal returns the density of y = ln(1 + γ) in round k, and its CDF.
func (s sample) marginal(k int) (density, cdf func(y float64) float64) {
	shape, sight, _ := lawOf(s.Channel.Law)
	law, scale := special.NoncentralGammaOf(shape), s.Rounds[k].SNR/(shape+sight)
	return func(y float64) float64 { return math.Exp(law.LogDensity(sight, math.Expm1(y)/scale)+y) / scale },
		func(y float64) float64 { return law.At(sight, math.Expm1(y)/scale).CDF }
}

func twoIndependentRounds(s sample) float64 {
	density, _ := s.marginal(0)
	_, cdf := s.marginal(1)
	first, second := s.Rounds[0], s.Rounds[1]
	// The first round has no weight above 100 times its mean SNR.
	return integrate(400, min(s.Nats/first.Length, math.Log1p(100*first.SNR)), func(y float64) float64 {
		return density(y) * cdf((s.Nats-first.Length*y)/second.Length)
	})
}

func TestNarrowLawsAndLengthsAgainstDirectIntegral(t *testing.T) {
	for _, c := range []struct {
		fading.Parameters
		rate, snr, length float64
	}{
		{fading.Parameters{NakagamiM: 0.5}, 3, 1e9, 0.3},
		{fading.Parameters{NakagamiM: 50, Antennas: 64}, 4, 3.3, 1},
		{fading.Parameters{NakagamiM: 50, Antennas: 64}, 9, 7.4, 2},
		{fading.Parameters{NakagamiM: 7.5}, 1e-3, 4e-3, 1e-3},
		{fading.Parameters{RicianK: 1000, Antennas: 64}, 4, 3.07, 1},
		{fading.Parameters{RicianK: 1000}, 2, 1.7, 0.7},
		{fading.Parameters{}, 2, 30, 1e-6},
	} {
		s := newSample(t, outage.Incremental, c.Parameters, c.rate, c.snr, c.snr)
		s.Rounds[0].Length = c.length
		want := twoIndependentRounds(s)
		wantChecked(t, s, want)
		s.Rounds[0].Length, s.Rounds[1].Length = 1, c.length
		wantChecked(t, s, want)
	}
}

// blockError returns the normal approximation after two rounds with y_k = ln(1 + γ_k).
func (s sample) blockError(y0, y1 float64) float64 {
	q := func(information, dispersion float64, k int) float64 {
		return math.Erfc((information+s.Rounds[k].Credit-s.Nats)/math.Sqrt(2*dispersion/s.Blocklength)) / 2
	}
	v := func(y float64) float64 { return 1 - math.Exp(-2*y) }
	switch b := s.Rounds[1].Length; s.Combining {
	case outage.Selection:
		return q(y0, v(y0), 0) * q(y1, v(y1), 1)
	case outage.Incremental:
		return q(y0+b*y1, v(y0)+b*v(y1), 1)
	}
	y := math.Log1p(math.Expm1(y0) + math.Expm1(y1))
	return q(y, v(y), 1)
}

// Two short rounds need a double integral, here on a correlated channel.
func TestShortPacketsAgainstDirectIntegral(t *testing.T) {
	for _, c := range []struct {
		rho, shape, rate, snr, blocklength float64
		logTerm                            bool
	}{
		{0.9, 0.5, 1, 1e4, 20, true},
		{0.5, 20, 0.3, 2.5, 20, false},
		{0.995, 1, 2, 30, 20, false},
		{0.1, 1.6, 0.013, 0.5, 30, true},
		{0.3, 2, 0.05, 0.3, 20, true},    // here and above, the logarithmic term exceeds the rate
		{0.5, 0.5, 0.125, 0.2, 16, true}, // it equals the rate
	} {
		for _, combining := range []outage.Combining{outage.Selection, outage.Chase, outage.Incremental} {
			s := newSample(t, combining, fading.Parameters{Rho: c.rho, NakagamiM: c.shape}, c.rate, c.snr, 2*c.snr)
			if s.Blocklength = c.blocklength; c.rate == 0.125 && combining == outage.Incremental {
				continue // see TestCheckReportsWhatItCannotResolve
			}
			for k := 0; c.logTerm && k < 2; k++ {
				s.Rounds[k].Credit = math.Log(c.blocklength) / (2 * c.blocklength)
			}
			first, _ := s.marginal(0)
			law, unit, end := special.NoncentralGammaOf(c.shape), 2*c.snr/c.shape*(1-c.rho*c.rho), s.Nats+2.5
			wantChecked(t, s, integrate(24, end, func(y0 float64) float64 {
				lambda := 2 * c.rho * c.rho * math.Expm1(y0) / unit
				return first(y0) * integrate(24, end+1, func(y1 float64) float64 {
					return math.Exp(law.LogDensity(lambda, math.Expm1(y1)/unit)+y1) / unit * s.blockError(y0, y1)
				})
			}))
		}
	}
}

// In a short packet that almost never fails, a weak round adds more dispersion than information.
func TestWeakRoundCanRaiseTheOutage(t *testing.T) {
	s := newSample(t, outage.Incremental, fading.Parameters{NakagamiM: 50}, 1, 10, 0.02)
	s.Blocklength = 20
	first, _ := s.marginal(0)
	second, _ := s.marginal(1)
	want := integrate(24, 4, func(y0 float64) float64 {
		return first(y0) * integrate(12, 0.06, func(y1 float64) float64 { return second(y1) * s.blockError(y0, y1) })
	})
	if before := outageAt(t, s, 0)[0]; !(want > 1.1*before) {
		t.Errorf("the outage goes from %g to %g", before, want)
	}
	wantChecked(t, s, want)
}

// At a vanishing rate ln(1 + γ) = γ. So IR, which integrates over the common fade, must
// agree with chase combining, which takes eigenvalues.
func TestIncrementalBecomesChaseAtLowRate(t *testing.T) {
	const nats = 1e-13
	for _, law := range []string{"nakagami", "rice"} {
		f := family{combining: outage.Chase, law: law}
		for seed := range f.samples(20) {
			s := f.draw(t, 3*seed, family{law: law}.affordableRounds()) // on the paper's channel
			for k := range s.Rounds {
				s.Rounds[k].SNR *= nats / math.Expm1(s.Nats)
			}
			s.Nats = nats
			want := outageAt(t, s, 1)
			s.Combining = outage.Incremental
			if worst := worstError(outageAt(t, s, 1), want, leastPromised); worst > promise {
				t.Errorf("%v: off by %.2g", s, worst)
			}
		}
	}
}
