package chart

import (
	"slices"
	"testing"

	"harqlab/figures"
	"harqlab/internal/study/plan"
)

func TestEightSeriesDifferInTheirMarkersAlone(t *testing.T) {
	for _, series := range []string{
		"{rho: [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]}",
		"{scheme: [cc, ir], rho: [0, 0.2, 0.4, 0.6]}",
		"{rho: [0, 0.2, 0.4], scheme: [type1, cc, ir]}",
	} {
		f, _ := build(t, "sweep: {delay: [0]}, series: "+series)
		seen := map[figures.Style]string{}
		for _, s := range f.Panels[0].Series {
			key := figures.Style{Marker: s.Style.Marker, Hollow: s.Style.Hollow}
			if other, ok := seen[key]; ok {
				t.Errorf("%s has the marker of %s", s.Label, other)
			}
			seen[key] = s.Label
		}
	}
}

func TestASimulationRingsTheMarkerOfItsCurve(t *testing.T) {
	for _, models := range []string{"exact, monte-carlo", "monte-carlo, exact", "exact, asymptotic, monte-carlo"} {
		f, _ := build(t, "set: {rate: 2, min_goodput: none, samples: 100}, sweep: {snr_db: [10]}, series: {model: ["+models+"]}")
		for _, s := range f.Panels[0].Series {
			if simulated := s.Style.Dash == figures.NoLine; s.Style.Hollow != simulated {
				t.Errorf("%s: %s has %+v", models, s.Label, s.Style)
			}
		}
	}
}

func TestOverlaysHaveErrorBarsAndTheirOwnLooks(t *testing.T) {
	one := []float64{1}
	var overlays []plan.Overlay
	for _, label := range []string{"a", "b", "c", "d", "e", "f", "g", "h", "a"} {
		overlays = append(overlays, plan.Overlay{Label: label, X: one, Y: one, Low: one, High: []float64{2}, Style: plan.Style{Color: "red"}})
	}
	var b builder
	var first, second figures.Panel
	b.addOverlays(&first, overlays)
	b.addOverlays(&second, overlays[1:2])
	for i, s := range first.Series {
		if s.Low[0] != 1 || s.High[0] != 2 || slices.ContainsFunc(first.Series[:i], func(o figures.Series) bool { return o.Style == s.Style }) {
			t.Errorf("overlay %d has no bars, or looks like an earlier one: %+v", i+1, s)
		}
	}
	if second.Series[0].Style != first.Series[1].Style {
		t.Errorf("b is %+v in one panel and %+v in the next", first.Series[1].Style, second.Series[0].Style)
	}
}
