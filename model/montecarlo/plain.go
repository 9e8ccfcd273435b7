package montecarlo

import (
	"context"
	"math"
	"math/rand/v2"

	"harqlab/model"
	"harqlab/model/internal/fading"
)

// simulatePlainly counts the failures among channels drawn from their
// definition. It takes any channel, but sees no outage far below 1/Samples.
func (m Model) simulatePlainly(ctx context.Context, r receiver, draw fading.Sampler, snrs []float64) ([]estimate, error) {
	rng := rand.New(rand.NewPCG(m.Seed, 0))
	fades, needed, failures := make([]float64, len(snrs)), make([]float64, len(snrs)), make([]int, len(snrs))
	for l := range needed {
		needed[l] = r.needed(l)
	}
	for range m.Samples {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		draw(rng, fades)
		var h heard
		logLuck, logFailure, sent := -rng.ExpFloat64(), 0.0, false
		for l, snr := range snrs {
			if sent = sent || snr > 0; snr > 0 {
				h = r.hear(h, l, snr*fades[l])
			}
			if r.scheme != model.TypeI && sent {
				logFailure = r.logFailure(h, needed[l])
			} else if snr > 0 {
				logFailure += r.logFailure(h, needed[l])
			}
			if logLuck <= logFailure {
				failures[l]++
			}
		}
	}
	estimates, sent := make([]estimate, len(snrs)), false
	for l, count := range failures {
		if sent = sent || snrs[l] > 0; !sent {
			estimates[l] = certain
			continue
		}
		e := estimate{value: float64(count) / float64(m.Samples)}
		e.low, e.high = ClopperPearson(count, m.Samples)
		if math.Max(e.high-e.value, e.value-e.low) > widest*e.value {
			e.warning = warnWide
		}
		estimates[l] = e
	}
	return estimates, nil
}
