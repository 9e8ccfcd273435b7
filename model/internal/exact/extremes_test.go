package exact

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"harqlab/model/internal/dense"
	"harqlab/model/internal/outage"
)

// A search wanders far from any sensible design. There may then be no value, but no
// panic, no other error, and nothing that is not a probability.
func TestExtremesGiveAProbabilityOrNoValue(t *testing.T) {
	forEachFamily(t, func(t *testing.T, f family) {
		for seed := range f.samples(27) {
			s, rng := f.draw(t, seed, 3), rand.New(rand.NewPCG(uint64(seed), 8))
			pick := func(options ...float64) float64 { return options[rng.IntN(len(options))] }
			s.Nats *= pick(1e-30, 1e-3, 1, 1, 10)
			if f.short {
				s.Blocklength = pick(1, 20, 1e4, 1e30)
			}
			for k := range s.Rounds {
				s.Rounds[k].SNR *= pick(1e-120, 1e-20, 1e-6, 1, 1, 1e6, 1e20, 1e120)
				if f.combining == outage.Incremental {
					s.Rounds[k].Length *= pick(1e-9, 1e-3, 1, 1, 1, 1e3)
				}
			}
			p, err := Method{}.Estimate(t.Context(), s.Packet)
			if errors.Is(err, outage.ErrNoValue) {
				continue
			}
			if err != nil || slices.ContainsFunc(p, func(p float64) bool { return !(p >= 0 && p <= 1) }) {
				t.Errorf("%v: %v, %v", s, p, err)
			}
			d, err := Method{}.Derivatives(t.Context(), s.Packet, false, nil)
			if err != nil && !errors.Is(err, errors.ErrUnsupported) && !errors.Is(err, outage.ErrNoValue) || slices.ContainsFunc(slices.Concat(d.Gradient...), math.IsNaN) {
				t.Errorf("%v: gradient %v, %v", s, d.Gradient, err)
			}
		}
	})
}

// endsAfter is a context that is done once it has been asked so many times.
type endsAfter struct {
	context.Context
	left *int
}

func (c endsAfter) Err() error {
	if *c.left--; *c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestLongComputationsWatchTheContext(t *testing.T) {
	forEachFamily(t, func(t *testing.T, f family) {
		if s := f.draw(t, 3, 3); f.short || f.combining != outage.Chase {
			left := 1
			if _, err := (Method{}).Checked(endsAfter{t.Context(), &left}, s.Packet); !errors.Is(err, context.Canceled) {
				t.Errorf("%v: error %v", s, err)
			}
		}
	})
}

// Results are cached and compared byte for byte, so the scratch space of a reused
// evaluator, and where in it the numbers come to lie, must leave no trace.
func TestScratchSpaceLeavesNoTrace(t *testing.T) {
	forEachFamily(t, func(t *testing.T, f family) {
		s := f.draw(t, 2, 2)
		results := func(e *evaluator) []float64 {
			e.resolution = resolutions[0]
			err := e.set(s.Packet)
			p, d := make([]float64, 2), e.newDerivatives(false, nil)
			if err := errors.Join(err, e.outage(t.Context(), p), e.differentiate(t.Context(), d)); err != nil {
				t.Fatal(err)
			}
			return append(p, d.gradient.Data...)
		}
		want, used := results(new(evaluator)), new(evaluator)
		for range 200 {
			floats.AddConst(math.NaN(), used.arena.Vector(1000))
		}
		used.arena.Release(dense.Mark{})
		used.arena.Vector(1)
		if got := results(used); !slices.Equal(got, want) {
			t.Errorf("%v: %v, but afresh %v", s, got, want)
		}
	})
}
