package markov

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"harqlab/model/internal/exact"
	"harqlab/model/internal/fading"
	"harqlab/model/internal/outage"
)

var effort = flag.Int("effort", 1, "multiplies the number of random designs")

// elsewhere returns the outage by the method of the paper's channel and of chase
// combining, which shares no grid and no plan with this one. It is nil where that
// method does not confirm its own value.
func elsewhere(t *testing.T, p outage.Packet) []float64 {
	result, err := exact.Method{}.Checked(t.Context(), p)
	if err != nil || !(result.Error <= result.Promise) {
		return nil
	}
	return result.Rounds
}

// quickElsewhere lengthens a short packet of IR to 20 nats or more. With fewer,
// the other method can take minutes. TestCreditAsLargeAsTheRate covers those.
func quickElsewhere(d design) design {
	if d.combining == outage.Incremental && d.blocklength > 0 {
		d.blocklength = max(d.blocklength, math.Ceil(20/(d.rate*math.Ln2)))
	}
	return d
}

// compare holds random designs against another route, which may change them. It
// returns the last outages, or nil to pass the design over.
func compare(t *testing.T, count int, draw func() design, route func(*design) []float64) {
	t.Helper()
	compared := 0
	for range count * *effort {
		d := draw()
		want := route(&d)
		if want == nil {
			continue
		}
		tolerance, got := longPromise, d.checked(t)
		if d.blocklength > 0 {
			tolerance = shortPromise
		}
		expect(t, d, got[len(got)-len(want):], want, tolerance)
		compared++
	}
	if 4*compared < 3*count**effort {
		t.Errorf("only %d of %d designs were compared", compared, count**effort)
	}
}

// On the paper's channel, rounds 1 and 2 are independent given round 0, with the
// correlations ρ and ρ² to it. So they are Markov rounds one slot before it and
// two slots after it, and the order does not matter to the last outage.
func TestThreeRoundsAreThoseOfThePaperInAnotherOrder(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	eachKind(t, func(t *testing.T, combining outage.Combining, short bool) {
		draw := func() (d design) {
			for len(d.packet().Rounds) != 4 {
				d = randomDesign(rng, combining, short, 4)
			}
			d.snrs[2] = 0
			return quickElsewhere(d)
		}
		compare(t, 6, draw, func(d *design) []float64 {
			p := d.packet()
			r := p.Rounds
			r[0], r[1] = r[1], r[0]
			r[0].Slot, r[1].Slot, r[2].Slot, p.Channel.Correlation = 0, 1, 2, fading.Paper{Rho: d.rho}
			return last(elsewhere(t, p))
		})
	})
}

func TestEndsOfTheCorrelationAreThoseOfThePaper(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	eachKind(t, func(t *testing.T, combining outage.Combining, short bool) {
		compare(t, 4, func() design { return quickElsewhere(randomDesign(rng, combining, short, 12)) }, func(d *design) []float64 {
			p := d.packet()
			// With long packets, Type I nears ρ = 1 only as √(1 − ρ). And a step
			// must be small beside the fades that fail.
			near := (short || combining == outage.Incremental) && slices.Max(d.snrs) < 1e4*p.Nats
			if d.rho, p.Channel.Correlation = 0, (fading.Paper{}); rng.IntN(2) == 0 && near {
				d.rho, p.Channel.Correlation = math.Nextafter(1, 0), fading.Paper{Rho: 1}
			}
			return elsewhere(t, p)
		})
	})
}

// As the rate vanishes, b·ln(1 + γ) becomes b·γ.
func TestIRAtAVanishingRateIsChaseCombining(t *testing.T) {
	const scale = 1e-14
	rng := rand.New(rand.NewPCG(3, 1))
	compare(t, 10, func() design { return randomDesign(rng, outage.Incremental, false, 32) }, func(d *design) []float64 {
		for l, snr := range d.snrs {
			d.snrs[l] = scale * math.Log1p(snr)
		}
		d.rate *= scale
		p := d.packet()
		for l, r := range p.Rounds {
			p.Rounds[l].SNR, p.Rounds[l].Length = r.SNR*r.Length, 1
		}
		p.Combining = outage.Chase
		return elsewhere(t, p)
	})
}

// The chain is reversible, while the grids and the bands depend on the order.
func TestLastOutageIsThatOfTheReversedPacket(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 1))
	eachKind(t, func(t *testing.T, combining outage.Combining, short bool) {
		compare(t, 3, func() design { return randomDesign(rng, combining, short, 32) }, func(d *design) []float64 {
			d.logTerm = d.logTerm && d.snrs[0] > 0 // leading silence would end the reversed packet early
			want := last(d.checked(t))
			slices.Reverse(d.snrs)
			slices.Reverse(d.lengths)
			return want
		})
	})
}

// At high SNR the density is flat but for x^(m−1), so each round of Type I
// multiplies the outage by (m·(2^R − 1)/(SNR·(1 − ρ^(2·lag))))^m/Γ(m + 1).
func TestTypeIAtHighSNR(t *testing.T) {
	for _, d := range []design{
		{outage.Selection, 0.5, 0.9, 1e-3, slices.Repeat([]float64{1e10, 1e13, 0, 1e11}, 8), nil, 0, false},
		{outage.Selection, 3.3, 0.999999, 16, []float64{1e23, 0, 0, 1e29, 1e24}, nil, 0, false},
	} {
		p, want := d.packet(), []float64{1}
		for l, r := range p.Rounds {
			own := 1.0
			if l > 0 {
				own = -math.Expm1(2 * float64(r.Slot-p.Rounds[l-1].Slot) * math.Log(d.rho))
			}
			want = append(want, want[l]*math.Pow(d.shape*math.Expm1(p.Nats)/r.SNR/own, d.shape)/math.Gamma(d.shape+1))
		}
		expect(t, d, d.checked(t), want[1:], 1e-9)
	}
}

// With equal thresholds t, the second round of Type I saves those fades that
// cross t in one step. As ρ nears 1 that is π(t)·√((1 − ρ²)/(4π)).
func TestTypeINextToStaticFading(t *testing.T) {
	d := design{outage.Selection, 1, 1 - 1e-13, 1, []float64{4, 4}, nil, 0, false}
	got, density := d.checked(t), math.Exp(-0.25) // t = 1/2
	expect(t, d, []float64{got[0] - got[1]}, []float64{density * math.Sqrt((1-d.rho)*(1+d.rho)/(4*math.Pi))}, 1e-5)
}

func TestShortPacketsTendToLongOnes(t *testing.T) {
	for _, d := range []design{usualDesigns[1], usualDesigns[3], usualDesigns[6]} {
		want := d.checked(t)
		d.blocklength, d.logTerm = 1e13, true
		expect(t, d, d.checked(t), want, 1e-8)
	}
}

// The values are from nested Gauss–Jacobi quadrature in SciPy, over the last
// round's information and the running total, at two resolutions that agree to
// 1e-12. For short packets they are from a product rule over all three SNRs.
func TestLastOutageMatchesDirectQuadrature(t *testing.T) {
	for _, c := range []struct {
		design
		want float64
	}{
		{design{outage.Incremental, 1, 0.9, 6, []float64{3, 1, 0, 0, 2, 5, 0.5, 8, 1, 0, 4, 2, 9, 30, 7, 100}, nil, 0, false}, 2.304210714909e-05},
		{design{outage.Incremental, 0.5, 0.97, 1e-3, []float64{0.02, 20, 0.01, 0.05, 3, 0.03}, []float64{1, 2, 0.5, 1, 3, 0.7}, 0, false}, 9.485444763947e-07},
		{design{outage.Selection, 0.7, 0.95, 3, []float64{9, 20, 0, 50, 7, 300, 12, 0, 0, 40, 90, 15, 1000, 60, 25, 1e4}, nil, 0, false}, 4.437938051593e-06},
		{design{outage.Incremental, 0.5, 0.8, 0.7, []float64{3, 9, 2}, []float64{1, 0.5, 2}, 20, true}, 0.03142352387013},
		{design{outage.Selection, 3, 0.9, 1.5, []float64{5, 9, 20}, nil, 20, true}, 0.0006599524432835},
	} {
		expect(t, c.design, last(c.checked(t)), []float64{c.want}, 1e-9)
	}
}
