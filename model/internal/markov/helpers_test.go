package markov

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"harqlab/model/internal/fading"
	"harqlab/model/internal/outage"
)

// design is a packet in a form that is short to write and to print.
type design struct {
	combining        outage.Combining
	shape, rho, rate float64
	// snrs are 0 for silent rounds, and lengths are 1 if nil.
	snrs, lengths []float64
	blocklength   float64
	logTerm       bool
}

func (d design) String() string {
	return fmt.Sprintf("design{%d, %v, %v, %v, %#v, %#v, %v, %v}", d.combining, d.shape, d.rho, d.rate, d.snrs, d.lengths, d.blocklength, d.logTerm)
}

func (d design) packet() outage.Packet {
	p := outage.Packet{
		Combining: d.combining, Nats: d.rate * math.Ln2, Blocklength: d.blocklength,
		Channel: fading.Channel{Correlation: fading.Markov{Rho: d.rho}, Law: fading.Gamma{Shape: d.shape}},
	}
	var uses float64
	for l, snr := range d.snrs {
		r := outage.Round{Slot: l, SNR: snr, Length: 1}
		if d.lengths != nil {
			r.Length = d.lengths[l]
		}
		if l == 0 || d.combining == outage.Incremental {
			uses += r.Length * d.blocklength
		}
		if d.logTerm {
			r.Credit = math.Log(uses) / (2 * d.blocklength)
		}
		if snr > 0 {
			p.Rounds = append(p.Rounds, r)
		}
	}
	return p
}

// checked returns the outage, which must keep the method's promise.
func (d design) checked(t *testing.T) []float64 {
	t.Helper()
	result, err := Method{}.Checked(t.Context(), d.packet())
	if err != nil || !(result.Error <= result.Promise) {
		t.Fatalf("%v: error estimate %g, %v", d, result.Error, err)
	}
	return result.Rounds
}

// rounded keeps three digits, so that a failing design is short to print.
func rounded(x float64) (y float64) {
	fmt.Sscan(fmt.Sprintf("%.3g", x), &y)
	return y
}

func logUniform(rng *rand.Rand, lo, hi float64) float64 {
	return rounded(lo * math.Pow(hi/lo, rng.Float64()))
}

func pick[T comparable](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

// randomDesign draws from the whole domain, with SNRs that mostly give outages
// between 1e-20 and 1, and some far below.
func randomDesign(rng *rand.Rand, combining outage.Combining, short bool, mostRounds int) design {
	d := design{
		combining: combining,
		shape:     pick(rng, 1, 0.5, logUniform(rng, 0.5, 8), logUniform(rng, 0.5, 8), logUniform(rng, 8, 3200)),
		rho:       pick(rng, rounded(0.95*rng.Float64()), rounded(0.95*rng.Float64()), 1-logUniform(rng, 1e-3, 0.1), 1-logUniform(rng, 1e-7, 1e-3), 1-logUniform(rng, 2e-16, 1e-3)),
		rate:      pick(rng, logUniform(rng, 1e-3, 16), logUniform(rng, 0.5, 16)),
	}
	if short {
		d.blocklength, d.logTerm = math.Round(pick(rng, logUniform(rng, 20, 200), logUniform(rng, 20, 1e6))), rng.IntN(2) == 0
	}
	rounds := 1 + rng.IntN(pick(rng, min(6, mostRounds), mostRounds))
	needed, unequal := math.Expm1(d.rate*math.Ln2), combining == outage.Incremental && rng.IntN(2) == 0
	if combining == outage.Incremental {
		needed = math.Expm1(d.rate * math.Ln2 / (1 + rng.Float64()*float64(rounds-1)))
	}
	if short {
		needed += rng.Float64() / d.blocklength
	}
	depth := pick(rng, 30.0, 30, 30, 600) * rng.Float64() / (d.shape * (1 + rng.Float64()*float64(rounds-1)))
	typical, spread := needed*math.Exp(min(depth, 200)+min(math.Sqrt(2*depth), 1)-1/math.Sqrt(d.shape)), pick(rng, 1, 1.001, 1+2/math.Sqrt(d.shape), 1+2/math.Sqrt(d.shape), 1000)
	for l := range rounds {
		d.snrs = append(d.snrs, logUniform(rng, typical/spread, typical*spread))
		if l < rounds-1 && rng.IntN(8) == 0 {
			d.snrs[l] = 0
		}
		if unequal {
			d.lengths = append(d.lengths, pick(rng, logUniform(rng, 0.3, 3), logUniform(rng, 0.3, 3), logUniform(rng, 0.01, 10)))
		}
	}
	return d
}

// eachKind runs a test for both schemes, with long and with short packets.
func eachKind(t *testing.T, test func(t *testing.T, combining outage.Combining, short bool)) {
	for _, combining := range []outage.Combining{outage.Selection, outage.Incremental} {
		for _, short := range []bool{false, true} {
			t.Run(fmt.Sprintf("%s,short=%v", schemeNames[combining], short), func(t *testing.T) { test(t, combining, short) })
		}
	}
}

// expect compares outages by their relative error, down to the floor.
func expect(t *testing.T, d design, got, want []float64, tolerance float64) {
	t.Helper()
	for l := range want {
		if !(math.Abs(got[l]-want[l]) <= tolerance*want[l] || max(got[l], want[l]) < floor) {
			t.Errorf("%v: value %d is %.12g, want %.12g", d, l, got[l], want[l])
		}
	}
}

func last(v []float64) []float64 { return v[max(0, len(v)-1):] }
