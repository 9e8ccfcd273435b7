package figures

import (
	"math"
	"math/rand/v2"
	"testing"
)

// FuzzRender requires a sound layout, with no NaN in it, for any numbers.
func FuzzRender(f *testing.F) {
	f.Add("@{η}_{0}", 1.0, 2.0, 3.0, 4.0, uint16(0))
	f.Add("", -math.MaxFloat64, math.MaxFloat64, 0.0, 5e-324, uint16(0x0180))
	f.Add("∈", 5e-324, 1e-320, math.MaxFloat64, 1e308, uint16(0x0903))
	f.Add("a b", math.NaN(), math.Inf(1), -1.0, 1e-300, uint16(0x00f5))
	f.Add("", 1.0, 1+1e-15, 1e15, 1e15+1, uint16(0x01fc))
	f.Fuzz(func(t *testing.T, label string, a, b, c, d float64, flags uint16) {
		if CheckLabel(label) != nil {
			t.Skip()
		}
		figure := fuzzedFigure(label, a, b, c, d, flags)
		checkLayout(t, mustCompose(t, figure))
		if file := mustRender(t, figure, encoders[int(flags>>12)%len(encoders)].name); file[0] == '<' {
			svgTitle(t, file)
		}
	})
}

// The fuzzer seldom reaches the ends of float64, so this test starts there.
func TestExtremeNumbersGiveSoundLayouts(t *testing.T) {
	sizes := []float64{
		0, 5e-324, 1e-320, 1e-308, 1e-305, 3e-304, 1e-300, 1e-9, 0.3, 1, 7, 1e5, 1e15, 1e300, 1e308,
		math.MaxFloat64, math.Inf(1), math.NaN(),
	}
	factors := []float64{1, 1, 1, -1, 1 - 1e-16, 1 - 2e-10, 1 - 2e-8, 0.9, -0.999}
	random := rand.New(rand.NewPCG(7, 8))
	for range 600 {
		var v [4]float64
		size := 1.0
		for i := range v {
			if random.IntN(3) > 0 {
				size = sizes[random.IntN(len(sizes))]
			}
			v[i] = size * factors[random.IntN(len(factors))]
		}
		flags := uint16(random.Uint32())
		checkLayout(t, mustCompose(t, fuzzedFigure("@{x}", v[0], v[1], v[2], v[3], flags)))
		if t.Failed() {
			t.Fatalf("for the values %v and flags %#x", v, flags)
		}
	}
}

// fuzzedFigure plots two points, with the features that the flags turn on.
func fuzzedFigure(label string, a, b, c, d float64, flags uint16) Figure {
	on := func(bit int) bool { return flags>>bit&1 == 1 }
	end := func(bit int, v float64) *float64 {
		if on(bit) {
			return &v
		}
		return nil
	}
	p := Panel{
		Title:  label,
		X:      Axis{Label: label, Log: on(0), Whole: on(2), Min: end(4, c), Max: end(5, d)},
		Y:      Axis{Label: label, Log: on(1), Whole: on(3), Min: end(6, a), Max: end(7, b)},
		Series: []Series{{Label: label, X: []float64{a, b}, Y: []float64{c, d}}},
	}
	if xs := []float64{a, b}; on(8) && checkCentres(xs) == nil {
		p.Heat, p.Series = &HeatMap{X: xs, Y: xs[:1], Z: [][]float64{{c, d}}, Scale: p.Y}, nil
	} else if on(9) {
		p.Series[0].Low, p.Series[0].High = xs, []float64{d, c}
	}
	if on(10) {
		p.References = []Reference{{Label: label, Value: a}, {Value: d, Vertical: true}}
	}
	if on(11) {
		return Figure{Title: label, Panels: []Panel{p, {X: p.Y, Y: p.X, Series: p.Series}}}
	}
	return Figure{Title: label, Panels: []Panel{p}}
}
