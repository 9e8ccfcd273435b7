package exact

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"harqlab/model/internal/fading"
	"harqlab/model/internal/outage"
)

var effort = flag.Int("effort", 1, "multiplies the number of random packets")

// family is a part of the domain, from which tests draw packets.
type family struct {
	combining outage.Combining
	law       string // rayleigh, nakagami or rice
	short     bool
}

func (f family) String() string {
	name := [...]string{outage.Selection: "type1", outage.Chase: "cc", outage.Incremental: "ir"}[f.combining] + "-" + f.law
	if f.short {
		return name + "-short"
	}
	return name + "-long"
}

// samples returns how many packets to draw, given the number for the cheapest family.
func (f family) samples(n int) int {
	if f.law == "rice" && f.combining != outage.Chase {
		n /= 3
	}
	if f.short {
		n /= 3
	}
	return n * *effort
}

func forEachFamily(t *testing.T, test func(t *testing.T, f family)) {
	for _, combining := range []outage.Combining{outage.Selection, outage.Chase, outage.Incremental} {
		for _, law := range []string{"rayleigh", "nakagami", "rice"} {
			for _, short := range []bool{false, true} {
				f := family{combining, law, short}
				t.Run(f.String(), func(t *testing.T) { test(t, f) })
			}
		}
	}
}

// sample is a packet with the parameters of its channel, for messages.
type sample struct {
	outage.Packet
	parameters fading.Parameters
}

func (s sample) String() string {
	return fmt.Sprintf("%+v, %g nats, n = %g, rounds %.6g", s.parameters, s.Nats, s.Blocklength, s.table())
}

func (s sample) table() (rows [][4]float64) {
	for _, r := range s.Rounds {
		rows = append(rows, [4]float64{float64(r.Slot), r.SNR, r.Length, r.Credit})
	}
	return rows
}

// draw returns a packet of up to so many rounds. Its SNRs lie near those at which
// one of its rounds begins to succeed, so that narrow laws have outages of interest.
func (f family) draw(t *testing.T, seed, mostRounds int) sample {
	rng := rand.New(rand.NewPCG(uint64(seed), 7))
	pick := func(options ...float64) float64 { return options[rng.IntN(len(options))] }
	c := fading.Parameters{Rho: pick(0, 0.2, 0.5, 0.5, 0.8, 0.9, 0.97, 0.999, 1-1e-9, 1), Delay: int(pick(0, 0, 0, 1, 4))}
	diversity := 1.0
	switch f.law {
	case "nakagami":
		c.NakagamiM, c.Antennas = pick(0.5, 0.75, 1.5, 2, 3.3, 10, 50), int(pick(1, 1, 1, 1, 2, 7, 64))
		diversity = c.NakagamiM * float64(c.Antennas)
	case "rice":
		c.RicianK, c.Antennas = pick(0.01, 1, 4, 10, 30, 100, 1000), int(pick(1, 1, 1, 1, 2, 7, 64))
		diversity = (1 + c.RicianK/2) * float64(c.Antennas)
	}
	if f.combining == outage.Chase && seed%3 == 1 {
		c.Process, c.Delay = fading.MarkovProcess, 0
	} else if f.combining == outage.Chase && seed%3 == 2 {
		c.Process, c.Delay, c.Rho, c.Doppler = fading.JakesProcess, 0, 0, pick(1e-4, 0.01, 0.05, 0.2, 0.6)
		c.NakagamiM = math.Ceil(2*c.NakagamiM) / 2
	}
	rounds := min(mostRounds, int(pick(2, 2, 3, 4, 5, 8, 16, 32)))
	p := outage.Packet{Combining: f.combining, Nats: math.Ln2 * pick(1e-3, 0.1, 1, 1, 2, 2, 4, 8, 16)}
	logTerm := false
	if f.short {
		p.Blocklength, logTerm, rounds = pick(20, 50, 200, 1000, 1e5, 1e10), rng.IntN(2) == 0, min(rounds, 8)
		p.Nats = max(p.Nats, 5/p.Blocklength)
	}

	unequal, spread := f.combining == outage.Incremental && rng.IntN(3) == 0, pick(0, 1, 1, 7)
	var slot int
	var length float64
	for range rounds {
		slot += int(pick(0, 0, 0, 0, 0, 0, 0, 1))
		r := outage.Round{Slot: slot, SNR: math.Exp(spread * (2*rng.Float64() - 1) / math.Sqrt(max(1, diversity/10))), Length: 1}
		if unequal {
			r.Length = pick(0.05, 0.4, 1, 1, 3)
		}
		if length += r.Length; f.combining != outage.Incremental {
			length = 1
		}
		if logTerm {
			r.Credit = math.Log(p.Blocklength*length) / (2 * p.Blocklength)
		}
		p.Rounds, slot = append(p.Rounds, r), slot+1
	}
	scale := breakEven(p, 1+rng.IntN(rounds)) * math.Exp(pick(-2, 0, 1, 2, 4, 8)/math.Sqrt(diversity))
	for k := range p.Rounds {
		p.Rounds[k].SNR *= scale
	}
	var err error
	if p.Channel, err = fading.New(c, slot); err != nil {
		t.Fatal(err)
	}
	return sample{p, c}
}

// breakEven returns the factor on the SNRs at which so many rounds just succeed
// without fading.
func breakEven(p outage.Packet, rounds int) float64 {
	var sum, length float64
	for _, r := range p.Rounds[:rounds] {
		sum, length = sum+r.SNR, length+r.Length
	}
	switch p.Combining {
	case outage.Chase:
		return math.Expm1(p.Nats) / sum
	case outage.Selection:
		length = 1
	}
	return math.Expm1(min(p.Nats/length, 12)) / (sum / float64(rounds))
}

// outageAt returns the outage at one of the resolutions.
func outageAt(t *testing.T, s sample, resolution int) []float64 {
	t.Helper()
	e, err := newEvaluator(t.Context(), s.Packet)
	defer e.close()
	p := make([]float64, len(s.Rounds))
	if e.resolution = resolutions[resolution]; err == nil {
		err = e.outage(t.Context(), p)
	}
	if err != nil {
		t.Fatalf("%v: %v", s, err)
	}
	return p
}

// worstError returns the largest relative error among the outages above least.
func worstError(got, want []float64, least float64) (worst float64) {
	for l := range want {
		if larger := max(got[l], want[l]); !(larger < least) {
			worst = max(worst, math.Abs(got[l]-want[l])/larger)
		}
	}
	return worst
}
