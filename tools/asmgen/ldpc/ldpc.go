// Package ldpc describes the kernels of the NR LDPC decoder. The files check.go
// and portable.go of that decoder's package say what they compute.
package ldpc

import (
	"github.com/mmcloughlin/avo/operand"

	"harqlab/tools/asmgen/simd"
)

// These repeat constants of the decoder, whose tests hold the kernels against
// the portable path.
const (
	chunkBytes   = 64
	coarseOffset = 12
	fineReach    = 50
)

// degrees lists the numbers of edges that a row has, apart from its own column.
var degrees = []int{2, 3, 4, 5, 6, 7, 8, 9, 10, 19}

// Emit emits all the kernels for one instruction set.
func Emit(s *simd.Set) {
	for _, degree := range degrees {
		update(s, degree)
	}
	unzip(s)
	decide(s)
}

func unzip(s *simd.Set) {
	s.Kernel("unzip", "", "func(to, from [][32]int16)", func() {
		from, evens, odds := s.Slice("from"), s.Slice("to"), operand.Mem{Base: s.Len("to")}
		s.SHLQ(operand.U8(5), odds.Base) // half of chunkBytes
		s.ADDQ(evens.Base, odds.Base)
		split := s.Unzipper()
		s.Repeat(s.Len("from"), 2, func() {
			for at := 0; at < chunkBytes; at += s.Bytes {
				even, odd := split(s.Copy(from.Offset(2*at)), s.Copy(from.Offset(2*at+s.Bytes)))
				s.Move(even, evens.Offset(at))
				s.Move(odd, odds.Offset(at))
			}
			s.Advance(from, 2*chunkBytes)
			s.Advance(evens, chunkBytes)
			s.Advance(odds, chunkBytes)
		})
	})
}

func decide(s *simd.Set) {
	s.Kernel("decide", "", "func(negative []uint32, values [][32]int16) (tied uint32)", func() {
		negative, values := s.Slice("negative"), s.Slice("values")
		// For each vector of a chunk, the least values as unsigned numbers: 0 after a tie.
		least := make([]simd.Vector, chunkBytes/s.Bytes)
		for i := range least {
			least[i] = s.Copy(s.Ints(1))
		}
		width := s.Bytes / 2
		s.Repeat(s.Len("values"), 1, func() {
			for i := range least {
				v := s.Copy(values.Offset(i * s.Bytes))
				s.StoreBits(s.Signs(v), negative.Offset(i*width/8))
				s.DoInto(least[i], simd.MinUnsigned, least[i], v)
			}
			s.Advance(values, chunkBytes)
			s.Advance(negative, 4)
		})
		tied := s.Zeros(least[0])
		for i := 1; i < len(least); i++ {
			zeros := s.Zeros(least[i])
			s.SHLQ(operand.U8(i*width), zeros)
			s.ORQ(zeros, tied)
		}
		s.Store(tied.As32(), s.Return("tied"))
	})
}
