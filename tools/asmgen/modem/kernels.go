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

func amplitude(label, depth int) (x float32) {
	for b := range depth {
		x = float32(1-2*(label>>b&1)) * (float32(int(1)<<b) - x)
	}
	return x
}

func (s isa) demap(depth int) {
	s.begin("demap", strconv.Itoa(depth), "buffer, z [][32]float32, taps []uint32, gain *[32]float32")
	buffer, z, taps, g := slice("buffer"), slice("z"), slice("taps"), pointer("gain")
	forEach("z", func() {
		rows := make([]operand.Mem, depth)
		for b := range depth {
			position, _ := readTap(taps.Offset(4 * b))
			build.IMUL3Q(operand.U32(rowBytes), position, position)
			rows[b] = buffer.Idx(position, 1)
		}
		for at := 0; at < rowBytes; at += 4 * s.width {
			sums := make([][2]reg.VecVirtual, depth)
			heard, gain := s.load(z.Offset(at)), s.load(g.Offset(at))
			var visit func(b, label int) reg.VecVirtual
			visit = func(b, label int) (likelihood reg.VecVirtual) {
				if b == depth-1 {
					a := amplitude(label, depth)
					likelihood = s.apply(build.VADDPS, s.apply(build.VMULPS, heard, constant(a)), s.apply(build.VMULPS, gain, constant(-a*a/2)))
				} else {
					likelihood = s.smoothMax(visit(b+1, 2*label), visit(b+1, 2*label+1))
				}
				if sum := &sums[b][label&1]; *sum == nil {
					*sum = likelihood
				} else {
					*sum = s.smoothMax(*sum, likelihood)
				}
				return likelihood
			}
			visit(0, 0)
			visit(0, 1)
			for b := depth - 1; b >= 0; b-- {
				tap := s.vector()
				build.VPBROADCASTD(taps.Offset(4*b), tap)
				soft := s.apply(build.VXORPS, s.apply(build.VSUBPS, sums[b][0], sums[b][1]), s.apply(build.VANDPS, tap, signBit()))
				build.VMOVUPS(s.apply(build.VADDPS, soft, rows[b].Offset(at)), rows[b].Offset(at))
			}
		}
		advance(z, rowBytes)
		advance(taps, 4*depth)
	})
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
