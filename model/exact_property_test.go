package model_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"harqlab/model"
)

// forExactDomain calls check with seeded channels and designs from the whole
// documented domain.
func forExactDomain(t *testing.T, cases int, check func(t *testing.T, c model.Channel, d model.Design)) {
	for i := range cases {
		rng := rand.New(rand.NewPCG(uint64(i), uint64(len(t.Name()))))
		pick := func(options ...float64) float64 { return options[rng.IntN(len(options))] }
		rounds := int(pick(1, 2, 2, 3, 4, 5, 8, 12, 32))
		c := model.Channel{Rho: pick(0, 0.2, 0.5, 0.8, 0.95, 0.999, 0.9999, 1-1e-9, 1), Delay: int(pick(0, 0, 1, 4))}
		d := model.Design{Rate: pick(1e-3, 0.1, 1, 2, 6, 16)}
		typical, decades := math.Expm1(d.Rate*math.Ln2)*pick(0.03, 0.3, 1, 10, 1e3), pick(0, 1e-9, 1, 6)
		for range rounds {
			d.Powers = append(d.Powers, typical*math.Pow(10, decades*(rng.Float64()-0.5))*pick(0, 1, 1, 1, 1, 1, 1, 1))
			if i%3 == 0 {
				c.Gains = append(c.Gains, pick(0.3, 1, 2))
			}
		}
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			if check(t, c, d); t.Failed() {
				t.Logf("%+v %+v", c, d)
			}
		})
	}
}

func wantAtMost(t *testing.T, what string, got, bound []float64) {
	t.Helper()
	for l := range got {
		if !(got[l] >= 0 && got[l] <= bound[l]*(1+1e-8)) {
			t.Errorf("%s, round %d: %.12g is not between 0 and %.12g", what, l+1, got[l], bound[l])
		}
	}
}

func timesPower(d model.Design, factor float64) model.Design {
	return model.Design{Powers: floats.ScaleTo(make([]float64, len(d.Powers)), factor, d.Powers), Rate: d.Rate}
}

func TestExactIsOrdered(t *testing.T) {
	forExactDomain(t, 100, func(t *testing.T, c model.Channel, d model.Design) {
		weaker := slices.Repeat([]float64{1}, len(d.Powers))
		for _, s := range exactSchemes {
			p := exactOutage(t, s, c, d)
			wantAtMost(t, s.String()+" against the weaker scheme", p, weaker)
			wantAtMost(t, s.String()+" against the round before", p[1:], p)
			if bound, err := (model.Asymptotic{}).Outage(t.Context(), s, c, d); err == nil {
				wantAtMost(t, s.String()+" against the asymptote", p, bound.Rounds)
			}
			louder := timesPower(d, 1)
			louder.Powers[len(p)/2] *= 1.01
			wantAtMost(t, s.String()+" with more power", exactOutage(t, s, c, louder), p)
			weaker = p
		}
	})
}

func TestExactMeetsAsymptoteAtHighSNR(t *testing.T) {
	forExactDomain(t, 100, func(t *testing.T, c model.Channel, d model.Design) {
		c.Rho = min(c.Rho, 0.9999)
		for l, p := range d.Powers {
			d.Powers[l] = 1e17 * max(p, math.Expm1(d.Rate*math.Ln2))
		}
		for _, s := range exactSchemes {
			want, err := model.Asymptotic{}.Outage(t.Context(), s, c, d)
			if err != nil {
				t.Fatal(err)
			}
			for l, got := range exactOutage(t, s, c, d) {
				if want.Rounds[l] > 1e-270 {
					wantRelative(t, fmt.Sprintf("%v, round %d", s, l+1), got, want.Rounds[l], 1e-8)
				}
			}
		}
	})
}

// At a vanishing rate ln(1 + γ) = γ, so the quadratures of incremental redundancy
// must reproduce the determinant of chase combining.
func TestExactIRBecomesCCAtLowRate(t *testing.T) {
	forExactDomain(t, 100, func(t *testing.T, c model.Channel, d model.Design) {
		const rate = 1e-13
		d = timesPower(d, rate*math.Ln2/math.Expm1(d.Rate*math.Ln2))
		d.Rate = rate
		want := exactOutage(t, model.CC, c, d)
		for l, got := range exactOutage(t, model.IR, c, d) {
			wantRelative(t, fmt.Sprint("round ", l+1), got, want[l], 1e-8)
		}
	})
}

// Type I is left out: with equal powers it nears its limit only as √(1 − ρ).
func TestExactIsContinuousAtFullCorrelation(t *testing.T) {
	forExactDomain(t, 50, func(t *testing.T, c model.Channel, d model.Design) {
		for _, s := range []model.Scheme{model.CC, model.IR} {
			c.Rho = 1
			want := exactOutage(t, s, c, d)
			c.Rho = math.Nextafter(1, 0)
			for l, got := range exactOutage(t, s, c, d) {
				// The rounds' own fades, of power under 1e-14, still count beside a tiny outage.
				wantRelative(t, fmt.Sprintf("%v, round %d", s, l+1), got, want[l], 1e-8+1e-14/want[l])
			}
		}
	})
}

// Far outside the domain there may be a warning or no value, but never a wrong
// order of the schemes without one.
func TestExactSurvivesExtremes(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	pick := func(options ...float64) float64 { return options[rng.IntN(len(options))] }
	for range 300 {
		c := model.Channel{Rho: pick(0, 1e-300, 0.5, math.Nextafter(1, 0), 1), Delay: int(pick(0, 1, 1e9))}
		d := model.Design{Rate: pick(5e-324, 1e-90, 1e-20, 1, 1, 30)}
		for range 3 {
			d.Powers = append(d.Powers, d.Rate*pick(1e-300, 1e-140, 1e-140, 1e-20, 1, 1, 1e20, 1e80, 1e140, 1e140, 1e300))
		}
		weaker := []float64{1, 1, 1}
		for _, s := range exactSchemes {
			out, err := model.Exact{}.Outage(t.Context(), s, c, d)
			if errors.Is(err, model.ErrNoValue) || hasWarning(out, "confirmed") || hasWarning(out, "1e-280") {
				continue
			}
			if err != nil {
				t.Fatalf("%v %+v %+v: %v", s, c, d, err)
			}
			wantAtMost(t, fmt.Sprintf("%v %+v %+v", s, c, d), out.Rounds, weaker)
			weaker = out.Rounds
		}
	}
}
