// Package modem describes the kernels of the modem. They do what the file
// portable.go of the modem's package does, rounding for rounding.
package modem

import (
	"fmt"
	"strconv"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"harqlab/tools/asmgen/simd"
)

// These repeat constants of the modem and of package batch. The modem's tests
// hold the kernels against the portable path.
const (
	lanes     = 32
	rowBytes  = 4 * lanes
	poolSize  = 1 << 13
	maxDepth  = 4
	nat       = 1.0 / 12
	softScale = 16
	maxSoft   = 511
)

// Emit emits all the kernels for one instruction set.
func Emit(s *simd.Set) {
	for depth := 1; depth <= maxDepth; depth++ {
		hear(s, depth)
		demap(s, depth)
	}
	quantize(s)
}

func hear(s *simd.Set, depth int) {
	signature := fmt.Sprintf("func(z [][32]float32, codeword, taps, draws []uint32, noise *[%d]float32, signal, spread *[32]float32)", poolSize+lanes)
	s.Kernel("hear", strconv.Itoa(depth), signature, func() {
		z, codeword, taps, draws := s.Slice("z"), s.Slice("codeword"), s.Slice("taps"), s.Slice("draws")
		noise, signal, spread := s.Pointer("noise"), s.Pointer("signal"), s.Pointer("spread")
		var toSign [lanes]uint32 // the shift that brings each lane's bit to the sign
		for l := range toSign {
			toSign[l] = uint32(lanes - 1 - l)
		}
		sign := s.Copy(signBit(s))
		s.Repeat(s.Len("z"), 1, func() {
			words, inversions := make([]simd.Vector, depth), make([]simd.Vector, depth)
			for b := range depth {
				tap := taps.Offset(4 * (depth - 1 - b)) // the last bit first
				words[b], inversions[b] = s.Broadcast(codeword.Idx(position(s, tap), 4)), s.Do(simd.And, s.Broadcast(tap), sign)
			}
			first, second := s.GP64(), s.GP64()
			s.MOVWQZX(draws, first)
			s.MOVWQZX(draws.Offset(2), second)
			for at := 0; at < rowBytes; at += s.Bytes {
				// As in amplitude, but a bit negates by flipping the sign.
				var x simd.Vector
				shifts := s.Copy(simd.Constant(s, toSign[:]...).Offset(at))
				for b, word := range words {
					size := s.Copy(s.Floats(float32(int(1) << b)))
					if b > 0 {
						size = s.Do(simd.FloatSub, size, x)
					}
					bit := s.Do(simd.And, s.Do(simd.ShiftLeft, word, shifts), sign)
					x = s.Do(simd.Xor, size, s.Do(simd.Xor, bit, inversions[b]))
				}
				n := s.Do(simd.FloatAdd, s.Copy(noise.Idx(first, 4).Offset(at)), noise.Idx(second, 4).Offset(at))
				heard := s.Do(simd.FloatAdd, s.Do(simd.FloatMul, x, signal.Offset(at)), s.Do(simd.FloatMul, n, spread.Offset(at)))
				s.Move(s.Do(simd.FloatAdd, heard, z.Offset(at)), z.Offset(at))
			}
			s.Advance(z, rowBytes)
			s.Advance(taps, 4*depth)
			s.Advance(draws, 4)
		})
	})
}

func quantize(s *simd.Set) {
	s.Kernel("quantize", "", "func(soft [][32]int16, buffer [][32]float32)", func() {
		soft, buffer := s.Slice("soft"), s.Slice("buffer")
		scale, low, high := s.Copy(s.Floats(softScale/nat)), s.Copy(s.Floats(-maxSoft)), s.Copy(s.Floats(maxSoft))
		s.Repeat(s.Len("buffer"), 1, func() {
			for at := 0; at < rowBytes; at += s.Bytes {
				steps := s.Do(simd.FloatMul, scale, buffer.Offset(at))
				s.StoreRounded(s.Do(simd.FloatMin, s.Do(simd.FloatMax, steps, low), high), soft.Offset(at/2))
			}
			s.Advance(buffer, rowBytes)
			s.Advance(soft, rowBytes/2)
		})
	})
}

// signBit is also the bit of a tap that says that it is inverted.
func signBit(s *simd.Set) operand.Mem { return simd.Constant[uint32](s, 1<<31) }

// position returns a register with a tap's position in the codeword.
func position(s *simd.Set, tap operand.Mem) reg.Register {
	r := s.GP64()
	s.MOVL(tap, r.As32())
	s.ANDQ(operand.U32(1<<31-1), r)
	return r
}
