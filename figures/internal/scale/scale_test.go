package scale

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func ticksOf(s Scale) Ticks {
	const length = 156
	return s.Ticks(length, func(string) float64 { return 13.0 / length })
}

func TestTickLabels(t *testing.T) {
	for want, s := range map[string]Scale{
		"0 5 10 15":               {Min: 0, Max: 19.9},
		"−0.4 −0.2 0 0.2 0.4 0.6": {Min: -0.4, Max: 0.6},
		"1 2 3":                   {Min: 1, Max: 3, Whole: true},
		"0.2 0.3 0.4 0.5 0.6 0.7": {Min: 0.2, Max: 0.7, Whole: true},
		"0 1×10^{12} 2×10^{12} 3×10^{12} 4×10^{12}":                    {Min: 0, Max: 4.5e12},
		"1.000001 1.000002 1.000003 1.000004":                          {Min: 1.0000001, Max: 1.0000049},
		"10^{−4} 10^{−3} 10^{−2} 10^{−1}":                              {Min: 1e-4, Max: 0.1, Log: true},
		"10^{−60} 10^{−50} 10^{−40} 10^{−30} 10^{−20} 10^{−10} 10^{0}": {Min: 1e-69, Max: 1, Log: true},
		"0.2 0.5 1 2 5":                 {Min: 0.15, Max: 6, Log: true},
		"5×10^{−6} 10^{−5} 2×10^{−5}":   {Min: 4e-6, Max: 3e-5, Log: true},
		"0.003 0.004 0.005 0.006 0.007": {Min: 0.0025, Max: 0.007, Log: true},
		"1 2 5 10 20 50":                {Min: 1, Max: 64, Log: true, Whole: true},
		"0.123457":                      {Min: 0, Max: 1, Listed: []float64{0.1234567}},
		"10^{−5}":                       {Min: 0, Max: 1, Listed: []float64{1e-5}},
		"0 0.9999999 1":                 {Min: 0, Max: 1, Listed: []float64{0, 0.9999999, 1, 2}, Knots: []float64{0, 0.9999999, 1}},
		"0 0.02":                        {Min: 0, Max: 0.2, Listed: []float64{0, 0.01, 0.02, 0.03}},
		"10^{−4} 10^{−2}":               {Min: 1e-5, Max: 1, Log: true, Listed: []float64{1e-4, 1e-2}},
	} {
		var labels []string
		for _, tick := range ticksOf(s).Major {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("%+v: got %q, want %q", s, got, want)
		}
	}
}

func TestLogMinorTicks(t *testing.T) {
	got := ticksOf(Scale{Min: 1e-5, Max: 1e-2, Log: true}).Minor
	if first := []float64{2e-5, 3e-5, 4e-5, 5e-5, 6e-5, 7e-5, 8e-5, 9e-5, 2e-4}; len(got) != 24 || !slices.Equal(got[:9], first) {
		t.Errorf("got %v", got)
	}
}

func TestFit(t *testing.T) {
	for _, c := range []struct {
		data     []float64
		log      bool
		req      Request
		min, max float64
	}{
		{[]float64{0.1, 9.7}, false, Request{Slack: Tight}, 0.1, 9.7},
		{[]float64{0.1, 9.7}, false, Request{Slack: Snug}, 0, 10},
		{[]float64{1, 20}, false, Request{Slack: Snug, Whole: true}, 1, 20},
		{[]float64{0, 0.55}, false, Request{Slack: Padded}, 0, 0.6},
		{[]float64{-1, 0, 2e-5, 0.5, math.NaN()}, true, Request{Slack: Padded}, 1e-5, 1},
		{[]float64{5, 5 + 1e-13}, false, Request{}, 4.5, 5.5},
		{[]float64{0}, false, Request{}, -1, 1},
		{[]float64{1}, true, Request{}, 0.1, 10},
		{[]float64{0.45, 1e12}, false, Request{Slack: Padded, Max: new(1.0)}, 0.4, 1},
		{[]float64{1, 2}, false, Request{Min: new(10.0)}, 10, 11},
	} {
		data := Extent{Log: c.log}
		data.Add(c.data...)
		if s, err := Fit(data, c.req); err != nil || s.Min != c.min || s.Max != c.max {
			t.Errorf("%v: got %g to %g, %v, want %g to %g", c.data, s.Min, s.Max, err, c.min, c.max)
		}
	}
}

// read returns the number that a label shows.
func read(label string) float64 {
	if strings.HasPrefix(label, "10^") {
		label = "1×" + label
	}
	v, err := strconv.ParseFloat(strings.NewReplacer("−", "-", "×10^{", "e", "}", "").Replace(label), 64)
	if err != nil {
		return math.NaN()
	}
	return v
}

func TestAnyDataGetsTruthfulTicks(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for i := range 6000 {
		a := math.Pow(10, []float64{8, 600}[i%2]*(random.Float64()-0.5))
		b := min(a*(1+math.Pow(10, []float64{4, 30}[i/2%2]*(random.Float64()-0.5))), math.MaxFloat64)
		data := Extent{Log: random.IntN(2) == 0}
		if !data.Log && random.IntN(3) == 0 {
			a = -a
		}
		data.Add(a, b)
		s, _ := Fit(data, Request{Slack: Slack(random.IntN(3))})
		major := ticksOf(s).Major
		if !s.Contains(a) || !s.Contains(b) || len(major) < 2 || len(major) > 13 {
			t.Fatalf("%g and %g: scale %+v, ticks %v", a, b, s, major)
		}
		for _, tick := range major {
			if read(tick.Label) != tick.Value || !s.Contains(tick.Value) || len(tick.Label) > 28 {
				t.Fatalf("scale %+v: tick %v", s, tick)
			}
		}
	}
}

func TestKnotsStandEquallyFarApart(t *testing.T) {
	s := Scale{Min: -0.45, Max: 1.005, Knots: []float64{0, 0.9, 0.99, 1}}
	for v, want := range map[float64]float64{-0.45: 0, 0: 0.125, 0.45: 0.25, 0.9: 0.375, 0.99: 0.625, 1: 0.875, 1.005: 1} {
		if got, back := s.Position(v), s.Value(want); math.Abs(got-want) > 1e-12 || math.Abs(back-v) > 1e-12 {
			t.Errorf("%g is at %g, and %g is at %g", v, got, back, want)
		}
	}
}
