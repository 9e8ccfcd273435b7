package rank1

import (
	"flag"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

var dimensions = flag.Int("dimensions", 3, "components of the generator that TestGeneratorIsTheConstructedOne builds")

// construct chooses each component in turn from some random candidates. It
// minimises the product, over the lattices of 2^7 points and up, of the squared
// worst-case error in a Korobov space of smoothness 2 with falling weights.
func construct(dimensions int) []uint32 {
	const candidates, smallest = 300, 1 << 7
	rng := rand.New(rand.NewPCG(1, 1))
	kernel := func(i int, g uint32) float64 {
		x := float64(bits.Reverse32(uint32(i))*g) * 0x1p-32
		return 2 * math.Pi * math.Pi * (x*x - x + 1.0/6)
	}
	var chosen []uint32
	product := slices.Repeat([]float64{1}, MaxPoints)
	for d := range dimensions {
		weight, best, least := 1/float64(5+d), uint32(1), math.Inf(1)
		for range candidates * min(d, 1) {
			g, sum, score := rng.Uint32N(MaxPoints)|1, 0.0, 0.0
			for i, p := range product {
				sum += p*(1+weight*kernel(i, g)) - 1
				if i&(i+1) == 0 && i+1 >= smallest {
					score += math.Log(sum)
				}
			}
			if score < least {
				best, least = g, score
			}
		}
		for i := range product {
			product[i] *= 1 + weight*kernel(i, best)
		}
		chosen = append(chosen, best)
	}
	return chosen
}

func TestGeneratorIsTheConstructedOne(t *testing.T) {
	if want := construct(*dimensions); !slices.Equal(generator[:*dimensions], want) {
		t.Errorf("the generator should start with %#v", want)
	}
}

// Random points would miss the integral of Π 2·(1 + u)/3 by 4e-3.
func TestRuleBeatsRandomPoints(t *testing.T) {
	const points = 1 << 14
	u := make([]float64, 6)
	var means []float64
	for shift := range 4 {
		rule, mean := Shifted(shift), 0.0
		for i := range points {
			rule.Point(i, u)
			value := 1.0
			for _, x := range u {
				value *= 2 * (1 + Fold(x)) / 3
			}
			mean += value / points
		}
		if math.Abs(mean-1) > 1e-5 || slices.Contains(means, mean) {
			t.Errorf("shift %d: the mean is %v, after %v", shift, mean, means)
		}
		means = append(means, mean)
	}
}
