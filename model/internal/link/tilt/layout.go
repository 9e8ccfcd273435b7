package tilt

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"harqlab/model/internal/fading"
)

// A layout says which random variables make up the x_k. Only lengths and angles
// matter to the SNRs, so far fewer are needed than the x_k have entries, and the
// shape need not be whole. There are two ways:
//
//   - In a frame (Bartlett's decomposition), x_k has a normal entry along the line
//     of sight and along each earlier vector, and one length for all that is left.
//     That serves any correlation, if 2·shape is whole.
//   - In a tree, each fade depends on one parent, so x_k needs only a normal entry
//     along the parent and one length. That serves any shape, without a line of sight.
type layout struct {
	shape float64
	// hasSight is true if there is a line of sight.
	hasSight bool
	// parents holds the parent of each row of A but the first, or nil for a frame.
	parents []int
	// hidden counts the fades that no round sees: the paper's common fade, or none.
	hidden int
	// entries holds the number of variates of each x_k.
	entries  []int
	variates []Variate
}

func newLayout(c fading.Channel, rounds int) (l layout) {
	switch law := c.Law.(type) {
	case fading.Gamma:
		l.shape = law.Shape
	case fading.Rice:
		l.shape, l.hasSight = float64(law.Antennas), true
	}
	_, paper := c.Correlation.(fading.Paper)
	_, markov := c.Correlation.(fading.Markov)
	// Up to a shape of 1, a frame has no more variates than a tree.
	if l.hasSight || l.shape == 0.5 || l.shape == 1 || !paper && !markov {
		l.makeFrame(rounds)
		return l
	}
	if paper && rounds > 2 { // any two rounds are a chain
		l.hidden = 1
	}
	l.parents, l.variates = make([]int, l.hidden+rounds), []Variate{{Shape: l.shape}}
	for k := 1; k < len(l.parents); k++ {
		if l.hidden == 0 {
			l.parents[k] = k - 1
		}
		l.variates = append(l.variates, Variate{}, Variate{Shape: l.shape - 0.5})
	}
	return l
}

func (l *layout) makeFrame(rounds int) {
	dimension := int(2 * l.shape)
	for k := range rounds {
		normals := k
		if l.hasSight {
			normals++
		}
		l.variates = append(l.variates, make([]Variate, min(normals, dimension))...)
		if normals < dimension {
			l.variates = append(l.variates, Variate{Shape: float64(dimension-normals) / 2})
		}
		l.entries = append(l.entries, min(normals+1, dimension))
	}
}

// A Variate is the law of one random variable behind the SNRs.
type Variate struct {
	// Shape is 0 for a normal variable of variance 1/2. Otherwise the variable is
	// a length, whose square has the gamma law of this shape and scale 1.
	Shape float64
}

// Quantile returns the value below which the variable lies with the probability p.
func (v Variate) Quantile(p float64) float64 {
	if v.Shape == 0 {
		return mathext.NormalQuantile(p) / math.Sqrt2
	}
	return math.Sqrt(mathext.GammaIncRegInv(v.Shape, p))
}

// Rand draws the variable.
func (v Variate) Rand(rng *rand.Rand) float64 {
	if v.Shape == 0 {
		return rng.NormFloat64() / math.Sqrt2
	}
	return math.Sqrt(distuv.Gamma{Alpha: v.Shape, Beta: 1, Src: rng}.Rand())
}
