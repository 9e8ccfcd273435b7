package link

import (
	"testing"

	"harqlab/model"
)

// BenchmarkChain times transport blocks of the paper's link near the threshold,
// where the decoder runs all its iterations. Run it with -cpu 1.
func BenchmarkChain(b *testing.B) {
	for _, bench := range []struct {
		name string
		snr  []float64
	}{{"1 round", []float64{4.57}}, {"4 rounds", []float64{0.76, 0.76, 0.76, 0.76}}} {
		b.Run(bench.name, func(b *testing.B) {
			l, err := New(Format{TBS: 12960, CodedBits: 25920, Qm: 4, Iterations: 6, Scheme: model.IR, RV: []int{0, 2, 3, 1}})
			if err != nil {
				b.Fatal(err)
			}
			b.ResetTimer()
			if _, err := l.Run(b.Context(), Trials{Count: b.N, SNR: func(int) []float64 { return bench.snr }, Once: true}); err != nil {
				b.Fatal(err)
			}
		})
	}
}
