// Package modem carries coded bits over a Gaussian channel. It scrambles them and
// maps them to QPSK, 16QAM, 64QAM or 256QAM (TS 36.211 6.3.1 and 7.1, TS 38.211
// 5.1), adds noise, and demaps what was heard into soft bits. It works on the 32
// independent lanes of a batch at once, each with its own signal-to-noise ratio.
//
// The receiver knows the fade exactly, so the I and Q parts of a symbol are two
// independent real samples. Each carries half of the symbol's bits. Their number
// is its depth, and read as a binary number they are its label. The label picks
// an amplitude x from ±1, ±3, …. Let g be the signal-to-noise ratio of the
// amplitude 1, which is Es/N0 over the mean of x². The matched filter puts out
//
//	z = g·x + √g·n,  n ~ N(0, 1),
//
// and the log-likelihood that amplitude a was sent is a·z − g·a²/2, up to a
// constant. So maximum-ratio combining of several rounds adds up their z and
// their g.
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
	// nat is the value of one nat in z, g and the soft buffer. They count in
	// units of 12 nats, which saves [smoothMax] a division.
	nat = 1.0 / 12
	// maxSNR caps the linear Es/N0, so that no float32 overflows. At 150 dB
	// noise no longer causes errors.
	maxSNR = 1e15
)

// A Tap says which bit of a codeword is sent: its position, with the top bit
// set if scrambling inverts it.
type Tap = uint32

const inverted Tap = 1 << 31

// Taps returns the bits of each real sample in turn. It takes the bits' positions
// in the codeword, in the order of transmission, and the scrambling bit of each.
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

// amplitude returns the Gray-mapped amplitude of a label, whose most significant
// bit is the first sent. With e = 1 − 2·bit, that is e₀·(4 − e₁·(2 − e₂)) at depth 3.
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
	depth   int      // bits in a real sample
	z       []Row    // by real sample, summed over the rounds
	g       Row      // summed over the rounds
	draws   []uint32 // of noise, one for each real sample
}

// NewReceiver returns a receiver for symbols of 2, 4, 6 or 8 bits. It uses the
// fastest path that this processor has; all paths give the same numbers.
func NewReceiver(qm int) *Receiver {
	return &Receiver{kernels: paths(qm / 2)[0].kernels, depth: qm / 2}
}

// Reset forgets what was heard, and prepares for transmissions of so many bits.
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
	var signal, spread Row                       // g and √g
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
