package figures

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/plot/vg"

	"harqlab/figures/internal/glyph"
	"harqlab/figures/internal/picture"
)

// inked returns the points that outline a mark.
func inked(m picture.Mark) (all []vg.Point) {
	if m.Image != nil {
		return []vg.Point{m.Box.Min, m.Box.Max}
	}
	offsets, outline := m.At, slices.Clone(m.Path)
	for _, run := range m.Text.Runs {
		pen, size := run.At, run.Face.Font.Size
		for _, r := range run.String {
			g := glyph.In(run.Face, r)
			outline = append(outline, picture.Map(g.Outline, func(p vg.Point) vg.Point { return pen.Add(p.Scale(size)) })...)
			pen.X += g.Advance * size
		}
	}
	if m.Upward {
		outline = picture.Map(outline, func(p vg.Point) vg.Point { return point(-p.Y, p.X) })
	}
	if offsets == nil {
		offsets = []vg.Point{{}}
	}
	for _, at := range offsets {
		for _, step := range outline {
			if step.Type != vg.CloseComp {
				all = append(all, step.Pos.Add(at))
			}
		}
	}
	return all
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

// checkLayout requires frames of one size that stand clear of each other and of
// a legend outside them, and every mark on the paper.
func checkLayout(t *testing.T, p *page) {
	t.Helper()
	first := p.charts[0].frame
	for i, c := range p.charts {
		if c.frame.Size() != first.Size() || first.Size().X < 20 {
			t.Errorf("frame %d is %v, the first %v", i+1, c.frame, first)
		}
		whole := vg.Rectangle{Min: c.frame.Min.Sub(point(c.roomLeft(), c.roomBelow())), Max: c.frame.Max.Add(point(c.roomRight(), c.roomAbove()))}
		for _, other := range p.charts[:i] {
			if overlap(whole, grown(other.frame, 1)) {
				t.Errorf("panel %d takes %v, which meets the frame %v", i+1, whole, other.frame)
			}
		}
		if place := p.legend.place; (place == Below || place == Right) && overlap(p.legend.box, whole) {
			t.Errorf("the legend %v meets panel %d at %v", p.legend.box, i+1, whole)
		}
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
	label := oneLine("HARQ-CC, closed form", legendSize)
	for _, c := range []struct {
		entries, family, rows int
		byRows                bool
	}{{6, 2, 3, true}, {8, 2, 4, true}, {9, 3, 6, false}, {9, 1, 5, false}, {1, 1, 1, false}} {
		got := arrange(slices.Repeat([]paragraph{label}, c.entries), c.family, 242)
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
	s := sampled("", Style{}, span(0, 20, 21), math.Exp)
	if y := mustCompose(t, single(Panel{X: Axis{Max: new(2.0)}, Series: []Series{s}})).charts[0].y; y.Max > 10 {
		t.Errorf("y runs to %g", y.Max)
	}
}
