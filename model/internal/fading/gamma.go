package fading

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// Gamma is Nakagami fading: each fade has the gamma law with mean 1 and this
// Shape, and together they have the Laplace transform det(I + Z·C/Shape)^−Shape.
// N antennas with the Nakagami parameter m give the shape N·m.
type Gamma struct{ Shape float64 }

// Rayleigh is the law of one antenna with no line of sight.
var Rayleigh Law = Gamma{Shape: 1}

func newGamma(shape float64, c Correlation) (Law, error) {
	switch c.(type) {
	case Paper, Markov: // the transform is that of a distribution for every shape
		return Gamma{shape}, nil
	}
	// 2·m·antennas need only be whole to the rounding of a typed decimal.
	const rounding = 1e-9
	halves := math.Round(2 * shape)
	if math.Abs(2*shape-halves) > rounding {
		return nil, fmt.Errorf("2 × nakagami_m × antennas is %g, but on channel %s the fading is defined only if that is whole", 2*shape, c)
	}
	return Gamma{halves / 2}, nil
}

func (g Gamma) String() string {
	if g.Shape == 1 {
		return "Rayleigh fading"
	}
	return fmt.Sprintf("Nakagami fading (nakagami_m × antennas = %g)", g.Shape)
}

// Sampler implements [Law].
func (g Gamma) Sampler(c Correlation, rounds int) Sampler {
	switch c := c.(type) {
	case Paper:
		return func(rng *rand.Rand, fades []float64) {
			common := g.given(rng, 0, Split{Own: 1})
			for i := range fades {
				fades[i] = g.given(rng, common, c.Round(i))
			}
		}
	case Markov:
		return func(rng *rand.Rand, fades []float64) {
			fades[0] = g.given(rng, 0, Split{Own: 1})
			for i := 1; i < len(fades); i++ {
				fades[i] = g.given(rng, fades[i-1], c.Step(1))
			}
		}
	}
	return meanSquares(c, rounds, int(2*g.Shape), 0)
}

// given draws a fade, given another with which it has the split s. It is a
// noncentral chi-square with 2·Shape ≥ 1 degrees of freedom: the square of one
// shifted normal variable, plus a central part.
func (g Gamma) given(rng *rand.Rand, other float64, s Split) float64 {
	variance := s.Own / (2 * g.Shape)
	amplitude := math.Sqrt(s.Shared*other) + math.Sqrt(variance)*rng.NormFloat64()
	fade := amplitude * amplitude
	if g.Shape > 0.5 {
		fade += 2 * variance * distuv.Gamma{Alpha: g.Shape - 0.5, Beta: 1, Src: rng}.Rand()
	}
	return fade
}

// meanSquares draws each fade as the mean square of so many independent real
// Gaussian processes with the correlation c. The share k/(k + 1) of their power
// is a constant.
func meanSquares(c Correlation, rounds, processes int, k float64) Sampler {
	factor, white := Factor(c, rounds), make([]float64, rounds)
	constant, scale := math.Sqrt(k), 1/((k+1)*float64(processes))
	return func(rng *rand.Rand, fades []float64) {
		clear(fades)
		for range processes {
			for i, row := range factor {
				white[i] = rng.NormFloat64()
				x := constant + floats.Dot(row, white[:i+1])
				fades[i] += scale * x * x
			}
		}
	}
}
