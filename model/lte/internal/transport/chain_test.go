package transport

import (
	"slices"
	"testing"

	"harqlab/model"
	"harqlab/model/internal/link/chain"
)

func paperChain(s model.Scheme, rv ...int) *chain.Chain {
	return chain.New(chain.Format{Code: New(12960, 25920, 4), TBS: 12960, CodedBits: 25920, Qm: 4, Iterations: 6, Scheme: s, RV: rv})
}

// BenchmarkChain times transport blocks of the paper's link near the threshold,
// where the decoder runs all its iterations. Run it with -cpu 1.
func BenchmarkChain(b *testing.B) {
	for _, bench := range []struct {
		name string
		snr  []float64
	}{{"1 round", []float64{4.57}}, {"4 rounds", []float64{0.76, 0.76, 0.76, 0.76}}} {
		b.Run(bench.name, func(b *testing.B) {
			l := paperChain(model.IR, 0, 2, 3, 1)
			b.ResetTimer()
			if _, err := l.Run(b.Context(), chain.Trials{Count: b.N, SNR: func(int) []float64 { return bench.snr }, Once: true}); err != nil {
				b.Fatal(err)
			}
		})
	}
}

// With Once, the soft buffer holds the sum of all rounds when it is first read.
func TestStrongRoundsDoNotOverflow(t *testing.T) {
	for _, scheme := range []model.Scheme{model.CC, model.IR} {
		l := paperChain(scheme, 0)
		// Trials at 30 dB, 60 dB and in silence share each batch.
		levels := []float64{1e3, 1e6, 0}
		snr := func(trial int) []float64 { return slices.Repeat(levels[trial%3:][:1], 4) }
		failures, err := l.Run(t.Context(), chain.Trials{Count: 99, SNR: snr, Once: true})
		if err != nil {
			t.Fatal(err)
		}
		for trial := range 99 {
			if failures.Has(trial) != (trial%3 == 2) {
				t.Errorf("%v at SNR %g: failed is %v", scheme, levels[trial%3], failures.Has(trial))
			}
		}
	}
}
