// Package modem carries coded bits over a Gaussian channel: it scrambles and
// maps them (TS 36.211 6.3.1 and 7.1, TS 38.211 5.1), adds noise, and demaps what was heard
// into soft bits. It works on the 32 independent lanes of a batch at once,
// each with a signal-to-noise ratio of its own.
//
// The receiver knows the fade exactly, so the I and Q parts of a symbol are two
// independent real samples. Let x be a sample's amplitude, ±1, ±3, …, and g the
// square of the unit amplitude over the noise variance. The matched filter puts out
//
//	z = g·x + √g·n,  n ~ N(0, 1),
//
// and amplitude a has the log-likelihood a·z − g·a²/2. Maximum-ratio combining is
// adding up z and g.
package modem

import (
	"math"
	"math/rand/v2"
	"slices"

	"harqlab/model/internal/link/batch"
)

// A Row holds one number for each lane.
type Row = [batch.Lanes]float32

const (
	// nat is one nat in the units of z, g and the soft bits. See [smoothMax].
	nat = 1.0 / 12
	// maxSNR keeps float32 from overflowing. Noise is long past mattering there.
	maxSNR = 1e15
)

// A Tap says which bit of a codeword is sent: its position, with the top bit
// set if scrambling inverts it.
type Tap = uint32

const inverted Tap = 1 << 31

// Taps lists the bits of each real sample in turn, given the positions of the
// bits in the order of transmission, and their part of the scrambling sequence.
// Of a symbol's qm bits, the even ones make I and the odd ones Q.
func Taps(positions []int32, scrambling []byte, qm int) []Tap {
	taps := make([]Tap, 0, len(positions))
	for symbol := 0; symbol < len(positions); symbol += qm {
		for part := range 2 {
			for i := symbol + part; i < symbol+qm; i += 2 {
				taps = append(taps, Tap(positions[i])|Tap(scrambling[i])*inverted)
			}
		}
	}
	return taps
}

// amplitude returns the value of the real sample whose depth bits, the first
// being the most significant, are label.
func amplitude(label, depth int) float32 {
	x := float32(0)
	for b := range depth {
		x = float32(1-2*(label>>b&1)) * (float32(int(1)<<b) - x)
	}
	return x
}

// A Receiver combines what it hears of one sequence of symbols by maximum
// ratio. It serves one goroutine at a time.
type Receiver struct {
	kernels kernels
	depth   int // bits in a real sample
	z       []Row
	g       Row
	draws   []uint32
}

// NewReceiver returns a receiver for symbols of 2, 4, 6 or 8 bits. It uses the
// fastest path that this processor has; all paths give the same numbers.
func NewReceiver(qm int) *Receiver {
	return &Receiver{kernels: paths(qm / 2)[0].kernels, depth: qm / 2}
}

// Reset forgets what was heard, and prepares for the symbols of so many bits.
func (r *Receiver) Reset(bits int) {
	n := bits / r.depth
	r.z, r.draws = slices.Grow(r.z[:0], n)[:n], slices.Grow(r.draws[:0], n)[:n]
	clear(r.z)
	r.g = Row{}
}

// Hear adds one transmission of the tapped bits of a bit-sliced codeword, at
// the linear Es/N0 of each lane.
func (r *Receiver) Hear(codeword []uint32, taps []Tap, snr *[batch.Lanes]float64, rng *rand.PCG) {
	energy := float64(int(1)<<(2*r.depth)-1) / 3 // the mean of x²
	var signal, spread Row
	for l, esN0 := range snr {
		g := min(esN0, maxSNR) / energy
		signal[l], spread[l] = float32(nat*g), float32(nat*math.Sqrt(g))
		r.g[l] += signal[l]
	}
	drawNoise(r.draws, rng)
	r.kernels.hear(r.z, codeword, taps[:len(r.z)*r.depth], r.draws, noisePool(), &signal, &spread)
}

// Demap adds the descrambled soft bits of what was heard to their positions in
// a soft buffer.
func (r *Receiver) Demap(buffer []Row, taps []Tap) {
	r.kernels.demap(buffer, r.z, taps[:len(r.z)*r.depth], &r.g)
}

// Quantize rounds and clips a soft buffer to what a decoder takes.
func (r *Receiver) Quantize(soft []batch.Soft, buffer []Row) {
	r.kernels.quantize(soft[:len(buffer)], buffer)
}
