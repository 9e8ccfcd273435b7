package model

import (
	"math"
	"slices"
	"strings"
	"testing"

	"harqlab/model/internal/outage"
)

func TestAssess(t *testing.T) {
	const loose = "confirmed to a relative error of 1e-3"
	for name, c := range map[string]struct {
		rounds         []float64
		error, promise float64
		want           []float64
		warnings       []string
	}{
		"ordinary":             {[]float64{0.9, 0.2}, 1e-10, 1e-8, []float64{0.9, 0.2}, nil},
		"small success":        {[]float64{1, 1 - 1e-7}, 1e-10, 1e-8, []float64{1, 1 - 1e-7}, nil},
		"noise in early round": {[]float64{1 - 1e-11, 0.2}, 1e-10, 1e-8, []float64{1, 0.2}, nil},
		"above 1":              {[]float64{1 + 1e-4, 0.2}, 1e-5, 1e-3, []float64{1, 0.2}, nil},
		"within the promise":   {[]float64{1 - 1e-9, 1 - 5e-9}, 0, 1e-8, []float64{1, 1}, []string{"given as 0"}},
		"within the error":     {[]float64{0.999, 0.997}, 9e-4, 1e-3, []float64{1, 1}, []string{"given as 0"}},
		"few digits":           {[]float64{0.995, 0.99}, 9e-4, 1e-3, []float64{0.995, 0.99}, []string{"two correct digits"}},
		"missed promise":       {[]float64{0.99, 0.6}, 0.5, 1e-3, []float64{0.99, 0.6}, []string{loose}},
		"unknown error":        {[]float64{0.5, 0.2}, math.Inf(1), 1e-6, []float64{0.5, 0.2}, []string{"error of 1e-6"}},
		"missed, and near 1":   {[]float64{0.999, 0.99}, 0.01, 1e-3, []float64{1, 1}, []string{loose, "given as 0"}},
	} {
		packet := outage.Packet{Rounds: make([]outage.Round, 2), Nats: 1}
		got := assess(packet, outage.Result{Rounds: slices.Clone(c.rounds), Error: c.error, Promise: c.promise})
		if !slices.Equal(got.Rounds, c.want) || !slices.EqualFunc(got.Warnings, c.warnings, strings.Contains) {
			t.Errorf("%s: %v with %q, want %v with %q", name, got.Rounds, got.Warnings, c.want, c.warnings)
		}
		if moved := got.Rounds[1] - c.rounds[1]; got.Error < max(c.error, moved) {
			t.Errorf("%s: the error %g hides the method's %g or the rounding by %g", name, got.Error, c.error, moved)
		}
	}
}
