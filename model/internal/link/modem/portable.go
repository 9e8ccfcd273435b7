package modem

import (
	"math"

	"harqlab/model/internal/link/batch"
)

// kernels are the inner loops for one instruction set and one modulation.
type kernels struct {
	// hear adds signal·x + spread·n to each row of z, where x is the amplitude
	// of the tapped bits and n the noise of that row's draw.
	hear func(z []Row, codeword []uint32, taps []Tap, draws []uint32, noise *pool, signal, spread *Row)
	// demap adds the soft bits of each row of z to the tapped rows of buffer.
	demap func(buffer, z []Row, taps []Tap, g *Row)
	// quantize turns each row of buffer into a row of soft.
	quantize func(soft []batch.Soft, buffer []Row)
}

// A path is the kernels of one instruction set, or the portable ones.
type path struct {
	name string
	kernels
}

// paths returns the kernels that this processor can run for real samples of
// depth bits, fastest first.
func paths(depth int) []path {
	p := portable{depth: depth}
	for label := range 1 << depth {
		p.amplitudes[label] = amplitude(label, depth)
	}
	return append(vectorPaths(depth), path{"portable", kernels{p.hear, p.demap, quantize}})
}

// portable is the kernels in plain Go, which define what the others do.
//
// On arm64, Go would fuse a product and a sum into one instruction that rounds
// once rather than twice. Converting each product to float32 forbids that, so
// that every path on every processor rounds alike.
type portable struct {
	depth      int
	amplitudes [maxAmplitudes]float32 // by label
}

const (
	maxDepth      = 4
	maxAmplitudes = 1 << maxDepth
)

func (p portable) hear(z []Row, codeword []uint32, taps []Tap, draws []uint32, noise *pool, signal, spread *Row) {
	for i := range z {
		var words [maxDepth]uint32 // the last bit first
		for b, tap := range taps[i*p.depth:][:p.depth] {
			words[p.depth-1-b] = codeword[tap&^inverted] ^ -(tap >> 31)
		}
		first, second := (*Row)(noise[draws[i]&0xffff:]), (*Row)(noise[draws[i]>>16:])
		for l := range z[i] {
			x := p.amplitudes[words[0]>>l&1|words[1]>>l&1<<1|words[2]>>l&1<<2|words[3]>>l&1<<3]
			z[i][l] += float32(signal[l]*x) + float32(spread[l]*(first[l]+second[l]))
		}
	}
}

// demap finds the soft bits from the last to the first. The last bit is 0 in the
// even labels and 1 in the odd ones, so its soft bit is the log-likelihood of all
// even labels less that of all odd ones. Merging each even label with the next
// then leaves labels that are one bit shorter, and the same step repeats.
func (p portable) demap(buffer, z []Row, taps []Tap, g *Row) {
	var likelihood [maxAmplitudes]Row
	for i := range z {
		for label, a := range p.amplitudes[:1<<p.depth] {
			for l := range g {
				likelihood[label][l] = float32(z[i][l]*a) - float32(g[l]*(a*a/2))
			}
		}
		for b := p.depth - 1; b >= 0; b-- {
			zero, one := likelihood[0], likelihood[1]
			for label := 2; label < 2<<b; label += 2 {
				smoothMax(&zero, &zero, &likelihood[label])
				smoothMax(&one, &one, &likelihood[label+1])
			}
			tap := taps[i*p.depth+b]
			soft, sign := &buffer[tap&^inverted], 1-2*float32(tap>>31)
			for l := range soft {
				soft[l] += float32(sign * (zero[l] - one[l]))
			}
			for label := 0; b > 0 && label < 1<<b; label++ {
				smoothMax(&likelihood[label], &likelihood[2*label], &likelihood[2*label+1])
			}
		}
	}
}

// smoothMax sets dst to ln(eᵃ + eᵇ). In nats it approximates that by
// max(a, b) + max(0, 3 − |a − b|)²/12, which is within 0.06 and has the right
// slope at a = b. TestSoftBitsAreNearlyExact holds it to the exact value.
func smoothMax(dst, a, b *Row) {
	for l := range dst {
		high, low := max(a[l], b[l]), min(a[l], b[l])
		overlap := max(low-high+3*nat, 0)
		dst[l] = high + float32(overlap*overlap)
	}
}

func quantize(soft []batch.Soft, buffer []Row) {
	for i := range buffer {
		for l, v := range &buffer[i] {
			steps := min(max(v*(batch.SoftScale/nat), -batch.MaxSoft), batch.MaxSoft)
			soft[i][l] = int16(math.RoundToEven(float64(steps)))
		}
	}
}
