package lattice

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"harqlab/model/internal/exact"
	"harqlab/model/internal/fading"
	"harqlab/model/internal/markov"
	"harqlab/model/internal/outage"
)

var (
	cases      = flag.Int("cases", 20, "random packets of each test over the domain")
	mostRounds = flag.Int("rounds", 4, "most rounds of a random packet")
)

// domain draws random packets.
type domain struct{ *rand.Rand }

func newDomain(seed int) domain { return domain{rand.New(rand.NewPCG(uint64(seed), 11))} }

func (d domain) between(low, high float64) float64 { return low * math.Pow(high/low, d.Float64()) }

func (d domain) rho() float64 { return []float64{d.Float64(), 1 - d.between(1e-4, 0.3)}[d.IntN(2)] }

func (d domain) gamma() fading.Law {
	return fading.Gamma{Shape: []float64{0.5, 1, 1, 1, 1.5, 2, 4, 16}[d.IntN(8)]}
}

func (d domain) rice() fading.Law {
	return fading.Rice{K: d.between(0.3, 300), Antennas: []int{1, 1, 2, 4}[d.IntN(4)]}
}

// ownChannel is one for which there is no other method.
func (d domain) ownChannel() (fading.Correlation, fading.Law) {
	switch d.IntN(4) {
	case 0:
		return fading.Markov{Rho: d.rho()}, d.rice()
	case 1:
		return jakes(d.between(0.003, 1)), d.rice()
	}
	return jakes(d.between(0.003, 1)), d.gamma()
}

// packet has a rate from 0.2 to 8, powers up to 20 dB apart, some silent rounds,
// sometimes unequal lengths or a blocklength, and an outage from 1e-12 to 0.5.
func (d domain) packet(t *testing.T, c fading.Correlation, law fading.Law) outage.Packet {
	snrs, spread := make([]float64, 3+d.IntN(*mostRounds-2)), d.between(1.01, 10)
	for l := range snrs {
		if l == 0 || d.IntN(8) > 0 {
			snrs[l] = d.between(1/spread, spread)
		}
	}
	p := packet([]outage.Combining{typeI, ir}[d.IntN(2)], c, law, d.between(0.2, 8), snrs...)
	if p.Combining == ir && d.IntN(3) == 0 {
		for l := range p.Rounds[1:] {
			p.Rounds[l+1].Length = d.between(0.2, 2)
		}
	}
	if d.IntN(4) == 0 {
		p.Blocklength = d.between(20, 1000)
	}
	target, ends := d.between(1e-12, 0.5), make([]int, len(p.Rounds))
	ends[len(ends)-1] = 32
	for step := 8.0; step > 0.01; step *= 0.6 {
		radials, err := newRadials(p)
		if err != nil {
			t.Fatalf("%v: %v", p, err)
		}
		sums, _ := radialIntegral(radials).sum(t.Context(), rules[0], 0, ends)
		for l := range p.Rounds {
			p.Rounds[l].SNR *= math.Exp(math.Copysign(step, sums[len(ends)-1]/32-target))
		}
	}
	return p
}

func describe(p outage.Packet) string {
	return fmt.Sprintf("%d on %#v, %#v, rounds %.4v, %.4g nats, n = %.4g", p.Combining, p.Channel.Correlation, p.Channel.Law, p.Rounds, p.Nats, p.Blocklength)
}

// worstError returns the largest relative error of a round.
func worstError(got, want []float64) (worst float64) {
	for l := range want {
		worst = max(worst, math.Abs(got[l]/want[l]-1))
	}
	return worst
}

// The method knows nothing of the paper's or the Markov correlation, so the
// methods that do, and are good to 1e-6, show whether its stated error is honest.
func TestStatedErrorCoversTheTrueOne(t *testing.T) {
	var compared, uncovered int
	var worst float64
	for i := range *cases {
		d := newDomain(i)
		c, law := fading.Correlation(fading.Markov{Rho: d.rho()}), d.gamma()
		var peer outage.Method = markov.Method{}
		if i%2 == 0 {
			c, law, peer = fading.Paper{Rho: d.rho(), Delay: d.IntN(2)}, []fading.Law{law, d.rice()}[d.IntN(2)], exact.Method{}
		}
		p := d.packet(t, c, law)
		if peer.MaxRounds(p) == 0 {
			continue
		}
		want, err := peer.Checked(t.Context(), p)
		if err != nil || want.Error > 1e-5 {
			continue
		}
		got := checked(t, p)
		off := worstError(got.Rounds, want.Rounds)
		compared, uncovered, worst = compared+1, uncovered+count(off > got.Error), max(worst, off)
		if !(off < max(1.3*promise, got.Error)) {
			t.Errorf("%s: off by %.1e, but states %.1e", describe(p), off, got.Error)
		}
	}
	t.Logf("%d of %d packets have a round outside the stated error; the worst error is %.1e", uncovered, compared, worst)
	if compared < *cases/2 || uncovered > 1+compared/25 {
		t.Fail()
	}
}

func TestErrorOverTheDomain(t *testing.T) {
	var missed int
	var gaps []float64
	for i := range *cases {
		d := newDomain(-1 - i)
		c, law := d.ownChannel()
		p := d.packet(t, c, law)
		got := checked(t, p)
		gaps = append(gaps, worstError(estimate(t, p), got.Rounds))
		if got.Error > promise {
			missed++
			t.Logf("%s: %.1e at %.1e", describe(p), got.Error, got.Rounds[len(got.Rounds)-1])
		}
	}
	slices.Sort(gaps)
	median, ninth := gaps[len(gaps)/2], gaps[len(gaps)*9/10]
	t.Logf("%d of %d miss the promise; the estimate is off by %.1e in the median, and %.1e at the ninth decile", missed, *cases, median, ninth)
	if missed > *cases/40 || median > 5e-3 || ninth > 4e-2 {
		t.Fail()
	}
}
