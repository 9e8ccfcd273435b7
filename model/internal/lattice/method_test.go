package lattice

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mathext"

	"harqlab/model/internal/fading"
	"harqlab/model/internal/outage"
)

// wantLast compares the last round, allowing the stated error and this much more.
func wantLast(t *testing.T, p outage.Packet, want, allowance float64) {
	t.Helper()
	result := checked(t, p)
	if got := result.Rounds[len(p.Rounds)-1]; !(math.Abs(got/want-1) < result.Error+allowance) || result.Error > promise {
		t.Errorf("%s: got %g ± %.1e, want %g", describe(p), got, result.Error, want)
	}
}

func TestIndependentRoundsAndOneFade(t *testing.T) {
	for _, shape := range []float64{0.5, 1, 2.5, 50} {
		law := fading.Gamma{Shape: shape}
		below := func(x float64) float64 { return mathext.GammaIncReg(shape, shape*x) }
		for _, snr := range []float64{3, 3 * math.Pow(1e20, 1/shape)} {
			wantLast(t, packet(typeI, fading.Markov{}, law, 2, snr, 0, 2*snr, snr), square(below(3/snr))*below(1.5/snr), 0)
			wantLast(t, packet(typeI, fading.Markov{Rho: 1}, law, 2, snr, 2*snr, snr, 2*snr), below(1.5/snr), 0)
			wantLast(t, withLengths(packet(ir, fading.Markov{Rho: 1}, law, 6, snr, snr, 0, snr), 1, 0.25, 1.75), below(3/snr), 0)
		}
	}
}

// At a high SNR the density is that at the origin, and the outage is that times
// the volume of the region of failure. In slow fading the SNR must be huge.
func TestHighSNR(t *testing.T) {
	const rounds, snr, rate = 5, 1e40, 3.0
	volume, term := 0.0, math.Pow(rate*math.Ln2, rounds)/24 // of IR: ∫ eʸ·y⁴/4! dy, by its series
	for k := range 40 {
		volume += term / float64(rounds+k)
		term *= rate * math.Ln2 / float64(k+1)
	}
	for _, doppler := range []float64{0.002, 0.1, 0.7} {
		for _, law := range []fading.Law{fading.Rayleigh, fading.Rice{K: 2, Antennas: 1}} {
			_, k := realProcesses(law)
			density := 1.0
			for _, round := range fading.Innovations(jakes(doppler), rounds) {
				density *= (k + 1) / snr * math.Exp(-round.LogVariance-k*square(round.Sight))
			}
			snrs := slices.Repeat([]float64{snr}, rounds)
			wantLast(t, packet(typeI, jakes(doppler), law, rate, snrs...), density*math.Pow(7, rounds), 0)
			wantLast(t, packet(ir, jakes(doppler), law, rate, snrs...), density*volume, 0)
		}
	}
}

// triangular is a correlation that no method was written for.
type triangular struct{}

func (triangular) String() string           { return "triangular" }
func (triangular) Between(k, l int) float64 { return max(0, 1-math.Abs(float64(k-l))/3) }

// sampled returns the mean chance of failure after the last round, over
// channels drawn from their definition, and its relative standard error.
func sampled(p outage.Packet, samples int) (mean, spread float64) {
	fades := make([]float64, p.Rounds[len(p.Rounds)-1].Slot+1)
	draw, rng := p.Channel.Sampler(len(fades)), rand.New(rand.NewPCG(3, 4))
	for range samples {
		draw(rng, fades)
		information, dispersion, fails := 0.0, 0.0, true
		for _, r := range p.Rounds {
			gamma := r.SNR * fades[r.Slot]
			if p.Combining == typeI {
				information, dispersion = 0, 0
			}
			information += r.Length * math.Log1p(gamma)
			if p.Blocklength > 0 {
				dispersion += r.Length * (1 - 1/square(1+gamma)) / p.Blocklength
			}
			fails = (fails || p.Combining == ir) && information+r.Credit <= p.Nats+rng.NormFloat64()*math.Sqrt(dispersion)
		}
		mean += float64(count(fails)) / float64(samples)
	}
	return mean, math.Sqrt((1/mean - 1) / float64(samples))
}

func TestAgainstPlainSampling(t *testing.T) {
	rice := fading.Rice{K: 2, Antennas: 2}
	credited := short(withLengths(packet(ir, jakes(0.05), rice, 0.8, 0.4, 0, 0.5), 1, 0.5), 20)
	credited.Rounds[0].Credit, credited.Rounds[1].Credit = 0.07, 0.1
	for _, p := range []outage.Packet{
		packet(typeI, triangular{}, rice, 1, 1, 0, 1.2, 0.9),
		packet(ir, triangular{}, fading.Gamma{Shape: 1.5}, 2, 0, 1, 0.5, 0, 1),
		packet(typeI, jakes(0.01), fading.Rayleigh, 2, 3, 3, 3, 3, 3, 3, 3, 3),
		packet(ir, jakes(0.13), fading.Rice{K: 5, Antennas: 1}, 4, 1, 0, 0, 2, 1, 0, 0, 1),
		short(packet(typeI, jakes(0.3), rice, 0.3, 0.2, 0.3, 0.1), 20),
		short(packet(typeI, jakes(0.04), fading.Rice{K: 30, Antennas: 1}, 0.3, 0.25, 0.3, 0.2), 20),
		credited,
	} {
		want, spread := sampled(p, 100_000)
		wantLast(t, p, want, 4*spread)
	}
}

// The noise of a short packet at a low rate causes more failures than the fading does.
func TestFailuresFromNoise(t *testing.T) {
	for _, p := range []outage.Packet{
		short(packet(ir, jakes(0.066), fading.Gamma{Shape: 2}, 0.24, 25, 12, 30, 15), 24),
		short(packet(typeI, jakes(0.1), fading.Rice{K: 200, Antennas: 8}, 0.22, 0.26, 0.25, 0.27, 0.25), 500),
	} {
		if result := checked(t, p); result.Error > promise {
			t.Errorf("%s: %+v", describe(p), result)
		}
	}
}

// A search divides by the chance of success, which must not be the rule's noise.
func TestNearCertainFailure(t *testing.T) {
	p := packet(typeI, fading.Markov{}, fading.Rayleigh, 1, 0.125, 0.125, 0.125)
	want := 1 - math.Pow(-math.Expm1(-8), 3)
	if got := 1 - estimate(t, p)[2]; math.Abs(got/want-1) > 0.05 {
		t.Errorf("the chance of success is %g, want %g", got, want)
	}
}

// The sweep passes through several sizes of lattice, whose results differ by more.
func TestOutageHasNoJumps(t *testing.T) {
	const step = 0.008
	var logs []float64
	for i := range 50 {
		p := packet(ir, jakes(0.1), fading.Rayleigh, 3*math.Exp(step*float64(i)), 30, 40, 60)
		logs = append(logs, math.Log(checked(t, p).Rounds[2]))
	}
	for i := range logs[2:] {
		if bend := logs[i] - 2*logs[i+1] + logs[i+2]; math.Abs(bend) > 1e-4 {
			t.Errorf("the second difference at step %d is %.1e", i, bend)
		}
	}
}

// A round that vanishes, as a search may make it, leaves the outage of the others.
func TestVanishingRounds(t *testing.T) {
	for _, law := range []fading.Law{fading.Rayleigh, fading.Rice{K: 3, Antennas: 1}} {
		for _, combining := range []outage.Combining{typeI, ir} {
			without := checked(t, packet(combining, jakes(0.1), law, 2, 0, 20, 0, 50))
			wantLast(t, packet(combining, jakes(0.1), law, 2, 1e-90, 20, 1e-7, 50), without.Rounds[1], without.Error)
			if combining == ir {
				wantLast(t, withLengths(packet(ir, jakes(0.1), law, 2, 9, 20, 9, 50), 1e-7, 1, 1e-7, 1), without.Rounds[1], without.Error)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	tooShort := short(packet(ir, jakes(0.1), fading.Rayleigh, 0.01, 1, 1), 20)
	tooShort.Rounds[1].Credit = 0.09
	for _, p := range []outage.Packet{
		tooShort,
		packet(ir, jakes(0.1), fading.Rayleigh, 1, 1e200),
		packet(typeI, jakes(0.1), fading.Rayleigh, 1, 1, 1e40),
		packet(ir, alternating{}, fading.Rice{K: 1, Antennas: 1}, 1, 1, 1),
	} {
		if _, err := (Method{}).Checked(t.Context(), p); !errors.Is(err, outage.ErrNoValue) {
			t.Errorf("%s: got %v", describe(p), err)
		}
	}
	for _, p := range []outage.Packet{
		packet(outage.Chase, jakes(0.1), fading.Rayleigh, 1, 1),
		packet(ir, fading.Markov{}, fading.Gamma{Shape: 0.7}, 1, 1),
	} {
		if most := (Method{}).MaxRounds(p); most != 0 {
			t.Errorf("%s: takes %d rounds", describe(p), most)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := (Method{}).Checked(ctx, packet(ir, jakes(0.1), fading.Rayleigh, 1, 1, 1)); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling, got %v", err)
	}
}

// alternating is one gain that changes its sign in each round, so that it can
// never cancel a line of sight in two.
type alternating struct{}

func (alternating) String() string           { return "alternating" }
func (alternating) Between(k, l int) float64 { return float64(1 - 2*((k+l)%2)) }

// Far outside any physical range the result must still be a probability, or no value.
func TestExtremeDesigns(t *testing.T) {
	d := newDomain(99)
	for range 300 {
		c, law := d.ownChannel()
		if d.IntN(4) == 0 {
			c, law = jakes(d.between(1e-30, 1e3)), []fading.Law{fading.Gamma{Shape: 3200}, fading.Rice{K: 1000, Antennas: 64}, law}[d.IntN(3)]
		}
		level := d.between(1e-12, 1e15)
		p := packet([]outage.Combining{typeI, ir}[d.IntN(2)], c, law, d.between(1e-6, 300), level, level*d.between(1e-4, 1e4), level*d.between(1e-4, 1e4))
		if d.IntN(3) == 0 {
			p.Blocklength = d.between(1, 1e9)
		}
		radials, err := newRadials(p)
		if err != nil {
			if level/p.Nats < 1e16 {
				t.Errorf("%s: %v", describe(p), err)
			}
			continue
		}
		integrals := []integral{radialIntegral(radials)}
		if p.Combining == typeI {
			integrals = append(integrals, sequentialIntegral(radials))
		}
		for _, in := range integrals {
			if sums, err := in.sum(t.Context(), rules[0], 0, []int{16, 16, 16}); err != nil || slices.Min(sums[:]) < 0 || slices.Max(sums[:]) > 32 {
				t.Errorf("%s: sums %v, and %v", describe(p), sums, err)
			}
		}
	}
}
