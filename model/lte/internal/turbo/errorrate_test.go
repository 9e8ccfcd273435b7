package turbo

import (
	"flag"
	"math"
	"math/bits"
	"math/rand/v2"
	"testing"

	"harqlab/model/internal/link/batch/batchtest"
)

var frames = flag.Int("frames", 1280, "frames at each point of TestFrameErrorRate")

// published is the frame error rate of a floating-point max-log-MAP decoder,
// scaled by 0.75, after 6 iterations: K = 6144, BPSK, white noise. The figures
// are the AFF3CT team's, from aff3ct/error_rate_references at 021a9e0, file
// Turbo_N18432_K6144_BCJR_i6_p32_LTE.txt.
var published = []struct{ ebN0, fer float64 }{
	{0.3, 0.880}, {0.4, 0.561}, {0.5, 0.221}, {0.6, 3.84e-2}, {0.7, 3.89e-3}, {0.8, 3.74e-4}, {0.9, 8.23e-5},
}

// publishedEbN0 interpolates where the published curve reaches fer, or gives +Inf outside it.
func publishedEbN0(fer float64) float64 {
	for i, b := range published[1:] {
		if a := published[i]; a.fer >= fer && fer >= b.fer {
			return a.ebN0 + (b.ebN0-a.ebN0)*math.Log(fer/a.fer)/math.Log(b.fer/a.fer)
		}
	}
	return math.Inf(1)
}

func TestFrameErrorRate(t *testing.T) {
	const tolerance = 0.05 // dB
	c, rng := mustCode(t, MaxSize), rand.New(rand.NewPCG(1, 1))
	dec, batches := c.NewDecoder(), max(*frames/Lanes, 1)
	rate := 10 * math.Log10(MaxSize/(3.0*(MaxSize+Tail)))
	for _, point := range published[1:] {
		if point.fer*float64(*frames) < 30 {
			break // too few errors to judge
		}
		errors := 0
		for range batches {
			block, d := randomCodewords(c, rng)
			got, _ := decode(dec, send(batchtest.Gaussian(rng, point.ebN0+rate, 0), d), Options{Active: AllLanes, Iterations: 6})
			errors += bits.OnesCount32(batchtest.Differing(got, block))
		}
		fer := float64(errors) / float64(batches*Lanes)
		loss := point.ebN0 - publishedEbN0(fer)
		t.Logf("Eb/N0 %.1f dB: %d errors, rate %.3g, published %.3g, loss %+.3f dB", point.ebN0, errors, fer, point.fer, loss)
		if math.Abs(loss) > tolerance {
			t.Errorf("Eb/N0 %.1f dB: more than %g dB from the published curve", point.ebN0, tolerance)
		}
	}
}
