// Package turbo describes the kernels of the LTE turbo decoder. The file
// portable.go of that decoder's package says what they compute.
//
// A row is one vector: an int16 for each lane of the group in hand.
package turbo

import (
	"github.com/mmcloughlin/avo/operand"

	"harqlab/tools/asmgen/simd"
)

// These repeat constants of the decoder, whose tests hold the kernels against
// the portable path.
const (
	lanes        = 32
	states       = 8
	window       = 8
	lookahead    = 32
	maxSoft      = 511
	maxExtrinsic = 1023
	impossible   = 1 << 13
)

// Emit emits all the kernels for one instruction set.
func Emit(set *simd.Set) {
	s := isa{set}
	s.clip()
	constituent{isa: s}.emit()
	constituent{isa: s, second: true}.emit()
}

// An isa is an instruction set, with shorthands for the decoder's arithmetic.
type isa struct{ *simd.Set }

// row addresses the i-th row after base.
func (s isa) row(base operand.Mem, i int) operand.Mem { return base.Offset(i * s.Bytes) }

func (s isa) add(a, b simd.Vector) simd.Vector { return s.Do(simd.Add, a, b) }
func (s isa) sub(a, b simd.Vector) simd.Vector { return s.Do(simd.Sub, a, b) }
func (s isa) min(a, b simd.Vector) simd.Vector { return s.Do(simd.Min, a, b) }

// limiter returns a function that clips a register to ±limit.
func (s isa) limiter(limit int16) func(v simd.Vector) {
	high, low := s.Held(s.Ints(limit)), s.Held(s.Ints(-limit))
	return func(v simd.Vector) {
		s.DoInto(v, simd.Min, v, high)
		s.DoInto(v, simd.Max, v, low)
	}
}

// clip emits the function that copies a group of lanes out of a stream.
func (s isa) clip() {
	s.Kernel("clip", "", "func(rows []int16, stream [][32]int16, lane int)", func() {
		to, from := s.Slice("rows"), s.Slice("stream").Idx(s.Load(s.Param("lane"), s.GP64()), 2)
		limit := s.limiter(maxSoft)
		s.Repeat(s.Len("stream"), 1, func() {
			v := s.Copy(from)
			limit(v)
			s.Move(v, to)
			s.Advance(from, 2*lanes)
			s.Advance(to, s.Bytes)
		})
	})
}
