package waterfall

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

// measured returns the curve of a link with a normal threshold and a floor.
func measured(t *testing.T, threshold distuv.Normal, floor float64) Curve {
	const trials = 4000
	source := rand.NewPCG(1, 2)
	c, err := Measure(-6, 14, trials, func(levels []float64) (errors []int, _ error) {
		for _, level := range levels {
			p := floor + (1-floor)*threshold.Survival(level)
			errors = append(errors, int(distuv.Binomial{N: trials, P: p, Src: source}.Rand()))
		}
		return errors, nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestMeasureFindsAnyWaterfall(t *testing.T) {
	for _, threshold := range []distuv.Normal{{Mu: 1.5, Sigma: 0.02}, {Mu: -3, Sigma: 0.1}, {Mu: 7, Sigma: 0.3}} {
		var got float64
		for _, node := range measured(t, threshold, 0).Nodes(1) {
			got += node.Weight * math.Exp(4*node.Level)
		}
		if want := math.Exp(4*threshold.Mu + 8*threshold.Sigma*threshold.Sigma); math.Abs(got/want-1) > 0.04 {
			t.Errorf("%+v: the fourth moment of the threshold is %g, want %g", threshold, got, want)
		}
	}
}

func TestMeasureKeepsAFloor(t *testing.T) {
	c := measured(t, distuv.Normal{Mu: 1, Sigma: 0.05}, 0.25)
	for level, want := range map[float64]float64{-20: 1, 1: 0.625, 3: 0.25, 50: 0.25} {
		if got := c.At(level); math.Abs(got-want) > 0.02 {
			t.Errorf("level %g: error rate %g, want %g", level, got, want)
		}
	}
	if c := measured(t, distuv.Normal{Mu: 100, Sigma: 1}, 0); c.Floor() != 1 || c.Nodes(1) != nil {
		t.Errorf("a link that never decodes has the curve %v", c)
	}
}

// A curve of one segment is a uniform threshold, whose Gauss rule is Legendre's.
func TestNodesOfAUniformThreshold(t *testing.T) {
	c := Curve{Levels: []float64{0, 0.1, 0.2, 0.3}, Rates: []float64{1, 0.8, 0.6, 0.4}}
	reach := 0.15 * math.Sqrt(0.6)
	want := []Node{{0.15 - reach, 0.6 * 5 / 18}, {0.15, 0.6 * 8 / 18}, {0.15 + reach, 0.6 * 5 / 18}}
	got := c.Nodes(1)
	for i := range want {
		if len(got) != len(want) || math.Abs(got[i].Level-want[i].Level) > 1e-3 || math.Abs(got[i].Weight-want[i].Weight) > 2e-3 {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}
