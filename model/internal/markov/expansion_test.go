package markov

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"harqlab/model/internal/outage"
)

// moved returns the packet with the variable v of [outage.Derivatives] raised by h.
func moved(p outage.Packet, v int, h float64) outage.Packet {
	p.Rounds = slices.Clone(p.Rounds)
	switch n := len(p.Rounds); {
	case v == 0:
		p.Nats *= math.Exp(h)
	case v <= n:
		p.Rounds[v-1].SNR *= math.Exp(h)
	default:
		p.Rounds[v-1-n].Length *= math.Exp(h)
	}
	return p
}

// slopeOf differentiates f at 0 by a central difference of the fourth order.
func slopeOf(f func(h float64) []float64, h float64) []float64 {
	slope, farBelow, below, above := f(2*h), f(-2*h), f(-h), f(h)
	for i := range slope {
		slope[i] = (8*(above[i]-below[i]) - slope[i] + farBelow[i]) / (12 * h)
	}
	return slope
}

func TestDerivativesMatchDifferences(t *testing.T) {
	const selection, incremental = outage.Selection, outage.Incremental
	rng := rand.New(rand.NewPCG(1, 2))
	for _, d := range []design{
		{selection, 1, 0.5, 2, []float64{8, 0, 20, 300}, nil, 0, false},
		{selection, 0.6, 0.9, 0.3, []float64{4, 4, 4}, nil, 0, false},
		{selection, 30, 0.9999, 3, []float64{14, 14.1, 13.9}, nil, 0, false},
		{selection, 2.5, 0.8, 1, []float64{3, 9, 5}, nil, 50, true},
		{selection, 1, 0.99999, 0.05, []float64{0.3, 0.5}, nil, 20, true},
		{incremental, 1, 0.5, 2, []float64{2, 1.8, 2.6, 6, 37}, nil, 0, false},
		{incremental, 2, 0.9, 3, []float64{9, 0, 20, 40}, []float64{1, 1, 0.4, 2}, 0, false},
		{incremental, 1, 0.3, 1, []float64{1e4, 1e6, 1e5, 1e6}, nil, 0, false},
		{incremental, 60, 0.7, 2, []float64{3, 0.6, 0.9}, []float64{1, 0.5, 0.3}, 0, false},
		{incremental, 0.7, 0.99999, 4, []float64{50, 10}, []float64{1, 2}, 0, false},
		{incremental, 1.5, 0.6, 1.5, []float64{4, 2, 9}, []float64{1, 0.5, 1.5}, 40, true},
		{incremental, 1, 0.8, 0.02, []float64{0.5, 0.2}, []float64{1, 2}, 20, false},
	} {
		p := d.packet()
		outages := d.checked(t)
		// Each round counts alike in the first list, and the last alone in the second.
		weights := [][]float64{make([]float64, len(outages)), make([]float64, len(outages))}
		for l, value := range outages {
			weights[0][l] = (0.5 + rng.Float64()) / value
		}
		weights[1][len(outages)-1] = 1 / outages[len(outages)-1]
		derivatives := func(p outage.Packet, weights [][]float64) outage.Derivatives {
			x, err := Method{}.Derivatives(t.Context(), p, d.lengths != nil, weights)
			if err != nil {
				t.Fatalf("%v: %v", d, err)
			}
			return x
		}
		got, h := derivatives(p, weights), 1e-3/math.Sqrt(d.shape)
		if d.combining == selection && d.blocklength == 0 {
			h *= math.Sqrt(1 - d.rho)
		}
		for v := range got.Gradient[0] {
			for l, want := range slopeOf(func(h float64) []float64 {
				rounds, err := evaluate(t.Context(), moved(p, v, h), 2, nil)
				if err != nil {
					t.Fatalf("%v: %v", d, err)
				}
				return rounds
			}, h) {
				if !(math.Abs(got.Gradient[l][v]-want) < 1e-6*(outages[l]+math.Abs(want))) {
					t.Errorf("%v: gradient[%d][%d] = %.9g, want %.9g", d, l, v, got.Gradient[l][v], want)
				}
			}
			bends := slopeOf(func(h float64) []float64 { return slices.Concat(derivatives(moved(p, v, h), nil).Gradient...) }, h)
			for i, hessian := range got.Hessians {
				for w, entry := range hessian[v] {
					var want float64
					for l, weight := range weights[i] {
						want += weight * bends[l*len(hessian)+w]
					}
					if !(math.Abs(entry-want) < 1e-4*(1+math.Abs(want))) {
						t.Errorf("%v: Hessian %d [%d][%d] = %.7g, want %.7g", d, i, v, w, entry, want)
					}
				}
			}
		}
		if len(got.Hessians) != len(weights) {
			t.Errorf("%v: %d Hessians", d, len(got.Hessians))
		}
	}
}
