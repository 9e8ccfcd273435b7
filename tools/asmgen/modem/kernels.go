package main

import (
	"fmt"
	"strconv"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (s isa) hear(depth int, shifts operand.Mem) {
	s.begin("hear", strconv.Itoa(depth), fmt.Sprintf(
		"z [][32]float32, codeword, taps, draws []uint32, noise *[%d]float32, signal, spread *[32]float32", poolSize+lanes))
	z, codeword, taps, draws := slice("z"), slice("codeword"), slice("taps"), slice("draws")
	noise, signal, spread := pointer("noise"), pointer("signal"), pointer("spread")
	forEach("z", func() {
		words := make([]reg.VecVirtual, depth) // the last bit first
		for b := range depth {
			position, word := readTap(taps.Offset(4 * b))
			build.XORL(codeword.Idx(position, 4), word.As32())
			words[depth-1-b] = s.broadcast(word)
		}
		first, second := build.GP64(), build.GP64()
		build.MOVWQZX(draws, first)
		build.MOVWQZX(draws.Offset(2), second)
		for at := 0; at < rowBytes; at += 4 * s.width {
			x := s.level(words, shifts.Offset(at))
			n := s.apply(build.VADDPS, s.load(noise.Idx(first, 4).Offset(at)), noise.Idx(second, 4).Offset(at))
			heard := s.apply(build.VADDPS,
				s.apply(build.VMULPS, x, signal.Offset(at)), s.apply(build.VMULPS, n, spread.Offset(at)))
			build.VMOVUPS(s.apply(build.VADDPS, heard, z.Offset(at)), z.Offset(at))
		}
		advance(z, rowBytes)
		advance(taps, 4*depth)
		advance(draws, 4)
	})
}

// level maps the bits that the given shifts pick out of words to amplitudes.
func (s isa) level(words []reg.VecVirtual, shifts operand.Mem) (x reg.VecVirtual) {
	for b, word := range words {
		size := s.load(constant(float32(int(1) << b)))
		if b > 0 {
			size = s.apply(build.VSUBPS, size, x)
		}
		sign := s.apply(build.VANDPS, s.apply(build.VPSLLVD, word, shifts), signBit())
		x = s.apply(build.VXORPS, size, sign)
	}
	return x
}

// levels holds the amplitude of each label, by depth.
var levels = [...][]float32{1: {1, -1}, 2: {1, 3, -1, -3}, 3: {3, 1, 5, 7, -3, -1, -5, -7}}

func (s isa) demap(depth int) {
	s.begin("demap", strconv.Itoa(depth), "buffer, z [][32]float32, taps []uint32, gain *[32]float32")
	buffer, z, taps, g := slice("buffer"), slice("z"), slice("taps"), pointer("gain")
	forEach("z", func() {
		rows, signs := make([]operand.Mem, depth), make([]reg.VecVirtual, depth)
		for b := range depth {
			position, inversion := readTap(taps.Offset(4 * b))
			build.IMUL3Q(operand.U32(rowBytes), position, position)
			rows[b], signs[b] = buffer.Idx(position, 1), s.apply(build.VANDPS, s.broadcast(inversion), signBit())
		}
		for at := 0; at < rowBytes; at += 4 * s.width {
			likelihood := s.likelihoods(levels[depth], s.load(z.Offset(at)), s.load(g.Offset(at)))
			for b := depth - 1; b >= 0; b-- {
				soft := s.apply(build.VXORPS, s.lastBit(likelihood[:2<<b]), signs[b])
				build.VMOVUPS(s.apply(build.VADDPS, soft, rows[b].Offset(at)), rows[b].Offset(at))
				for label := 0; b > 0 && label < 1<<b; label++ {
					likelihood[label] = s.smoothMax(likelihood[2*label], likelihood[2*label+1])
				}
			}
		}
		advance(z, rowBytes)
		advance(taps, 4*depth)
	})
}

// likelihoods returns a·z − g·a²/2 for each level a. The second half of the
// levels mirrors the first.
func (s isa) likelihoods(levels []float32, z, g reg.VecVirtual) []reg.VecVirtual {
	likelihood, half := make([]reg.VecVirtual, len(levels)), len(levels)/2
	for label, a := range levels[:half] {
		match, bias := s.apply(build.VMULPS, z, constant(a)), s.apply(build.VMULPS, g, constant(-a*a/2))
		likelihood[label] = s.apply(build.VADDPS, bias, match)
		likelihood[half+label] = s.apply(build.VSUBPS, bias, match)
	}
	return likelihood
}

// lastBit returns the log-likelihood ratio of the even labels to the odd ones.
func (s isa) lastBit(likelihood []reg.VecVirtual) reg.VecVirtual {
	zero, one := likelihood[0], likelihood[1]
	for label := 2; label < len(likelihood); label += 2 {
		zero, one = s.smoothMax(zero, likelihood[label]), s.smoothMax(one, likelihood[label+1])
	}
	return s.apply(build.VSUBPS, zero, one)
}

func (s isa) smoothMax(a, b reg.VecVirtual) reg.VecVirtual {
	high := s.apply(build.VMAXPS, a, b)
	gap := s.apply(build.VSUBPS, s.apply(build.VMINPS, a, b), high)
	overlap := s.apply(build.VMAXPS, s.apply(build.VADDPS, gap, constant(3*nat)), constant(0))
	return s.apply(build.VADDPS, high, s.apply(build.VMULPS, overlap, overlap))
}

func (s isa) quantize() {
	s.begin("quantize", "", "soft [][32]int16, buffer [][32]float32")
	soft, buffer := slice("soft"), slice("buffer")
	forEach("buffer", func() {
		for at := 0; at < rowBytes; at += 4 * s.width {
			steps := s.apply(build.VMULPS, s.load(buffer.Offset(at)), constant(softScale/nat))
			steps = s.apply(build.VMINPS, s.apply(build.VMAXPS, steps, constant(-maxSoft)), constant(maxSoft))
			build.VCVTPS2DQ(steps, steps)
			s.storeWords(steps, soft.Offset(at/2))
		}
		advance(buffer, rowBytes)
		advance(soft, rowBytes/2)
	})
}

// storeWords narrows the 32-bit integers of v to 16 bits.
func (s isa) storeWords(v reg.VecVirtual, to operand.Mem) {
	if s.width == 16 {
		build.VPMOVDW(v, to)
		return
	}
	words := build.XMM()
	build.VEXTRACTI128(operand.U8(1), v, words)
	build.VPACKSSDW(words, v.AsX(), words)
	build.VMOVDQU(words, to)
}
