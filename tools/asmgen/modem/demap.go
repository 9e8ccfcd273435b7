package modem

import (
	"math/bits"
	"strconv"

	"github.com/mmcloughlin/avo/operand"

	"harqlab/tools/asmgen/simd"
)

func demap(s *simd.Set, depth int) {
	s.Kernel("demap", strconv.Itoa(depth), "func(buffer, z [][32]float32, taps []uint32, gain *[32]float32)", func() {
		buffer, z, taps, gain := s.Slice("buffer"), s.Slice("z"), s.Slice("taps"), s.Pointer("gain")
		d := demapper{Set: s, depth: depth, reach: s.Held(s.Floats(3 * nat)), zero: s.Held(s.Floats(0))}
		s.Repeat(s.Len("z"), 1, func() {
			rows, inversions := make([]operand.Mem, depth), make([]simd.Vector, depth)
			inversion := func(b int) simd.Vector { return s.Do(simd.And, s.Broadcast(taps.Offset(4*b)), signBit(s)) }
			for b := range depth {
				rows[b].Base = position(s, taps.Offset(4*b))
				s.SHLQ(operand.U8(bits.TrailingZeros(rowBytes)), rows[b].Base)
				s.ADDQ(buffer.Base, rows[b].Base)
				if !d.cramped() {
					inversions[b] = inversion(b)
				}
			}
			for at := 0; at < rowBytes; at += s.Bytes {
				sums := d.sumsOf(s.Copy(z.Offset(at)), s.Copy(gain.Offset(at)))
				for b := depth - 1; b >= 0; b-- {
					if d.cramped() {
						inversions[b] = inversion(b)
					}
					soft := s.Do(simd.Xor, s.Do(simd.FloatSub, sums[b][0], sums[b][1]), inversions[b])
					s.Move(s.Do(simd.FloatAdd, soft, rows[b].Offset(at)), rows[b].Offset(at))
				}
			}
			s.Advance(z, rowBytes)
			s.Advance(taps, 4*depth)
		})
	})
}

// A demapper emits the log-likelihoods of one vector of samples. It walks the
// tree of labels depth first, so that few are in registers at a time.
type demapper struct {
	*simd.Set
	depth       int
	reach, zero simd.Vector // constants

	z, g     simd.Vector
	mirrored [1 << maxDepth]simd.Vector // by label, where it came with its opposite
	sums     [maxDepth][2]simd.Vector   // by bit and its value, over the labels so far
}

// cramped reports whether values have to be computed again rather than kept.
func (d *demapper) cramped() bool { return d.depth > 2 && !d.Roomy() }

// sumsOf returns the log-likelihood of each value of each bit.
func (d demapper) sumsOf(z, g simd.Vector) [maxDepth][2]simd.Vector {
	d.z, d.g = z, g
	d.visit(0, 0)
	d.visit(0, 1)
	return d.sums
}

// visit returns the log-likelihood that bits 0 to b are prefix, and adds it to
// the sum for bit b.
func (d *demapper) visit(b, prefix int) (likelihood simd.Vector) {
	if b == d.depth-1 {
		likelihood = d.leaf(prefix)
	} else {
		likelihood = d.smoothMax(d.visit(b+1, 2*prefix), d.visit(b+1, 2*prefix+1))
	}
	if sum := &d.sums[b][prefix&1]; *sum == nil {
		*sum = likelihood
	} else {
		*sum = d.smoothMax(*sum, likelihood)
	}
	return likelihood
}

// leaf returns a·z − g·a²/2 for the amplitude a of a label.
func (d *demapper) leaf(label int) simd.Vector {
	if d.mirrored[label] != nil {
		return d.mirrored[label]
	}
	a := amplitude(label, d.depth)
	match, bias := d.Do(simd.FloatMul, d.z, d.Floats(a)), d.Do(simd.FloatMul, d.g, d.Floats(-a*a/2))
	if d.depth < maxDepth || d.Roomy() {
		d.mirrored[label^1<<(d.depth-1)] = d.Do(simd.FloatSub, bias, match)
	}
	return d.Do(simd.FloatAdd, bias, match)
}

func (d *demapper) smoothMax(a, b simd.Vector) simd.Vector {
	high := d.Do(simd.FloatMax, a, b)
	gap := d.Do(simd.FloatSub, d.Do(simd.FloatMin, a, b), high)
	overlap := d.Do(simd.FloatMax, d.Do(simd.FloatAdd, gap, d.reach), d.zero)
	return d.Do(simd.FloatAdd, high, d.Do(simd.FloatMul, overlap, overlap))
}

// amplitude repeats the modem's function of that name.
func amplitude(label, depth int) (x float32) {
	for b := range depth {
		x = float32(1-2*(label>>b&1)) * (float32(int(1)<<b) - x)
	}
	return x
}
