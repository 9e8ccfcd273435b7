//go:build !purego

package dense

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// Results are cached across machines that differ only in AVX-512.
func TestWidestProductHasTheSameBits(t *testing.T) {
	if !hasAVX512 {
		t.Skip("the processor has no AVX-512")
	}
	defer func() { hasAVX512 = true }()
	rng := rand.New(rand.NewPCG(3, 4))
	for cols := 8; cols <= 40; cols += 8 {
		a, b, wide, narrow := New(7, 13), New(13, cols), New(7, cols), New(7, cols)
		for _, m := range []Matrix{a, b} {
			for i := range m.Data {
				m.Data[i] = rng.NormFloat64()
			}
		}
		hasAVX512 = true
		mulWide(wide, a, b)
		hasAVX512 = false
		mulWide(narrow, a, b)
		if !slices.Equal(wide.Data, narrow.Data) {
			t.Errorf("%d columns: AVX-512 gives %v, and AVX2 %v", cols, wide.Data, narrow.Data)
		}
	}
}
