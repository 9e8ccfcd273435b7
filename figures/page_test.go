package figures

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/picture"
)

// inked returns the points that outline a mark.
func inked(m picture.Mark) (all []vg.Point) {
	if m.Image != nil {
		return []vg.Point{m.Box.Min, m.Box.Max}
	}
	offsets := m.At
	if offsets == nil {
		offsets = []vg.Point{{}}
	}
	for _, at := range offsets {
		for _, step := range m.Path {
			if step.Type != vg.CloseComp {
				all = append(all, step.Pos.Add(at))
			}
		}
	}
	return all
}

func inside(box vg.Rectangle, p vg.Point) bool {
	return box.Min.X <= p.X && p.X <= box.Max.X && box.Min.Y <= p.Y && p.Y <= box.Max.Y
}

// checkLayout requires aligned frames, one below the other and all above the
// legend, and every mark on the paper.
func checkLayout(t *testing.T, p *page) {
	t.Helper()
	first, floor := p.charts[0].frame, vg.Length(0)
	for i, c := range p.charts {
		if c.frame.Min.X != first.Min.X || c.frame.Size() != first.Size() || c.frame.Max.Y >= floor || first.Size().X < 20 {
			t.Errorf("frame %d is %v, the first %v", i+1, c.frame, first)
		}
		floor = c.frame.Min.Y - tickSize
	}
	if len(p.legend.entries) > 0 && p.legend.box.Max.Y >= floor {
		t.Errorf("the legend %v reaches above %v", p.legend.box, floor)
	}
	paper := vg.Rectangle{Min: point(0, -p.Height), Max: point(p.Width, 0)}
	for _, m := range p.Marks {
		for _, at := range inked(m) {
			if !inside(paper, at) {
				t.Errorf("%v is off the paper %v", at, paper)
				return
			}
		}
	}
}

func TestSampleLayouts(t *testing.T) {
	for name, f := range samples {
		t.Run(name, func(t *testing.T) { checkLayout(t, mustCompose(t, f)) })
	}
}

func TestFigureGrowsWithItsLegend(t *testing.T) {
	few, many := mustCompose(t, crowdedFigure(3)), mustCompose(t, crowdedFigure(64))
	if few.charts[0].frame.Size().Y != many.charts[0].frame.Size().Y || many.Height < few.Height+64 {
		t.Errorf("frames %v and %v on pages %v and %v tall", few.charts[0].frame, many.charts[0].frame, few.Height, many.Height)
	}
}

func TestLegendListsEachEntryOnceAndReferencesLast(t *testing.T) {
	f := stackedFigure()
	for i := range f.Panels {
		f.Panels[i].References = []Reference{{Label: "limit", Value: 1}}
	}
	f.Panels[1].Series[0].Style.Dash = "dotted"
	var got []string
	for _, e := range mustCompose(t, f).legend.entries {
		got = append(got, e.label)
	}
	if want := append(slices.Clone(families), families[0], "limit"); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLegendKeepsFamiliesTogether(t *testing.T) {
	label := paragraph{characters("HARQ-CC, closed form").Set(legendSize)}
	for _, c := range []struct {
		entries, family, rows int
		byRows                bool
	}{{6, 2, 3, true}, {8, 2, 4, true}, {9, 3, 6, false}, {9, 1, 5, false}, {1, 1, 1, false}} {
		got := arrange(slices.Repeat([]paragraph{label}, c.entries), c.family)
		if len(got.above) != c.rows || got.byRows != c.byRows {
			t.Errorf("%+v: got %d rows, byRows %t", c, len(got.above), got.byRows)
		}
	}
}

func TestRangesHoldReferencesAndErrorBars(t *testing.T) {
	xs := []float64{1, 2}
	c := mustCompose(t, single(Panel{
		Series:     []Series{{X: xs, Y: xs, Low: []float64{-3, 2}, High: xs}},
		References: []Reference{{Value: 10}, {Value: 7, Vertical: true}},
	})).charts[0]
	if c.y.Min >= -3 || c.y.Max <= 10 || c.x.Max <= 7 {
		t.Errorf("x is %v and y is %v", c.x.Scale, c.y.Scale)
	}
}

func TestLineThatGrazesAFixedLimitStaysInTheFrame(t *testing.T) {
	s := Series{X: []float64{0, 1, 2}, Y: []float64{2, 1 + 4e-10, 1 + 1e-10}}
	checkLayout(t, mustCompose(t, single(Panel{Y: Axis{Min: new(0.0), Max: new(1.0)}, Series: []Series{s}})))
}

func TestFixedXRangeZoomsY(t *testing.T) {
	s := curve("", Style{}, span(0, 20, 21), math.Exp)
	if y := mustCompose(t, single(Panel{X: Axis{Max: new(2.0)}, Series: []Series{s}})).charts[0].y; y.Max > 10 {
		t.Errorf("y runs to %g", y.Max)
	}
}
