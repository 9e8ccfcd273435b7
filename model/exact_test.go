package model_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"harqlab/model"
)

var exactSchemes = []model.Scheme{model.TypeI, model.CC, model.IR}

// exactOutage returns the outage of each round, which must be confirmed.
func exactOutage(t testing.TB, s model.Scheme, c model.Channel, d model.Design) []float64 {
	t.Helper()
	out, err := model.Exact{}.Outage(t.Context(), s, c, d)
	if err != nil {
		t.Fatalf("%v %+v %+v: %v", s, c, d, err)
	}
	if hasWarning(out, "confirmed") {
		t.Fatalf("%v %+v %+v: %q", s, c, d, out.Warnings)
	}
	return out.Rounds
}

func hasWarning(out model.Outage, part string) bool {
	return slices.ContainsFunc(out.Warnings, func(w string) bool { return strings.Contains(w, part) })
}

func TestExactWarnings(t *testing.T) {
	for _, c := range []struct {
		name, want string
		scheme     model.Scheme
		design     model.Design
	}{
		{"ordinary", "", model.IR, model.Design{Powers: []float64{3, 5}, Rate: 2}},
		{"all silent", "", model.CC, model.Design{Powers: []float64{0, 0}, Rate: 2}},
		{"underflow", "1e-280", model.CC, model.Design{Powers: slices.Repeat([]float64{1e12}, 32), Rate: 1}},
		{"hardly any goodput", "goodput", model.IR, model.Design{Powers: []float64{0.01, 0.01}, Rate: 4}},
		{"log term above the rate", "log_term", model.CC, model.Design{Powers: []float64{1, 1}, Rate: 0.05, Blocklength: 20, LogTerm: true}},
	} {
		out, err := model.Exact{}.Outage(t.Context(), c.scheme, model.Channel{}, c.design)
		if err != nil || c.want == "" && len(out.Warnings) > 0 || c.want != "" && !hasWarning(out, c.want) {
			t.Errorf("%s: %+v, %v; want a warning with %q", c.name, out, err, c.want)
		}
	}
}

func TestExactRejectsBadInput(t *testing.T) {
	for want, d := range map[string]model.Design{
		"up to 32": {Powers: slices.Repeat([]float64{1}, 33), Rate: 1},
		"power -1": {Powers: []float64{-1}, Rate: 1},
		"rate 0":   {Powers: []float64{1}},
		"2^R":      {Powers: []float64{1}, Rate: 2000},
	} {
		if _, err := (model.Exact{}).Outage(t.Context(), model.IR, model.Channel{}, d); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}

func TestExactStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, s := range schemeByName {
		if _, err := (model.Exact{}).Outage(ctx, s, model.Channel{}, model.Design{Powers: []float64{1, 1}, Rate: 1}); !errors.Is(err, context.Canceled) {
			t.Errorf("%v: error %v", s, err)
		}
	}
}

func BenchmarkOutage(b *testing.B) {
	for _, scheme := range exactSchemes {
		for _, rounds := range []int{2, 5, 10, 20} {
			benchmarkOutage(b, fmt.Sprintf("%v/L=%d", scheme, rounds), scheme, model.Channel{Rho: 0.5}, rounds, 0)
		}
		benchmarkOutage(b, scheme.String()+"/nakagami", scheme, model.Channel{Rho: 0.5, NakagamiM: 2.5}, 5, 0)
		benchmarkOutage(b, scheme.String()+"/rician", scheme, model.Channel{Rho: 0.5, RicianK: 10}, 5, 0)
		benchmarkOutage(b, scheme.String()+"/short", scheme, model.Channel{Rho: 0.5}, 5, 100)
	}
	benchmarkOutage(b, "cc/jakes", model.CC, model.Channel{Process: model.Jakes, Doppler: 0.05}, 5, 0)
}

func benchmarkOutage(b *testing.B, name string, s model.Scheme, c model.Channel, rounds int, blocklength float64) {
	d := model.Design{Powers: slices.Repeat([]float64{20 / float64(rounds)}, rounds), Rate: 2, Blocklength: blocklength}
	b.Run(name, func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			if _, err := (model.Exact{}).Outage(b.Context(), s, c, d); err != nil {
				b.Fatal(err)
			}
		}
	})
}
