package exact

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// moved returns the link after a step in variable v of an Expansion.
func moved(k Link, v int, step float64) Link {
	k.Rounds = slices.Clone(k.Rounds)
	if v == 0 {
		k.Nats *= math.Exp(step)
	} else {
		k.Rounds[v-1].SNR *= math.Exp(step)
	}
	return k
}

// TestExpansionMatchesDifferences checks the Jacobian against differences of the
// outage, and the curvature against differences of the Jacobian.
func TestExpansionMatchesDifferences(t *testing.T) {
	const step = 1e-4
	rng := rand.New(rand.NewPCG(3, 4))
	var e Evaluator
	for i := range 60 {
		n, rho, delay := 2+rng.IntN(7), []float64{0, 0.5, 0.9, 0.999}[i%4], rng.IntN(2)
		k := Link{Combining: Combining(1 + i%3), Nats: 0.1 + 3*rng.Float64()}
		snr := k.threshold() * math.Exp(4*rng.Float64()-1)
		for l := range n {
			k.Rounds = append(k.Rounds, NewRound(snr*math.Exp(rng.NormFloat64()), rho, float64(l+delay)))
		}
		outage := func(k Link) []float64 {
			p := make([]float64, n)
			if err := e.Outage(t.Context(), k, 1, p); err != nil {
				t.Fatal(err)
			}
			return p
		}
		p, weights := outage(k), make([]float64, n)
		for l := range weights {
			weights[l] = rng.Float64() / p[l]
		}
		expand := func(k Link) Expansion {
			x, err := e.Expand(t.Context(), k, weights)
			if err != nil {
				t.Fatal(err)
			}
			return x
		}
		x := expand(k)
		for v := range n + 1 {
			up, down := moved(k, v, step), moved(k, v, -step)
			slopes := floats.SubTo(make([]float64, n), outage(up), outage(down))
			above, below := expand(up).Jacobian, expand(down).Jacobian
			floats.Sub(above.Data, below.Data)
			check := func(what string, other int, got, want, tolerance float64) {
				if !(math.Abs(got-want) < tolerance*(1+math.Abs(want))) {
					t.Errorf("%+v: %s (%d, %d) = %g, want %g", k, what, v, other, got, want)
				}
			}
			bends := make([]float64, n+1)
			for l := range n {
				check("slope", l, x.Jacobian.Row(l)[v]/p[l], slopes[l]/(2*step*p[l]), 1e-5)
				floats.AddScaled(bends, weights[l]/(2*step), above.Row(l))
			}
			for w, want := range bends[:v+1] {
				check("weighted curvature", w, x.Weighted.Row(v)[w], want, 1e-3)
				check("last curvature", w, x.Last.Row(v)[w]/p[n-1], above.Row(n - 1)[w]/(2*step*p[n-1]), 1e-3)
			}
		}
	}
}
