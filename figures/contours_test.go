package figures

import (
	"math"
	"slices"
	"testing"
)

func TestContoursLieAtTheirValuesAndAreLabelled(t *testing.T) {
	// z = x·y is linear on log scales, so its contours are exact.
	log := Axis{Log: true}
	m := heatMap(decades(0, 3, 4), decades(0, 2, 3), log, func(x, y float64) float64 { return x * y })
	m.Contours = &Ticks{[]float64{30, 2000, 1e9}}
	p := mustCompose(t, single(Panel{X: log, Y: log, Heat: m}))
	c := p.charts[0]
	if want := []string{"heat map: there is no contour at 1e+09"}; !slices.Equal(p.warnings, want) || len(c.heat.contours) != 2 {
		t.Fatalf("%d contours, and warnings %q", len(c.heat.contours), p.warnings)
	}
	for i, level := range c.heat.contours {
		if len(level.labelled) != 1 || level.label.label != []string{"30", "2000"}[i] {
			t.Errorf("the label %q stands at %v", level.label.label, level.labelled)
		}
		for _, at := range slices.Concat(append(level.lines, level.labelled)...) {
			d := at.Sub(c.frame.Min)
			z := c.x.Value(float64(d.X/c.x.length)) * c.y.Value(float64(d.Y/c.y.length))
			if want := m.Contours.Values[i]; math.Abs(z/want-1) > 1e-9 {
				t.Fatalf("the contour of %g passes through %g", want, z)
			}
			if gap := distance(at, level.labelled[0]); gap > 0 && gap < contourSize/2 {
				t.Errorf("the line runs through the label at %v", at)
			}
		}
	}
}
